import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api, inForm, type Outputs } from "../api";
import { IssuedKey } from "../keys/issued-key";
import { useMe } from "../shell/me";
import { Button } from "../ui/button";
import { Confirm, FormDialog, useDialog } from "../ui/dialog";
import { Checks, Input, numberOrNull, Select, useForm } from "../ui/fields";
import { Row, Rows, Section } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Badge, Empty, Loaded } from "../ui/states";
import { counted, inWords, When } from "../ui/words";

type Key = Outputs["personalKeys"]["list"][number];

function useScopeNames(): Record<string, string> {
  return { read: "Look", print: "Print", admin: useMe().role === "admin" ? "Admin" : "All that I can do" };
}

function KeyForm({ onClose }: { onClose(): void }): ReactNode {
  const scopeNames = useScopeNames();
  const { values, bind } = useForm({ name: "", scope: "print", days: "", printers: Array<string>() });
  const printers = api.printers.list.useQuery({ limit: 1000 }).data ?? [];
  const create = api.personalKeys.create.useMutation({ ...inForm, gcTime: 0 });
  if (create.data)
    return <IssuedKey issued={{ ...create.data, plaintext: create.data.api_key }} onClose={onClose} />;
  const { name, scope, days, printers: allowed_printer_ids } = values;
  return (
    <FormDialog
      title="Create a personal key"
      action="Create key"
      state={create}
      onSubmit={() =>
        create.mutate({
          name,
          scopes: [scope],
          allowed_printer_ids,
          expires_days: numberOrNull(days) ?? undefined,
        })
      }
      onClose={onClose}
    >
      <Input label="Name" placeholder="My laptop" required maxLength={100} {...bind("name")} />
      <div className="grid grid-cols-2 gap-4">
        <Select label="Access" {...bind("scope")}>
          {Object.entries(scopeNames).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </Select>
        <Input
          label="Days until expiry"
          type="number"
          min={1}
          max={3650}
          placeholder="365"
          {...bind("days")}
        />
      </div>
      {printers.length > 1 && (
        <Checks
          label="Limit to these printers"
          hint="With none ticked, it may use all that you may."
          options={printers.map(({ id, name }) => ({ value: id, label: name }))}
          className="sm:grid-cols-2"
          {...bind("printers")}
        />
      )}
    </FormDialog>
  );
}

function Rotation({ apiKey, onClose }: { apiKey: Key; onClose(): void }): ReactNode {
  const rotate = api.personalKeys.rotate.useMutation({ ...inForm, gcTime: 0 });
  if (rotate.data)
    return <IssuedKey issued={{ ...apiKey, plaintext: rotate.data.new_api_key }} onClose={onClose} />;
  return (
    <FormDialog
      title={`Rotate ${apiKey.name}?`}
      description="The old secret stops working at once."
      action="Rotate key"
      state={rotate}
      onSubmit={() => rotate.mutate({ id: apiKey.key_id })}
      onClose={onClose}
    />
  );
}

export function PersonalKeys(): ReactNode {
  const keys = api.personalKeys.list.useQuery();
  const scopeNames = useScopeNames();
  const revoke = api.personalKeys.revoke.useMutation();
  const { dialog, open, close } = useDialog();
  const revoking = ({ key_id, name }: Key): ReactNode => (
    <Confirm
      title={`Revoke ${name}?`}
      description="It stops working at once, and for good."
      action="Revoke key"
      run={() => revoke.mutateAsync({ id: key_id })}
      onClose={close}
    />
  );
  const create = (
    <Button icon={Plus} onClick={() => open(<KeyForm onClose={close} />)}>
      Create a key
    </Button>
  );
  return (
    <Section
      title="Personal keys"
      description="For your own scripts. They can never do more than you can."
      actions={create}
    >
      <Loaded query={keys} empty={<Empty icon={KeyRound} title="You have no personal keys" />}>
        {(list) => (
          <Rows>
            {list.map((key) => (
              <Row
                key={key.key_id}
                title={key.name}
                badges={key.status !== "active" && <Badge tone="warn">{inWords(key.status)}</Badge>}
                details={[
                  <code key="prefix">{key.prefix}…</code>,
                  key.scopes.map((scope) => scopeNames[scope] ?? scope).join(", "),
                  key.allowed_printer_ids.length > 0 && counted(key.allowed_printer_ids.length, "printer"),
                  key.last_used ? (
                    <>
                      used <When iso={key.last_used} />
                    </>
                  ) : (
                    "never used"
                  ),
                  key.expires_at && key.status === "active" && (
                    <>
                      expires <When iso={key.expires_at} />
                    </>
                  ),
                ]}
                end={
                  <Menu
                    label={`Actions for ${key.name}`}
                    items={[
                      { label: "Rotate", run: () => open(<Rotation apiKey={key} onClose={close} />) },
                      { label: "Revoke", danger: true, run: () => open(revoking(key)) },
                    ]}
                  />
                }
              />
            ))}
          </Rows>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}
