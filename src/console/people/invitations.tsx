import { lazy, type ReactNode, Suspense, useState } from "react";
import { api, inForm, type Outputs } from "../api";
import { useCan } from "../shell/me";
import { Button } from "../ui/button";
import { CopyBox } from "../ui/copy";
import { Actions, Dialog, FormDialog } from "../ui/dialog";
import { Check, Checks, Group, Input, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Notice } from "../ui/states";
import { counted, fullTime, inWords, When } from "../ui/words";
import { isLoopback } from "./loopback";

const QrCode = lazy(() => import("../ui/qr-code"));

export type Role = Outputs["members"]["list"][number]["role"];

export const ROLES: { role: Role; hint: string }[] = [
  { role: "member", hint: "Prints on the printers that they are given, and makes templates." },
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
      {isLoopback(invitation.url) && (
        <Notice>
          This link works only on this computer. For another device, start the hub with
          PRINTER_HUB_HOST=0.0.0.0, open the console by its network address, and invite them there.
        </Notice>
      )}
      <Suspense fallback={<div className="h-52" />}>
        <QrCode label="The link as a QR code" text={invitation.url} />
      </Suspense>
      <CopyBox label="Link" text={invitation.url} />
      {invitation.role !== "admin" && invitation.printer_ids.length === 0 && (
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
  const printers = api.printers.list.useQuery({ limit: 1000 }).data ?? [];
  const [ticked, setTicked] = useState<string[]>();
  // Until the list is touched, a member gets every printer and a viewer none.
  const usual = values.role === "member" ? printers.map(({ id }) => id) : [];
  const printer_ids = values.role === "admin" ? [] : (ticked ?? usual);
  const invite = api.members.invite.useMutation({ ...inForm, gcTime: 0 });
  if (invite.data) return <InvitationLink invitation={invite.data} onClose={onClose} />;
  return (
    <FormDialog
      title="Invite a person"
      action="Make link"
      state={invite}
      onSubmit={() => invite.mutate({ ...values, printer_ids })}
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
      {values.role !== "admin" && printers.length > 0 && (
        <Checks
          label="May print on"
          options={printers.map(({ id, name }) => ({ value: id, label: name }))}
          className="sm:grid-cols-2"
          value={printer_ids}
          onChange={setTicked}
        />
      )}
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
        {data.map(({ id, note, role, printer_ids, made_by, expires_at }) => (
          <Row
            key={id}
            title={note || "Invitation"}
            details={[
              inWords(role),
              printer_ids.length > 0 && `may print on ${counted(printer_ids.length, "printer")}`,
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
