import type { inferRouterOutputs } from "@trpc/server";
import type { ReactNode } from "react";
import type { AppRouter } from "@/server/api/root";
import { api, inForm } from "../api";
import { FormDialog } from "../ui/dialog";
import { Input, Select, useForm } from "../ui/fields";
import { ErrorNotice } from "../ui/states";
import type { Printer } from "./state";

export type Ways = inferRouterOutputs<AppRouter>["doors"]["read"];
export type Binding = Ways["bindings"][number];

export const DOOR_NAMES = { ipp: "Without a password", raw: "Raw port" };

interface Props {
  printer: Printer;
  door: Binding["door"];
  before?: Binding;
  onClose(): void;
}

export function BindingForm({ printer, door, before, onClose }: Props): ReactNode {
  const keys = api.keys.list.useQuery({ limit: 1000 });
  const save = api.doors.bind.useMutation({ ...inForm, onSuccess: onClose });
  const { values, bind } = useForm({
    key: before?.api_key_id ?? "",
    addresses: before?.addresses.join(", ") ?? "",
    port: String(before?.port ?? 9100),
  });
  const submit = (): void =>
    save.mutate({
      id: printer.id,
      door,
      api_key_id: values.key,
      addresses: values.addresses.split(/[\s,]+/).filter(Boolean),
      port: door === "raw" ? Number(values.port) : undefined,
    });
  return (
    <FormDialog
      title={DOOR_NAMES[door]}
      description={`Anybody at these addresses can then print on ${printer.name}, and nobody is asked who they are.`}
      action="Save"
      state={save}
      onSubmit={submit}
      onClose={onClose}
    >
      <Input
        label="Addresses"
        hint="Addresses or ranges, with commas between them."
        placeholder="192.168.1.20, 192.168.2.0/24"
        required
        {...bind("addresses")}
      />
      <Select
        label="Print as the key"
        hint="Its limits apply, and its name is on the jobs. Best make one for this, under API keys."
        required
        {...bind("key")}
      >
        <option value="">Choose a key</option>
        {keys.data
          ?.filter(({ status }) => status === "active")
          .map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
      </Select>
      <ErrorNotice error={keys.error} />
      {door === "raw" && (
        <Input
          label="Port"
          hint={`In the program, the printer is tcp://${location.hostname}:${values.port}.`}
          type="number"
          min={1024}
          max={65535}
          required
          {...bind("port")}
        />
      )}
    </FormDialog>
  );
}
