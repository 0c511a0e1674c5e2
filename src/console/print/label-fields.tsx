import type { KeyboardEvent, ReactNode } from "react";
import { Input, Textarea } from "../ui/fields";
import type { Template } from "./form-parts";

interface Props {
  fields: Template["fields"];
  values: Record<string, string>;
  /** The preview shows the examples. Once it does not, they would pass for values. */
  sample: boolean;
  onChange(values: Record<string, string>): void;
}

export const FIELD = "[data-field]";

/** Enter goes on to a field that is still empty, and only then prints. */
function toNextEmpty(event: KeyboardEvent<HTMLInputElement | HTMLTextAreaElement>): void {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
  const all = [...(event.currentTarget.form?.querySelectorAll<HTMLInputElement>(FIELD) ?? [])];
  const next = all.slice(all.findIndex((one) => one === event.currentTarget) + 1).find(({ value }) => !value);
  if (!next) return;
  event.preventDefault();
  next.focus();
}

export function LabelFields({ fields, values, sample, onChange }: Props): ReactNode {
  return fields.map(({ name, label, multiline, numeric, sequence, secret, default: usual, ...field }) => {
    const Control = multiline ? Textarea : Input;
    const literal = secret || sequence;
    const value = values[name] ?? usual ?? "";
    // A secret is forgotten at a reload, and a Wi-Fi code without its password looks just like one with it.
    const lacking = secret && !sample && !value && `The label will have no ${label.toLowerCase()}.`;
    return (
      <Control
        key={name}
        data-field
        label={label}
        hint={sequence ? "Such as 1-24, or A1-A8, Hall, Attic" : lacking || undefined}
        placeholder={(sample && field.sample) || undefined}
        inputMode={numeric ? "decimal" : undefined}
        {...(literal && {
          autoComplete: "off",
          autoCapitalize: "off",
          autoCorrect: "off",
          spellCheck: false,
        })}
        {...(multiline ? { rows: 2 } : { onKeyDown: toNextEmpty })}
        value={value}
        onFocus={({ target }) => target.value === usual && target.select()}
        onChange={(value) => onChange({ ...values, [name]: value })}
      />
    );
  });
}
