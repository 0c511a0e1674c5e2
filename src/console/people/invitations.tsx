import type { ReactNode } from "react";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { CopyBox } from "../ui/copy";
import { Actions, Dialog, FormDialog } from "../ui/dialog";
import { Check, Checks, Group, Input, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Notice } from "../ui/states";
import { fullTime, inWords, When } from "../ui/words";

export type Role = Outputs["members"]["list"][number]["role"];

export const ROLES: { role: Role; hint: string }[] = [
  { role: "member", hint: "Prints where a printer is shared with them, and makes templates." },
  { role: "viewer", hint: "Looks on, unless something is shared with them by name or group." },
  { role: "admin", hint: "Does everything." },
];

export function InvitationLink({
  invitation,
  onClose,
}: {
  invitation: Outputs["members"]["invite"];
  onClose(): void;
}): ReactNode {
  return (
    <Dialog
      title="Pass this link on"
      description={`It lets one person in, until ${fullTime(invitation.expires_at)}. It is shown this once.`}
      sticky
      onClose={onClose}
    >
      <CopyBox label="Link" text={invitation.url} />
      {invitation.role !== "admin" && (
        <Notice tone="neutral">
          To let them print, open a printer and share it with them, their group or all members.
        </Notice>
      )}
      <Actions>
        <Button look="primary" onClick={onClose}>
          Done
        </Button>
      </Actions>
    </Dialog>
  );
}

export function InviteForm({ onClose }: { onClose(): void }): ReactNode {
  const { values, set, bind } = useForm<{ note: string; role: Role; group_ids: string[] }>({
    note: "",
    role: "member",
    group_ids: [],
  });
  const groups = api.groups.list.useQuery({ limit: 1000 }).data ?? [];
  const invite = api.members.invite.useMutation({ ...inForm, gcTime: 0 });
  if (invite.data) return <InvitationLink invitation={invite.data} onClose={onClose} />;
  return (
    <FormDialog
      title="Invite a person"
      action="Make link"
      state={invite}
      onSubmit={() => invite.mutate(values)}
      onClose={onClose}
    >
      <Input
        label="Whom is it for?"
        hint="A note for you. They choose their own name."
        maxLength={100}
        {...bind("note")}
      />
      <Group label="Role">
        {ROLES.map(({ role, hint }) => (
          <Check
            key={role}
            type="radio"
            name="role"
            label={inWords(role)}
            hint={hint}
            checked={values.role === role}
            onChange={() => set({ role })}
          />
        ))}
      </Group>
      {groups.length > 0 && (
        <Checks
          label="Groups"
          options={groups.map(({ id, name }) => ({ value: id, label: name }))}
          className="sm:grid-cols-2"
          {...bind("group_ids")}
        />
      )}
    </FormDialog>
  );
}

export function OpenInvitations(): ReactNode {
  const { data } = api.members.invitations.useQuery({ limit: 1000 });
  const withdraw = api.members.withdraw.useMutation();
  const mayEdit = useCan()("members:write");
  if (!data?.length) return null;
  return (
    <Section title="Open invitations">
      <Rows>
        {data.map(({ id, note, role, made_by, expires_at }) => (
          <Row
            key={id}
            title={note || "Invitation"}
            details={[
              inWords(role),
              made_by && `from ${made_by.name}`,
              <>
                expires <When iso={expires_at} />
              </>,
            ]}
            end={mayEdit && <Button onClick={() => withdraw.mutate({ id })}>Withdraw</Button>}
          />
        ))}
      </Rows>
    </Section>
  );
}
