import type { ReactNode } from "react";
import { Check, Input, Textarea } from "../ui/fields";
import { Panel } from "./controls";
import type { Definition, Design } from "./design";
import type { Drawing } from "./drawing";
import type { History } from "./history";

type Hint = Definition["fields"][number];

/** How the Print page asks for each field, and what the designer shows in its place. */
export function FieldsPanel({ history, drawing }: { history: History<Design>; drawing: Drawing }): ReactNode {
  const hints = history.value.definition.fields;
  function set(name: string, changes: Partial<Hint>): void {
    history.change(
      (design) => {
        // Hints set the order of the form, so every field gets one and none jumps ahead.
        const fields = drawing.fields.map((field) => ({
          ...design.definition.fields.find((hint) => hint.name === field.name),
          ...(field.name === name && changes),
          name: field.name,
        }));
        return { ...design, definition: { ...design.definition, fields } };
      },
      `field ${name} ${Object.keys(changes).join()}`,
    );
  }
  return (
    <Panel title="Fields">
      {drawing.fields.length === 0 && (
        <p className="text-muted">
          Write <code>{"{{name}}"}</code> in a text or a code, and it is asked for when you print.
        </p>
      )}
      {drawing.fields.map(({ name, label, sample }) => {
        const hint = hints.find((one) => one.name === name);
        const Sample = hint?.multiline ? Textarea : Input;
        return (
          <fieldset key={name} className="grid min-w-0 grid-cols-2 gap-x-2 gap-y-2">
            <legend className="mb-1.5 font-mono text-xs wrap-anywhere text-muted">{`{{${name}}}`}</legend>
            <Input
              label="Asked for as"
              placeholder={label}
              maxLength={64}
              value={hint?.label ?? ""}
              onChange={(text) => set(name, { label: text || undefined })}
            />
            <Sample
              label="Example"
              placeholder={sample ?? ""}
              maxLength={200}
              value={hint?.sample ?? ""}
              onChange={(text) => set(name, { sample: text || undefined })}
            />
            <Sample
              label="Default"
              placeholder="Printed when the field is left out"
              maxLength={4000}
              className="col-span-2"
              value={hint?.default ?? ""}
              onChange={(text) => set(name, { default: text || undefined })}
            />
            <Check
              label="Optional"
              checked={hint?.optional ?? false}
              onChange={(optional) => set(name, { optional })}
            />
            <Check
              label="Several lines"
              checked={hint?.multiline ?? false}
              onChange={(multiline) => set(name, { multiline })}
            />
            <div className="col-span-2">
              <Check
                label="Secret"
                hint="Kept out of job titles and search. Only the sender and admins see the label."
                checked={hint?.secret ?? false}
                onChange={(secret) => set(name, { secret: secret || undefined })}
              />
            </div>
          </fieldset>
        );
      })}
    </Panel>
  );
}
