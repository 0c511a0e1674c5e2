import { CalendarDays, Hash, QrCode } from "lucide-react";
import type { ReactNode } from "react";
import type { Printer } from "../printers/state";
import { Choice } from "../templates/controls";
import { SYMBOLOGY_OPTIONS } from "../templates/element-fields";
import {
  DATE_FORMATS,
  dateOf,
  type FlowDesign,
  hasOwnCode,
  isNumbered,
  restyled,
  withCode,
  withDate,
  withNumber,
} from "./flow-style";
import type { Template } from "./form-parts";
import { LookControls, Toggle } from "./look-controls";
import { useModels } from "./options";

interface Props {
  printer: Printer;
  /** What it has of its own is not offered to be added. */
  template: Template;
  design: FlowDesign;
  onChange(design: FlowDesign): void;
}

export function StyleBar({ printer, template, design, onChange }: Props): ReactNode {
  const flow = design.definition;
  const roll = useModels()
    .find(({ id }) => id === printer.model)
    ?.media.find(({ id }) => id === (design.media ?? printer.status.media));
  const own = JSON.stringify(template.definition);
  const lacks = (...names: string[]): boolean =>
    !template.fields.some(
      ({ name, sequence }) => names.includes(name) || (sequence && names.includes("number")),
    );
  const addsDate = !own.includes("{{@date");
  const addsCode =
    flow.lines.length > 0 && lacks("code") && !("code" in template.definition && template.definition.code);
  const [date, { code }] = [dateOf(flow), flow];
  const usualDate = DATE_FORMATS[navigator.language === "en-US" ? 1 : 0][0];
  return (
    <div role="group" aria-label="Style" className="grid grid-cols-1 gap-2">
      <LookControls
        flow={flow}
        red={roll?.two_colour ?? false}
        endless={roll?.length_mm === null}
        onChange={(changes) => onChange(restyled(design, changes))}
      >
        {addsDate && (
          <Toggle
            name="Date"
            named
            icon={CalendarDays}
            on={Boolean(date)}
            onChange={(on) => onChange(withDate(design, on ? usualDate : null))}
          />
        )}
        {flow.lines.length > 0 && lacks("number") && (
          <Toggle
            name="Number"
            named
            icon={Hash}
            on={isNumbered(flow)}
            onChange={(on) => onChange(withNumber(design, on))}
          />
        )}
        {addsCode && (
          <Toggle
            name="Code"
            named
            icon={QrCode}
            on={Boolean(code)}
            onChange={(on) => onChange(withCode(design, on ? "qr" : null))}
          />
        )}
      </LookControls>
      <div className="grid grid-cols-2 gap-2 empty:hidden [&_label]:text-xs [&_label]:font-normal [&_label]:text-muted">
        {addsCode && code && (
          <>
            <Choice
              label="Kind of code"
              options={SYMBOLOGY_OPTIONS}
              value={code.symbology}
              onChange={(kind) => onChange(withCode(design, kind, hasOwnCode(flow)))}
            />
            <Choice
              label="The code holds"
              options={[
                ["text", "The text"],
                ["own", "Other text"],
              ]}
              value={hasOwnCode(flow) ? "own" : "text"}
              onChange={(holds) => onChange(withCode(design, code.symbology, holds === "own"))}
            />
          </>
        )}
        {addsDate && date && (
          <Choice<string>
            label="Date format"
            options={DATE_FORMATS}
            value={date}
            onChange={(format) => onChange(withDate(design, format))}
          />
        )}
      </div>
    </div>
  );
}
