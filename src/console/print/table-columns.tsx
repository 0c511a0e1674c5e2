import { Pencil, Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import { Select } from "../ui/fields";
import { type Parts, single } from "./table-mapping";
import { columnName } from "./table-rows";

const SEVERAL = "several";
const BETWEEN = {
  " ": "Space",
  "\n": "New line",
  ", ": "Comma",
  " - ": "Dash",
  " / ": "Slash",
  "": "Nothing",
};

export function ColumnOptions({ columns }: { columns: string[] }): ReactNode {
  return columns.map((_, index) => (
    <option key={index} value={index + 1}>
      {columnName(columns, index)}
    </option>
  ));
}

interface Props {
  label: string;
  columns: string[];
  /** Null is still to be chosen. */
  parts: Parts | null;
  /** What no column means. */
  none: string;
  onChange(parts: Parts): void;
}

/** Chooses a field's column, or several and what stands between them. */
export function FieldColumns({ label, columns, parts, none, onChange }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const several = parts !== null && parts.length > 1 ? parts : null;
  function addTo(some: Parts): void {
    const next = ((some.at(-1)?.column ?? 0) % columns.length) + 1;
    onChange([...some, { before: " ", column: next }]);
    setOpen(true);
  }
  const choose = (value: string): void =>
    value === SEVERAL ? addTo(parts?.length ? parts : single(1)) : onChange(single(Number(value)));
  const set = (all: Parts): void => onChange(all.map((part, at) => (at ? part : { ...part, before: "" })));
  return (
    <div className={several ? "col-span-2 grid grid-cols-1 gap-2" : undefined}>
      <div className="flex items-end gap-1">
        <Select
          label={label}
          className="flex-1"
          value={several ? SEVERAL : parts ? (parts[0]?.column ?? 0) : ""}
          onChange={choose}
        >
          {parts === null && <option value="">Choose…</option>}
          <ColumnOptions columns={columns} />
          {columns.length > 1 && (
            <option value={SEVERAL}>
              {several?.map(({ column }) => columnName(columns, column - 1)).join(" + ") ??
                "Several columns…"}
            </option>
          )}
          <option value={0}>{none}</option>
        </Select>
        {several && (
          <Button
            look="quiet"
            icon={Pencil}
            aria-label={`Change the columns of ${label}`}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          />
        )}
      </div>
      {several && open && (
        <div
          role="group"
          aria-label={`Columns of ${label}`}
          className="grid grid-cols-1 gap-1.5 rounded-lg bg-sunken p-2"
        >
          {several.map((part, at) => (
            <div key={at} className="flex gap-1.5">
              {at > 0 && (
                <Select
                  label={`Before part ${at + 1}`}
                  hideLabel
                  className="w-30 shrink-0"
                  value={part.before}
                  onChange={(before) => set(several.with(at, { ...part, before }))}
                >
                  {Object.entries(BETWEEN).map(([text, name]) => (
                    <option key={name} value={text}>
                      {name}
                    </option>
                  ))}
                </Select>
              )}
              <Select
                label={`Part ${at + 1}`}
                hideLabel
                className="flex-1"
                value={part.column}
                onChange={(column) => set(several.with(at, { ...part, column: Number(column) }))}
              >
                <ColumnOptions columns={columns} />
              </Select>
              <Button
                look="quiet"
                icon={X}
                aria-label={`Remove part ${at + 1}`}
                onClick={() => set(several.toSpliced(at, 1))}
              />
            </div>
          ))}
          <Button look="quiet" icon={Plus} onClick={() => addTo(several)}>
            Add a column
          </Button>
        </div>
      )}
    </div>
  );
}
