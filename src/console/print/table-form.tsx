import { keepPreviousData } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Inspection } from "@/server/printing/orders/from-table";
import { api } from "../api";
import { type Printer, useCanOn } from "../printers/state";
import { Check, Group, Input, Select } from "../ui/fields";
import { ErrorNotice } from "../ui/states";
import { counted } from "../ui/words";
import { ChosenFile } from "./dropping";
import { FormAndPreview, Pager, PrintButton, type TemplateChoice, TemplateSelect } from "./form-parts";
import { OptionFields, useOptions } from "./options";
import { Preview, useSettled } from "./preview";
import { type Reading, ReadingFields } from "./table-reading";
import { columnName, TableRows } from "./table-rows";
import { type Upload, useAnswer, usePrintUpload } from "./upload";

interface ColumnProps {
  label: string;
  columns: string[];
  /** Counted from 1. 0 is none, and null is still to be chosen. */
  value: number | null;
  none: string;
  onChange(value: number): void;
}

function ColumnSelect({ label, columns, value, none, onChange }: ColumnProps): ReactNode {
  return (
    <Select label={label} value={value ?? ""} onChange={(text) => onChange(Number(text))}>
      {value === null && <option value="">Choose a column</option>}
      {columns.map((_, index) => (
        <option key={index} value={index + 1}>
          {columnName(columns, index)}
        </option>
      ))}
      <option value={0}>{none}</option>
    </Select>
  );
}

interface Props {
  printer: Printer;
  choice: TemplateChoice;
  upload: Upload;
  onRemove(): void;
}

export function TableForm({ printer, choice, upload, onRemove }: Props): ReactNode {
  const { template } = choice;
  const [reading, setReading] = useState<Reading>({
    sheet: "",
    header_row: "",
    encoding: "",
    separator: upload.pasted ? "tab" : "",
  });
  const [chosen, setChosen] = useState<{ fields: Map<string, number>; copies?: number }>({
    fields: new Map(),
  });
  const [shown, setShown] = useState(1);
  const [copies, setCopies] = useState("1");
  const [rows, setRows] = useState("");
  const options = useOptions(printer);
  const mayPrint = useCanOn(printer)("labels:print");
  function read(changes: Partial<Reading>): void {
    setReading({ ...reading, ...changes });
    setChosen({ fields: new Map() });
  }

  const source = { ...reading, rows, template_id: template?.key, locale: navigator.language };
  const inspection = useAnswer<Inspection>("/api/tables/inspect", source, upload);
  const table = inspection.data;
  const matched = new Map(Object.entries(table?.mapping ?? {}));
  // People paste bare lists. A first line that names no field is a label like the rest.
  const [headerDoubted, setHeaderDoubted] = useState(upload.pasted);
  if (headerDoubted && table) {
    setHeaderDoubted(false);
    if ([...matched.values()].every((column) => column === null)) read({ header_row: "0" });
  }
  const fields = (template?.fields ?? []).map((field) => ({
    ...field,
    column: chosen.fields.get(field.name) ?? matched.get(field.name) ?? (field.optional ? 0 : null),
  }));
  const copiesColumn = chosen.copies ?? table?.copies_column ?? 0;
  const mapped = table !== undefined && inspection.settled && fields.every(({ column }) => column !== null);

  const target = { printer: printer.id, media: template?.media ?? printer.status.media ?? undefined };
  const query = {
    ...{ ...source, ...target, ...options.value },
    // What the page shows is what prints, so nothing is left to be found again.
    ...{ sheet: table?.sheet ?? undefined, header_row: table?.header_row, copies_column: copiesColumn },
    mapping: JSON.stringify(Object.fromEntries(fields.map(({ name, column }) => [name, column]))),
  };
  const check = useAnswer<{ label_count: number }>(
    "/api/print/table",
    { ...query, dry_run: true },
    upload,
    mapped && mayPrint,
  );
  const printing = usePrintUpload("/api/print/table", upload);
  const total = mapped && check.settled && check.data ? check.data.label_count * Number(copies) : 0;

  const at = Math.max(1, Math.min(shown, table?.rows.length ?? 1));
  const cells = table?.rows[at - 1]?.cells;
  const data = Object.fromEntries(
    fields.map(({ name, label, sample, column }) => [
      name,
      column === null ? (sample ?? label) : (cells?.[column - 1] ?? ""),
    ]),
  );
  const settled = useSettled({
    request: { ...target, template_id: template?.key ?? "", data, options: options.value },
    enabled: cells !== undefined,
    sample: fields.some(({ column }) => column === null),
  });
  const preview = api.labels.preview.useQuery(settled.request, {
    enabled: settled.enabled,
    placeholderData: keepPreviousData,
    gcTime: 5_000,
  });

  return (
    <FormAndPreview
      onSubmit={() => printing.print({ ...query, copies })}
      preview={
        <>
          <Preview query={inspection.error ? { error: inspection.error } : preview} sample={settled.sample}>
            {!table && !inspection.error && (
              <p role="status" className="animate-pulse text-muted">
                Reading the table…
              </p>
            )}
            <Pager at={at} count={table?.rows.length ?? 0} onChange={setShown} />
          </Preview>
          {table && (
            <TableRows
              table={table}
              used={[copiesColumn, ...fields.map(({ column }) => column ?? 0)]}
              at={at}
              onChange={setShown}
            />
          )}
        </>
      }
    >
      <ChosenFile upload={upload} detail={table && counted(table.rows.length, "row")} onRemove={onRemove} />
      <TemplateSelect {...choice} />
      {table && table.sheets.length > 1 && (
        <Select
          label="Sheet"
          value={reading.sheet || (table.sheet ?? "")}
          onChange={(sheet) => read({ sheet })}
        >
          {table.sheets.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      )}
      {table && (
        <Group label="Columns" className="grid-cols-2 gap-3 [&_label]:font-normal">
          {fields.map(({ name, label, column }) => (
            <ColumnSelect
              key={name}
              label={label}
              columns={table.columns}
              value={column}
              none="Leave empty"
              onChange={(value) => setChosen({ ...chosen, fields: new Map(chosen.fields).set(name, value) })}
            />
          ))}
          <ColumnSelect
            label="Labels for each row"
            columns={table.columns}
            value={copiesColumn}
            none="One"
            onChange={(value) => setChosen({ ...chosen, copies: value })}
          />
        </Group>
      )}
      <Input label="Rows to print" placeholder="All, or such as 2-40, 45" value={rows} onChange={setRows} />
      <Check
        label="The table has column names"
        checked={reading.header_row !== "0"}
        onChange={(on) => read({ header_row: on ? "" : "0" })}
      />
      <ReadingFields reading={reading} isText={!table?.sheet} onChange={read} />
      <OptionFields {...options} />
      {mapped && <ErrorNotice error={check.error} />}
      <PrintButton
        printer={printer}
        state={printing}
        disabled={total === 0}
        copies={copies}
        onCopies={setCopies}
      >
        {total > 0
          ? `Print ${counted(total, "label")}`
          : mapped && !check.settled
            ? "Checking the rows…"
            : "Print"}
      </PrintButton>
    </FormAndPreview>
  );
}
