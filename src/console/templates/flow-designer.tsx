import { Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { LookControls } from "../print/look-controls";
import { Preview } from "../print/preview";
import { Button } from "../ui/button";
import { Check } from "../ui/fields";
import { Choice, NumberField, Panel } from "./controls";
import type { Flow } from "./design";
import type { Drawing } from "./drawing";
import { SYMBOLOGY_OPTIONS } from "./element-fields";
import { FieldsPanel } from "./fields-panel";
import { COLUMNS } from "./free-designer";
import { type Desk, LabelSettings } from "./label-settings";
import { PatternField } from "./pattern-field";

/** A flow template lays itself out for any roll, so it has a form in place of a canvas. */
export function FlowDesigner({ flow, drawing, ...desk }: Desk & { flow: Flow; drawing: Drawing }): ReactNode {
  const { history } = desk;
  const { code, lines } = flow;
  const set = (changes: Partial<Flow>, gesture?: string): void =>
    history.change((design) => ({ ...design, definition: { ...flow, ...changes } }), gesture);
  return (
    <div className={COLUMNS} onBlur={history.endGesture}>
      <Preview query={{ data: drawing.picture ?? undefined, error: drawing.problems[0] ?? null }} />
      <div className="grid grid-cols-1 gap-4 lg:row-span-2">
        <Panel title="Look">
          <LookControls
            flow={flow}
            red
            endless
            onChange={(changes) => set(changes, Object.keys(changes).join())}
          />
        </Panel>
        <Panel title="Code">
          <Choice<NonNullable<Flow["code"]>["symbology"] | "">
            label="Kind of code"
            options={[["", "None"], ...SYMBOLOGY_OPTIONS]}
            value={code?.symbology ?? ""}
            onChange={(symbology) =>
              set({ code: symbology ? { value: "{{code}}", ...code, symbology } : undefined })
            }
          />
          {code && (
            <PatternField
              label="Content of the code"
              value={code.value}
              onChange={(value) => set({ code: { ...code, value } }, "code")}
            />
          )}
        </Panel>
        <LabelSettings {...desk} />
      </div>
      <div className="grid grid-cols-1 items-start gap-4 sm:grid-cols-2">
        <Panel title="Lines">
          {lines.map((line, index) => {
            const edit = (changes: Partial<typeof line>): void =>
              set(
                { lines: lines.with(index, { ...line, ...changes }) },
                `line ${index} ${Object.keys(changes).join()}`,
              );
            return (
              <div key={index} className="grid gap-1 border-t pt-3">
                <PatternField
                  label={`Line ${index + 1}`}
                  value={line.text}
                  onChange={(text) => edit({ text })}
                />
                <div className="grid grid-cols-[5rem_1fr_auto] items-end gap-3">
                  <NumberField
                    label="Size (%)"
                    min={25}
                    max={100}
                    value={Math.round(line.size * 100)}
                    onChange={(size) => edit({ size: size / 100 })}
                  />
                  <div className="pb-1.5">
                    <Check
                      label="Bold"
                      checked={line.weight === "bold"}
                      onChange={(bold) => edit({ weight: bold ? "bold" : "regular" })}
                    />
                  </div>
                  <Button
                    look="quiet"
                    icon={Trash2}
                    aria-label={`Remove line ${index + 1}`}
                    onClick={() => set({ lines: lines.toSpliced(index, 1) })}
                  />
                </div>
              </div>
            );
          })}
          <Button
            icon={Plus}
            onClick={() => set({ lines: [...lines, { text: "Text", weight: "regular", size: 0.7 }] })}
          >
            Add a line
          </Button>
        </Panel>
        <FieldsPanel history={history} drawing={drawing} />
      </div>
    </div>
  );
}
