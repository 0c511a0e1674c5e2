"use client";

import { UserPlus, Users } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { api, type Outputs } from "../api";
import { useCan, useMe } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Page, Row, Rows } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Empty, Loaded } from "../ui/states";
import { inWords, When } from "../ui/words";
import { Groups } from "./groups";
import { InviteForm, OpenInvitations, ROLES } from "./invitations";

const METHODS = { password: null, oidc: "single sign-on", proxy: "login proxy" };

function PersonRow({ person }: { person: Outputs["members"]["list"][number] }): ReactNode {
  const { id, name, username, role, signs_in_with, mapped, last_sign_in_at } = person;
  const [me, router, mayEdit] = [useMe(), useRouter(), useCan()("members:write")];
  const [setRole, remove] = [api.members.setRole.useMutation(), api.members.remove.useMutation()];
  const { dialog, open, close } = useDialog();
  const returns = mapped
    ? " The sign-in mapping lets them in again unless you also remove them at their provider."
    : "";
  const removing = (
    <Confirm
      title={`Remove ${name}?`}
      description={`They lose their grants and their keys at once. Their jobs stay in the list.${returns}`}
      action="Remove"
      run={() => remove.mutateAsync({ id })}
      onClose={close}
    />
  );
  const promoting = (
    <Confirm
      title={`Make ${name} an admin?`}
      description="They can then change everything here, and remove other admins."
      action="Make admin"
      run={() => setRole.mutateAsync({ id, role: "admin" })}
      onClose={close}
    />
  );
  const items = [
    { label: "What can they use?", run: () => router.push(`/admin/access?about=user:${id}`) },
    ...ROLES.map(
      (one) =>
        mayEdit &&
        one.role !== role && {
          label: `Make ${one.role}`,
          run: () => (one.role === "admin" ? open(promoting) : setRole.mutate({ id, role: one.role })),
        },
    ),
    mayEdit && { label: "Remove", danger: true, run: () => open(removing) },
  ];
  return (
    <Row
      title={id === me.user_id ? `${name} (you)` : name}
      badges={<Badge tone={role === "admin" ? "accent" : "neutral"}>{inWords(role)}</Badge>}
      details={[
        username,
        METHODS[signs_in_with],
        mapped && "role from the sign-in mapping",
        last_sign_in_at && (
          <>
            signed in <When iso={last_sign_in_at} />
          </>
        ),
      ]}
      end={<Menu label={`Actions for ${name}`} items={items} />}
    >
      {dialog}
    </Row>
  );
}

export function PeoplePage(): ReactNode {
  const people = api.members.list.useQuery({ limit: 1000 });
  const { dialog, open, close } = useDialog();
  const invite = useCan()("members:write") && (
    <Button look="primary" icon={UserPlus} onClick={() => open(<InviteForm onClose={close} />)}>
      Invite
    </Button>
  );
  const empty = (
    <Empty icon={Users} title="Nobody has an account yet">
      Invite people with a link, then share printers with them.
    </Empty>
  );
  return (
    <Page title="People" actions={invite}>
      <Loaded query={people} empty={empty}>
        {(list) => (
          <Rows>
            {list
              .toSorted((a, b) => a.name.localeCompare(b.name))
              .map((person) => (
                <PersonRow key={person.id} person={person} />
              ))}
          </Rows>
        )}
      </Loaded>
      <OpenInvitations />
      <Groups people={people.data ?? []} />
      {dialog}
    </Page>
  );
}
