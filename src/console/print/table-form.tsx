import { keepPreviousData } from "@tanstack/react-query";
import { Mail } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { api } from "../api";
import { type Printer, useCanOn } from "../printers/state";
import { Button } from "../ui/button";
import { Check, Group, Input, Select } from "../ui/fields";
import { Link } from "../ui/link";
import { ErrorNotice } from "../ui/states";
import { counted } from "../ui/words";
import { ChosenFile } from "./dropping";
import { FormAndPreview, Pager, PrintButton, type TemplateChoice, TemplateSelect } from "./form-parts";
import { OptionFields, useOptions } from "./options";
import { Preview, useSettled } from "./preview";
import { looksLikeAddresses } from "./table-addresses";
import { rangeOf, useListing, useTableChoices } from "./table-choices";
import { ColumnOptions, FieldColumns } from "./table-columns";
import { choiceOf, designOf, mappedFields, valueIn } from "./table-mapping";
import { type Reading, ReadingFields } from "./table-reading";
import { TableRows } from "./table-rows";
import { type Upload, useAnswer, usePrintUpload } from "./upload";

const ADDRESS_DESIGN = "gallery:address";

interface Props {
  printer: Printer;
  choice: TemplateChoice;
  upload: Upload;
  onRemove(): void;
}

export function TableForm({ printer, choice, upload, onRemove }: Props): ReactNode {
  const { values: chosen, set: choose } = useTableChoices(upload);
  const template = choice.templates.find(({ key }) => key === chosen.template) ?? choice.template;
  const { reading, rows, copies } = chosen;
  const [shown, setShown] = useState(0);
  const options = useOptions(printer, [chosen.options, (all) => choose({ options: all })]);
  const mayPrint = useCanOn(printer)("labels:print");
  function read(changes: Partial<Reading>): void {
    const ofOtherSheet = "sheet" in changes && { rows: "" };
    choose({
      reading: { ...reading, ...changes },
      headerDoubted: false,
      fields: new Map(),
      copiesColumn: undefined,
      ...ofOtherSheet,
    });
  }

  const source = { ...reading, template_id: template?.key, locale: navigator.language };
  const listing = useListing(upload, source, rows);
  const { data: table, ticked } = listing;
  const fields = mappedFields(template?.fields ?? [], table, chosen.fields);
  const isAddresses = table !== undefined && looksLikeAddresses(table);
  const judgeHeader = useEffectEvent(() => {
    if (isAddresses || fields.some(({ parts }) => parts?.length)) choose({ headerDoubted: false });
    else read({ header_row: "0" });
  });
  const judging = chosen.headerDoubted && table !== undefined;
  useEffect(() => void (judging && judgeHeader()), [judging]);
  const copiesColumn = chosen.copiesColumn ?? table?.copies_column ?? 0;
  const mapped =
    table !== undefined && listing.settled && ticked.size > 0 && fields.every(({ parts }) => parts);

  const target = { printer: printer.id, media: template?.media ?? printer.status.media ?? undefined };
  const query = {
    ...{ ...source, ...target, ...options.value, rows: rows?.trim() },
    // What the page shows is what prints, so nothing is left to be found again.
    ...{ sheet: table?.sheet ?? undefined, header_row: table?.header_row, copies_column: copiesColumn },
    mapping: JSON.stringify(Object.fromEntries(fields.map(({ name, parts }) => [name, choiceOf(parts)]))),
  };
  const check = useAnswer<{ label_count: number }>(
    "/api/print/table",
    { ...query, dry_run: true },
    upload,
    mapped && mayPrint,
  );
  const printing = usePrintUpload("/api/print/table", upload);
  const total =
    mapped && check.settled && check.data && !check.error ? check.data.label_count * Number(copies) : 0;

  const all = table?.rows ?? [];
  const printed = all.filter(
    ({ row, cells }) => ticked.has(row) && !/^0+([.,]0+)?$/.test(cells[copiesColumn - 1] ?? ""),
  );
  const current = printed.find(({ row }) => row >= shown) ?? printed.at(-1);
  const data = Object.fromEntries(fields.map((field) => [field.name, valueIn(current?.cells ?? [], field)]));
  const settled = useSettled({
    request: { ...target, ...(template && designOf(template)), data, options: options.value },
    enabled: current !== undefined,
    sample: fields.some(({ parts }) => parts === null),
  });
  const preview = api.labels.preview.useQuery(settled.request, {
    enabled: settled.enabled,
    placeholderData: keepPreviousData,
    gcTime: 5_000,
  });
  const trouble = listing.error ?? listing.badRange ?? null;
  const used = fields.flatMap(({ parts }) => parts ?? []).map(({ column }) => column);
  const takesAddress = looksLikeAddresses({
    columns: used.map((column) => table?.columns[column - 1] ?? ""),
  });

  return (
    <FormAndPreview
      onSubmit={() => printing.print({ ...query, copies })}
      preview={
        <>
          {isAddresses &&
            !takesAddress &&
            template?.key !== ADDRESS_DESIGN &&
            choice.templates.some(({ key }) => key === ADDRESS_DESIGN) && (
              <Button look="primary" icon={Mail} onClick={() => choose({ template: ADDRESS_DESIGN })}>
                Make address labels of these
              </Button>
            )}
          <Preview query={trouble || !current ? { error: trouble } : preview} sample={settled.sample}>
            {!current && !trouble && (
              <p role="status" className={table ? "text-muted" : "animate-pulse text-muted"}>
                {table ? "No row is to be printed." : "Reading the table…"}
              </p>
            )}
            <Pager
              at={current ? printed.indexOf(current) + 1 : 1}
              count={printed.length}
              onChange={(at) => setShown(printed[at - 1]?.row ?? 0)}
            />
          </Preview>
          {table && (
            <TableRows
              table={table}
              used={[copiesColumn, ...used]}
              ticked={ticked}
              onTick={(next) =>
                choose({
                  rows:
                    next.size === all.length && listing.isWhole
                      ? ""
                      : rangeOf(
                          all.map(({ row }) => row),
                          next,
                        ),
                })
              }
              shown={current?.row}
              onShow={setShown}
            />
          )}
        </>
      }
    >
      <ChosenFile
        upload={upload}
        detail={
          table &&
          `${ticked.size < all.length ? `${ticked.size.toLocaleString("en")} of ` : ""}${counted(all.length, "row")}`
        }
        onRemove={onRemove}
      />
      <TemplateSelect
        {...choice}
        template={template}
        onChoose={(key) => {
          choose({ template: undefined });
          choice.onChoose(key);
        }}
      />
      {template?.source === "user" && template.relation !== "viewer" && (
        <Link href={`/templates/${template.id}`} className="-mt-2 w-fit link">
          Edit this template
        </Link>
      )}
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
          {fields.map((field) => (
            <FieldColumns
              key={field.name}
              label={field.label}
              columns={table.columns}
              parts={field.parts}
              none={field.default ? "Its default" : "Leave empty"}
              onChange={(parts) => choose({ fields: new Map(chosen.fields).set(field.name, parts) })}
            />
          ))}
          <Select
            label="Labels for each row"
            value={copiesColumn}
            onChange={(column) => choose({ copiesColumn: Number(column) })}
          >
            <ColumnOptions columns={table.columns} />
            <option value={0}>One</option>
          </Select>
        </Group>
      )}
      <Input
        label="Rows to print"
        placeholder={rows === null ? "None" : "All, or such as 2-40, 45"}
        value={rows ?? ""}
        onChange={(text) => choose({ rows: text })}
      />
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
        request={query}
        disabled={total === 0}
        copies={copies}
        onCopies={(text) => choose({ copies: text })}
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
