"use client";

import { UserPlus, Users } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { api } from "../api";
import { useCan, useMe } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, useDialog } from "../ui/dialog";
import { Page, Row, Rows } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Empty, Loaded } from "../ui/states";
import { counted, inWords, When } from "../ui/words";
import { Groups } from "./groups";
import { InviteForm, OpenInvitations, ROLES } from "./invitations";
import { type Person, QuotaDialog, RemovalDialog } from "./person-dialogs";

const METHODS = { password: null, oidc: "single sign-on", proxy: "login proxy" };

function PersonRow({ person }: { person: Person }): ReactNode {
  const {
    id,
    name,
    username,
    role,
    signs_in_with,
    mapped,
    blocked,
    daily_label_quota: quota,
    last_sign_in_at,
  } = person;
  const [me, router, mayEdit] = [useMe(), useRouter(), useCan()("members:write")];
  const update = api.members.setRole.useMutation();
  const { dialog, open, close } = useDialog();
  const blocking = (
    <Confirm
      title={`Block ${name}?`}
      description="They and their keys are shut out at once, however they sign in. Their grants stay for when you unblock them."
      action="Block"
      run={() => update.mutateAsync({ id, blocked: true })}
      onClose={close}
    />
  );
  const promoting = (
    <Confirm
      title={`Make ${name} an admin?`}
      description="They can then change everything here, and remove other admins."
      action="Make admin"
      run={() => update.mutateAsync({ id, role: "admin" })}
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
          run: () => (one.role === "admin" ? open(promoting) : update.mutate({ id, role: one.role })),
        },
    ),
    mayEdit && { label: "Set a quota", run: () => open(<QuotaDialog person={person} onClose={close} />) },
    mayEdit && blocked && { label: "Unblock", run: () => update.mutate({ id, blocked: false }) },
    mayEdit && !blocked && { label: "Block", danger: true, run: () => open(blocking) },
    mayEdit && {
      label: "Remove",
      danger: true,
      run: () => open(<RemovalDialog person={person} onClose={close} />),
    },
  ];
  return (
    <Row
      title={id === me.user_id ? `${name} (you)` : name}
      badges={
        <>
          <Badge tone={role === "admin" ? "accent" : "neutral"}>{inWords(role)}</Badge>
          {blocked && <Badge tone="bad">Blocked</Badge>}
        </>
      }
      details={[
        username,
        METHODS[signs_in_with],
        mapped && "role from the sign-in mapping",
        quota !== null && `${counted(quota, "label")} a day`,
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
