import { type ReactNode, useState } from "react";
import { api, inForm } from "../api";
import { useCan } from "../shell/me";
import { FormDialog } from "../ui/dialog";
import { Checks, type Form, Input, More, Select, Textarea, useForm } from "../ui/fields";
import { IssuedKey } from "./issued-key";
import type { Key } from "./key-badges";
import { changesOf, type KeyDefaults, type KeyValues, valuesOf } from "./key-values";
import { PermissionChecks } from "./permission-checks";

const KINDS = [
  { kind: "secret", name: "Secret", hint: "For servers and scripts. It goes in a header." },
  { kind: "test", name: "Test", hint: "Its jobs go to a virtual printer, so no label is used up." },
  {
    kind: "publishable",
    name: "Publishable",
    hint: "May stand in a URL or a web page. It can only print and preview.",
  },
] as const;

const SCOPES = ["read", "print", "admin"].map((name) => ({ name, description: null }));

function Access({ form: { values, set, bind } }: { form: Form<KeyValues> }): ReactNode {
  const roles = api.roles.list.useQuery(undefined, { enabled: useCan()("roles:read") }).data ?? SCOPES;
  const [first = ""] = values.scopes;
  const [byHand, setByHand] = useState(values.scopes.length !== 1 || /[:*]/.test(first));
  function choose(role: string): void {
    setByHand(role === "");
    set({ scopes: role ? [role] : [] });
  }
  return (
    <>
      <Select label="Access" value={byHand ? "" : first} onChange={choose}>
        {roles.map(({ name, description }) => (
          <option key={name} value={name}>
            {description ? `${name}: ${description}` : name}
          </option>
        ))}
        <option value="">Choose permissions…</option>
      </Select>
      {byHand && <PermissionChecks {...bind("scopes")} />}
      {(values.stores || values.scopes.some((scope) => scope.startsWith("fga:"))) && (
        <Textarea label="OpenFGA stores" rows={2} hint="One store id a line." {...bind("stores")} />
      )}
    </>
  );
}

/** Makes a key and shows it once, or changes the one given. */
export function KeyForm({
  apiKey,
  defaults,
  onClose,
}: {
  apiKey?: Key;
  defaults?: KeyDefaults;
  onClose(): void;
}): ReactNode {
  const [initial] = useState(() => valuesOf(apiKey, defaults));
  const form = useForm(initial);
  const { values, set, bind } = form;
  const printers =
    api.printers.list.useQuery({ limit: 1000 }, { enabled: useCan()("printers:read") }).data ?? [];
  const create = api.keys.create.useMutation({ ...inForm, gcTime: 0 });
  const update = api.keys.update.useMutation({ ...inForm, onSuccess: onClose });
  if (create.data) return <IssuedKey issued={create.data} onClose={onClose} />;

  const { name, kind, scopes } = values;
  const gone = initial.printers.filter((id) => !printers.some((printer) => printer.id === id));
  const choices = [
    ...printers.map(({ id, name }) => ({ value: id, label: name })),
    ...gone.map((value) => ({ value, label: "A printer that is gone" })),
  ];
  function submit(): void {
    const changes = changesOf(values, initial);
    if (apiKey) update.mutate({ ...changes, id: apiKey.id });
    else create.mutate({ ...changes, name, kind, scopes });
  }
  return (
    <FormDialog
      title={apiKey ? "Edit key" : "Create a key"}
      action={apiKey ? "Save" : "Create key"}
      wide
      state={apiKey ? update : create}
      onSubmit={submit}
      onClose={onClose}
    >
      <Input label="Name" placeholder="Home Assistant" required maxLength={100} {...bind("name")} />
      <div className="grid gap-4 sm:grid-cols-2">
        <Select
          label="Kind"
          disabled={Boolean(apiKey)}
          hint={KINDS.find((one) => one.kind === kind)?.hint}
          value={kind}
          onChange={(chosen) =>
            set({
              kind: KINDS.find((one) => one.kind === chosen)?.kind,
              scopes: chosen === "publishable" ? ["print"] : scopes,
            })
          }
        >
          {KINDS.map(({ kind, name }) => (
            <option key={kind} value={kind}>
              {name}
            </option>
          ))}
        </Select>
        <Input label="Expires" type="date" hint="Empty for never." {...bind("expires")} />
      </div>
      {kind === "publishable" ? (
        <Textarea
          label="Allowed origins"
          rows={2}
          placeholder="https://grocy.example.com"
          hint="The sites whose pages may use it, one a line. Servers need none."
          {...bind("origins")}
        />
      ) : (
        <Access form={form} />
      )}
      <Checks
        label="Limit to these printers"
        hint="With none ticked, it may use all."
        options={choices}
        className="sm:grid-cols-2"
        {...bind("printers")}
      />
      <More label="Limits, addresses and notes">
        <div className="grid grid-cols-2 gap-4">
          <Input label="Prints a minute" type="number" min={1} max={10_000} {...bind("prints")} />
          <Input label="Labels a day" type="number" min={1} placeholder="No limit" {...bind("quota")} />
          <Input label="Requests" type="number" min={1} placeholder="No limit" {...bind("requests")} />
          <Input label="In seconds" type="number" min={1} required {...bind("window")} />
        </div>
        <Textarea
          label="Allowed addresses"
          rows={2}
          placeholder="192.168.1.0/24"
          hint="One address or range a line. Empty for anywhere."
          {...bind("ips")}
        />
        <Textarea label="Notes" rows={2} maxLength={2000} {...bind("notes")} />
        <Textarea
          label="Metadata"
          rows={2}
          placeholder="team: workshop"
          hint="One name and value a line. Gateways get them with the key."
          {...bind("metadata")}
        />
      </More>
    </FormDialog>
  );
}
