import type { KeyboardEvent, ReactNode } from "react";
import { Input, Textarea } from "../ui/fields";
import type { Template } from "./form-parts";

interface Props {
  fields: Template["fields"];
  values: Record<string, string>;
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

export function LabelFields({ fields, values, onChange }: Props): ReactNode {
  return fields.map(({ name, label, sample, multiline, numeric, sequence, secret, default: usual }) => {
    const Control = multiline ? Textarea : Input;
    const literal = secret || sequence;
    return (
      <Control
        key={name}
        data-field
        label={label}
        hint={sequence ? "Such as 1-24, or A1-A8, Hall, Attic" : undefined}
        placeholder={sample ?? undefined}
        inputMode={numeric ? "decimal" : undefined}
        {...(literal && {
          autoComplete: "off",
          autoCapitalize: "off",
          autoCorrect: "off",
          spellCheck: false,
        })}
        {...(multiline ? { rows: 2 } : { onKeyDown: toNextEmpty })}
        value={values[name] ?? usual ?? ""}
        onFocus={({ target }) => target.value === usual && target.select()}
        onChange={(value) => onChange({ ...values, [name]: value })}
      />
    );
  });
}
