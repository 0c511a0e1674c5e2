import { Usb } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { api, inForm, type Inputs } from "../api";
import { useModels } from "../print/options";
import { useMe } from "../shell/me";
import { Button } from "../ui/button";
import { FormDialog } from "../ui/dialog";
import { Check, type Form, Group, Input, More, numberOrNull, Select, useForm } from "../ui/fields";
import { Empty, Loaded } from "../ui/states";
import { slugOf } from "../ui/words";
import { Adjustments, adjustmentValues, useSettings } from "./adjustments";
import { Announced, type Offer, TrialNotice, useTrial } from "./finding";
import { RollSelect, useModel } from "./roll-select";
import type { Printer } from "./state";

function valuesOf(printer?: Printer) {
  const connection = printer?.connection;
  const tcp = connection?.type === "tcp" ? connection : undefined;
  const type: string = connection?.type ?? "tcp";
  return {
    ...adjustmentValues(printer?.settings),
    type,
    name: printer?.name ?? "",
    slug: printer?.slug ?? "",
    model: printer?.model ?? "",
    media: printer?.media ?? "",
    isDefault: printer?.is_default ?? false,
    host: tcp?.host ?? "",
    port: String(tcp?.port ?? ""),
    snmp: tcp?.snmp !== false,
    snmpPort: String((tcp?.snmp && tcp.snmp.port) || ""),
    community: "",
    /** What the hub filled in for the last address. It says nothing of the next. */
    filledName: "",
    filledModel: "",
    serial: connection?.type === "usb" ? (connection.serial ?? "") : "",
    path: connection?.type === "device" ? connection.path : "/dev/usb/lp0",
  };
}

type Values = ReturnType<typeof valuesOf>;

function connectionOf(values: Values): Inputs["printers"]["add"]["connection"] {
  if (values.type === "usb") return { type: "usb", serial: values.serial || undefined };
  if (values.type === "device") return { type: "device", path: values.path };
  if (values.type === "virtual") return { type: "virtual" };
  const snmp = values.snmp && {
    port: numberOrNull(values.snmpPort) ?? undefined,
    community: values.community || undefined,
  };
  return { type: "tcp", host: values.host, port: numberOrNull(values.port) ?? undefined, snmp };
}

function UsbChoice({ form: { values, set } }: { form: Form<Values> }): ReactNode {
  const found = api.printers.findUsb.useQuery(undefined, { refetchInterval: 2000 });
  const none = (
    <Empty icon={Usb} title="No printer found on USB">
      Plug it into the machine that runs the hub and switch it on. It appears here by itself.
    </Empty>
  );
  return (
    <Loaded query={found} empty={none}>
      {(printers) => (
        <Group label="Found on USB">
          {printers.map(({ model, serial, supported, message }, index) => (
            <Check
              key={index}
              type="radio"
              name="usb"
              label={serial ? `${model} (${serial})` : model}
              hint={message}
              disabled={!supported}
              checked={values.model === model && values.serial === (serial ?? "")}
              onChange={() => set({ model, media: "", serial: serial ?? "", name: values.name || model })}
            />
          ))}
        </Group>
      )}
    </Loaded>
  );
}

/** Adds a printer, or changes the one given. */
export function PrinterForm({ printer, onClose }: { printer?: Printer; onClose(): void }): ReactNode {
  const router = useRouter();
  const models = useModels();
  const others = api.printers.list.useQuery({ limit: 1000 }).data;
  // The first real printer takes over from the virtual one.
  const isFirst =
    !printer && others?.every(({ connection, is_default }) => connection.type === "virtual" && !is_default);
  const form = useForm({ ...valuesOf(printer), ...(isFirst && { isDefault: true }) });
  const { values, set, bind } = form;
  const add = api.printers.add.useMutation({
    ...inForm,
    onSuccess: ({ id }) => router.push(`/printers/${id}`),
  });
  const update = api.printers.update.useMutation({ ...inForm, onSuccess: onClose });
  const slug = values.slug || slugOf(values.name, "printer");
  const model = useModel(values.model);
  const offersSnmp = values.type === "tcp" && model?.uses_snmp !== false;
  const silent = offersSnmp && !values.snmp;
  const needsRoll = silent || (model?.reports_media === false && values.type !== "virtual");
  const makes = [...new Set(models.map(({ make }) => make))];
  const undetected = makes.filter((make) => !models.some((one) => one.make === make && one.uses_snmp));
  const unset = silent ? "Choose…" : values.type === "virtual" ? "The usual" : "Detect";

  const settings = useSettings(values);

  const connection = connectionOf(values);
  const trial = useTrial(connection, {
    learn(found) {
      const { media = [], custom_media } = models.find(({ id }) => id === found) ?? {};
      const takesRoll = media.some(({ id }) => id === values.media) || (custom_media && model?.custom_media);
      if (found !== values.model)
        set({ model: found, filledModel: found, ...(values.model && !takesRoll && { media: "" }) });
    },
    hasRoll: values.media !== "",
    save,
  });
  const tried = (trial.tried?.model ?? "") === values.model ? trial.tried : undefined;
  const isMoved = JSON.stringify(connection) !== JSON.stringify(connectionOf(valuesOf(printer)));
  const isUntried = values.type === "tcp" && isMoved && !tried;
  const twin = tried?.added_as?.id === printer?.id ? null : tried?.added_as;
  const isAgainstAdvice = tried && (!tried.usable || twin);
  const saving = printer ? update : add;
  const isPending = trial.state.isPending || saving.isPending;
  // One batch would make the form's other queries wait for the looking.
  const looks = useMe().is_hub_admin && !printer && values.type === "tcp" && others && models.length > 0;

  const tryIt = (given: Values, then?: "save"): void =>
    trial.start({ connection: connectionOf(given), model: given.model || null }, then);

  function addFound({ name, host, port, model }: Offer): void {
    const found = { host, port: String(port), model: model ?? "", media: "" };
    const isNamed = values.name !== "" && values.name !== values.filledName;
    set({ ...found, filledModel: found.model, ...(!isNamed && { name, filledName: name }) });
    tryIt({ ...values, ...found }, "save");
  }

  function moveTo(host: string): void {
    const isFilled = values.model !== "" && values.model === values.filledModel;
    set({ host, ...(isFilled && { model: "", media: "", filledModel: "" }) });
  }

  function save(): void {
    const { name, model, media, isDefault } = values;
    const fields = {
      name,
      slug,
      model: model || null,
      media: media || null,
      is_default: isDefault,
      connection,
      settings,
    };
    if (printer) update.mutate({ id: printer.id, ...fields });
    else add.mutate(fields);
  }

  return (
    <FormDialog
      title={printer ? "Printer settings" : "Add a printer"}
      action={isAgainstAdvice ? `${printer ? "Save" : "Add"} anyway` : printer ? "Save" : "Add printer"}
      state={{ isPending, error: trial.state.error ?? saving.error }}
      onSubmit={() => (isUntried ? tryIt(values, "save") : save())}
      onClose={onClose}
    >
      <Input label="Name" placeholder="Workshop" required maxLength={100} {...bind("name")} />
      <Select label="Connection" {...bind("type")}>
        <option value="tcp">Network</option>
        <option value="usb">USB</option>
        <option value="device">Linux device node</option>
        <option value="virtual">Virtual</option>
      </Select>
      {looks && <Announced busy={isPending} onAdd={addFound} />}
      {values.type === "usb" && <UsbChoice form={form} />}
      {values.type === "device" && <Input label="Path" required {...bind("path")} />}
      {values.type === "tcp" && (
        <div className="grid grid-cols-[1fr_5.5rem_auto] items-end gap-3">
          <Input
            label="Address"
            placeholder="192.168.1.50"
            required
            autoCapitalize="off"
            value={values.host}
            onChange={moveTo}
          />
          <Input label="Port" type="number" min={1} max={65535} placeholder="9100" {...bind("port")} />
          <Button disabled={isPending || !values.host} onClick={() => tryIt(values)}>
            Try
          </Button>
        </div>
      )}
      {tried && (
        <TrialNotice tried={{ ...tried, added_as: twin ?? null }} needsRoll={!tried.media && !values.media} />
      )}
      <Select
        label="Model"
        required={silent}
        hint={values.type === "tcp" && !model && `For ${undetected.join(" or ")}, choose the model.`}
        value={values.model}
        onChange={(model) => set({ model, media: "" })}
      >
        <option value="">{unset}</option>
        {makes.map((make) => (
          <optgroup key={make} label={make}>
            {models
              .filter((one) => one.make === make)
              .map(({ id, experimental }) => (
                <option key={id} value={id}>
                  {experimental ? `${id} (experimental)` : id}
                </option>
              ))}
          </optgroup>
        ))}
      </Select>
      <RollSelect
        key={values.model}
        label="Roll"
        modelId={values.model}
        required={needsRoll}
        unset={needsRoll ? "Choose…" : unset}
        value={values.media}
        onChange={(media) => set({ media })}
      />
      {offersSnmp && (
        <Check
          label="Read its status by SNMP"
          hint="Without it the hub cannot see the roll or confirm labels."
          checked={values.snmp}
          onChange={(snmp) => set({ snmp })}
        />
      )}
      <Check
        label="Default printer"
        hint="Takes the jobs that name no printer."
        checked={values.isDefault}
        onChange={(isDefault) => set({ isDefault })}
      />
      <Adjustments form={form} />
      <More label="Advanced">
        <Input
          label="Slug"
          placeholder={slug}
          hint="Its name in scripts and addresses."
          autoCapitalize="off"
          {...bind("slug")}
        />
        {offersSnmp && values.snmp && (
          <div className="grid grid-cols-[1fr_6rem] gap-3">
            <Input
              label="SNMP community"
              type="password"
              autoComplete="new-password"
              placeholder={printer ? "Unchanged" : "public"}
              {...bind("community")}
            />
            <Input
              label="SNMP port"
              type="number"
              min={1}
              max={65535}
              placeholder="161"
              {...bind("snmpPort")}
            />
          </div>
        )}
      </More>
    </FormDialog>
  );
}
