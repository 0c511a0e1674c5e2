import { type ReactNode, useState } from "react";
import { api, inForm, type Outputs } from "../api";
import { FormDialog } from "../ui/dialog";
import { Check, Input, numberOrNull } from "../ui/fields";
import { Row, Rows } from "../ui/layout";
import { Loaded, Notice } from "../ui/states";
import { When } from "../ui/words";

export type Person = Outputs["members"]["list"][number];

interface Props {
  person: Person;
  onClose(): void;
}

export function QuotaDialog({ person: { id, name, daily_label_quota }, onClose }: Props): ReactNode {
  const [text, setText] = useState(String(daily_label_quota ?? ""));
  const update = api.members.setRole.useMutation({ ...inForm, onSuccess: onClose });
  return (
    <FormDialog
      title={`Quota for ${name}`}
      description="It counts what they print in the console and with their keys, from midnight in the time zone of the settings, or else UTC."
      action="Save"
      state={update}
      onSubmit={() => update.mutate({ id, daily_label_quota: numberOrNull(text) })}
      onClose={onClose}
    >
      <Input
        label="Labels a day"
        type="number"
        min={1}
        hint="Empty for the default in Settings."
        value={text}
        onChange={setText}
      />
    </FormDialog>
  );
}

function Made({ keys, invitations }: Outputs["members"]["made"]): ReactNode {
  return (
    <Rows>
      {keys.map(({ id, name, scopes, last_used_at }) => (
        <Row
          key={id}
          title={name}
          details={[
            `Key with ${scopes.join(", ")}`,
            last_used_at ? (
              <>
                used <When iso={last_used_at} />
              </>
            ) : (
              "never used"
            ),
          ]}
        />
      ))}
      {invitations.map(({ id, note, role }) => (
        <Row key={id} title={note || "Invitation"} details={[`Invitation as ${role}`]} />
      ))}
    </Rows>
  );
}

export function RemovalDialog({ person: { id, name, mapped, signs_in_with }, onClose }: Props): ReactNode {
  const [revoke, setRevoke] = useState(false);
  const made = api.members.made.useQuery({ id });
  const remove = api.members.remove.useMutation({ ...inForm, onSuccess: onClose });
  return (
    <FormDialog
      title={`Remove ${name}?`}
      description="They lose their grants and their personal keys at once. Their jobs stay in the list."
      action="Remove"
      danger
      state={{ ...remove, isPending: remove.isPending || made.isLoading }}
      onSubmit={() => remove.mutate({ id, revoke_made: revoke })}
      onClose={onClose}
    >
      {(mapped || signs_in_with === "proxy") && (
        <Notice tone="warn">Their next sign-in may let them in again. To keep them out, block them.</Notice>
      )}
      <Loaded query={made}>
        {(things) =>
          things.keys.length + things.invitations.length > 0 && (
            <>
              <p>They made these, and may still have the secrets:</p>
              <Made {...things} />
              <Check
                label="Revoke these too"
                hint="Programs that use the keys stop working."
                checked={revoke}
                onChange={setRevoke}
              />
            </>
          )
        }
      </Loaded>
    </FormDialog>
  );
}
