import { Braces, CalendarDays, Hash } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { api } from "../api";
import { Button } from "../ui/button";
import { FormDialog, useDialog } from "../ui/dialog";
import { Input, Textarea, useForm } from "../ui/fields";
import { Choice } from "./controls";

interface InsertProps {
  onInsert(placeholder: string): void;
  onClose(): void;
}

const INSERTING = { action: "Insert", state: { isPending: false, error: null } };

/** Text with placeholders, and dialogs that write them. */
export function PatternField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(value: string): void;
}): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const { dialog, open, close } = useDialog();
  function insert(placeholder: string): void {
    const { selectionStart = value.length, selectionEnd = value.length } = area.current ?? {};
    onChange(`${value.slice(0, selectionStart)}{{${placeholder}}}${value.slice(selectionEnd)}`);
    close();
  }
  const kinds = [
    ["Field", Braces, FieldDialog],
    ["Date", CalendarDays, DateDialog],
    ["Serial", Hash, SerialDialog],
  ] as const;
  return (
    <div className="grid gap-1">
      <Textarea
        ref={area}
        data-content
        dir="auto"
        rows={2}
        maxLength={2000}
        hideLabel
        {...{ label, value, onChange }}
      />
      <div role="group" aria-label="Insert" className="flex">
        {kinds.map(([name, icon, Form]) => (
          <Button
            key={name}
            look="quiet"
            icon={icon}
            className="flex-1 px-0!"
            onClick={() => open(<Form onInsert={insert} onClose={close} />)}
          >
            {name}
          </Button>
        ))}
      </div>
      {dialog}
    </div>
  );
}

function FieldDialog({ onInsert, onClose }: InsertProps): ReactNode {
  const { values, bind } = useForm({ name: "" });
  const typed = values.name.trim().replace(/\s+/g, "_");
  // A path is spelt as its app spells it.
  const name = typed.includes(".") ? typed : typed.toLowerCase();
  return (
    <FormDialog
      {...INSERTING}
      title="Insert a field"
      description="It is filled in on the Print page, from a spreadsheet's column, or through the API."
      onSubmit={() => onInsert(name)}
      onClose={onClose}
    >
      <Input
        label="Field name"
        placeholder="product"
        hint="For Grocy's records, write a path such as stock_entry.purchased_date."
        required
        maxLength={200}
        pattern="[^@\{\}\s][^\{\}]*"
        {...bind("name")}
      />
    </FormDialog>
  );
}

const FORMATS = [
  ["YYYY-MM-DD", "2030-01-31"],
  ["DD.MM.YYYY", "31.01.2030"],
  ["DD/MM/YYYY", "31/01/2030"],
  ["MM/DD/YYYY", "01/31/2030"],
  ["D MMM YYYY", "31 Jan 2030"],
  ["MMMM YYYY", "January 2030"],
  ["ddd D MMM", "Thu 31 Jan"],
  ["YYYY-MM-DD HH:mm", "2030-01-31 14:05"],
  ["MM/DD/YYYY h:mm A", "01/31/2030 2:05 PM"],
  ["HH:mm:ss", "14:05:09"],
  ["YYYY-[W]WW", "2030-W05"],
] as const;

const WHEN = [
  ["", "The day of printing"],
  ["h", "Some hours later"],
  ["d", "Some days later"],
  ["w", "Some weeks later"],
  ["m", "Some months later"],
  ["y", "Some years later"],
  ["days", "Ask for the days when printing"],
] as const;

function DateDialog({ onInsert, onClose }: InsertProps): ReactNode {
  const { values, bind } = useForm({ unit: "", amount: "90", format: "YYYY-MM-DD" });
  const counted = values.unit.length === 1;
  const offset = values.unit && `+${counted ? Number(values.amount) : ""}${values.unit}`;
  return (
    <FormDialog
      {...INSERTING}
      title="Insert a date"
      onSubmit={() => onInsert(`@date${offset}|${values.format}`)}
      onClose={onClose}
    >
      <Choice label="Which day" options={WHEN} {...bind("unit")} />
      {counted && <Input label="How many" type="number" min={1} max={9999} required {...bind("amount")} />}
      <Choice label="Format" options={FORMATS} {...bind("format")} />
    </FormDialog>
  );
}

const DIGITS = ["0", "000", "0000", "00000", "000000", "00000000"].map(
  (zeros) => [zeros, `${zeros.slice(1)}1`] as const,
);

function SerialDialog({ onInsert, onClose }: InsertProps): ReactNode {
  const counters = api.templates.counters.useQuery().data ?? [];
  const { values, bind } = useForm({ counter: "default", zeros: "0000" });
  return (
    <FormDialog
      {...INSERTING}
      title="Insert a serial number"
      description="Every label gets the next number, and none is given twice."
      onSubmit={() => onInsert(`@serial:${values.counter}|${values.zeros}`)}
      onClose={onClose}
    >
      <Input
        label="Counter"
        hint="Lower-case letters, digits, - and _. Templates with the same counter share its numbers."
        list="counters"
        required
        maxLength={64}
        pattern="[a-z0-9][a-z0-9_\-]*"
        {...bind("counter")}
      />
      <datalist id="counters">
        {counters.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <Choice label="Format" options={DIGITS} {...bind("zeros")} />
    </FormDialog>
  );
}
