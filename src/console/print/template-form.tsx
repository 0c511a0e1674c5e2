import { keepPreviousData } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { api, inForm } from "../api";
import { type Item, LookupField } from "../connect/lookup-field";
import type { Printer } from "../printers/state";
import { Input, Textarea } from "../ui/fields";
import { FormAndPreview, PrintButton, type TemplateChoice, TemplateSelect } from "./form-parts";
import { useOnce } from "./once";
import { OptionFields, useOptions } from "./options";
import { Preview, useSettled } from "./preview";

interface Props {
  printer: Printer;
  choice: TemplateChoice;
  autoFocus: boolean;
}

export function TemplateForm({ printer, choice, autoFocus }: Props): ReactNode {
  const { template } = choice;
  const [values, setValues] = useState<Record<string, string>>({});
  const [copies, setCopies] = useState("1");
  const optionFields = useOptions(printer);
  const options = optionFields.value;

  const fields = template?.fields ?? [];
  const sample = fields.length > 0 && fields.every(({ name }) => !values[name]?.trim());
  const data = Object.fromEntries(
    fields.map(({ name, label, ...field }) => [
      name,
      sample ? (field.sample ?? label) : (values[name] ?? ""),
    ]),
  );
  // Naming the previewed roll makes sure that the label is not laid out anew for another one.
  const media = template?.media ?? printer.status.media ?? undefined;
  const request = { printer: printer.id, template_id: template?.key ?? "", data, media, options };

  const settled = useSettled({ request, sample });
  const preview = api.labels.preview.useQuery(settled.request, {
    placeholderData: keepPreviousData,
    gcTime: 5_000,
  });
  const once = useOnce();
  const print = api.labels.print.useMutation({ ...inForm, onSuccess: once.arrived });
  function submit(): void {
    const body = {
      ...request,
      options: { ...options, copies: Number(copies) },
      on_tape_mismatch: "queue" as const,
    };
    if (!sample) print.mutate({ ...body, idempotency_key: once.keyFor(body) });
  }

  function fillWith(item: Item): void {
    setValues(item.data);
    // Plain text would leave out the QR code that leads back to the item.
    if (template?.key === "text" || !fields.some(({ name }) => name in item.data))
      choice.onChoose("qr_three_lines");
  }

  return (
    <FormAndPreview preview={<Preview query={preview} sample={settled.sample} />} onSubmit={submit}>
      <LookupField onFound={fillWith} />
      <TemplateSelect {...choice} />
      {fields.map(({ name, label, sample, multiline }, index) => {
        const Control = multiline ? Textarea : Input;
        return (
          <Control
            key={name}
            label={label}
            placeholder={sample ?? undefined}
            autoFocus={index === 0 && autoFocus}
            value={values[name] ?? ""}
            onChange={(value) => setValues({ ...values, [name]: value })}
          />
        );
      })}
      <OptionFields {...optionFields} />
      <PrintButton printer={printer} state={print} disabled={sample} copies={copies} onCopies={setCopies} />
    </FormAndPreview>
  );
}
