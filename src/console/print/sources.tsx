import { Image, Table, Type } from "lucide-react";
import { Tabs } from "radix-ui";
import { type ReactNode, useState } from "react";
import type { Printer } from "../printers/state";
import { ChooseFile, DropAnywhere } from "./dropping";
import { FileForm } from "./file-form";
import type { Template } from "./form-parts";
import { useRemembered } from "./remembered";
import { TableForm } from "./table-form";
import { TemplateForm } from "./template-form";
import type { Upload } from "./upload";

const TABS = [
  ["template", "Label", Type],
  ["file", "Image or PDF", Image],
  ["table", "Table", Table],
] as const;

/** What a label can be made from. Each tab keeps what was put into it while another is shown. */
export function Sources({ printer, templates }: { printer: Printer; templates: Template[] }): ReactNode {
  const [tab, setTab] = useState("template");
  const [{ file, table }, setUploads] = useState<Partial<Record<Upload["kind"], Upload>>>({});
  const [templateKey, onChoose] = useRemembered("template");
  const template =
    templates.find(({ key }) => key === templateKey) ?? templates.find(({ key }) => key === "text");
  const choice = { templates, template, onChoose };

  function take(upload: Upload): void {
    setUploads({ file, table, [upload.kind]: upload });
    setTab(upload.kind);
  }
  const panels = {
    template: <TemplateForm printer={printer} choice={choice} autoFocus={!templateKey} />,
    file: file ? (
      <FileForm key={file.id} printer={printer} upload={file} onRemove={() => setUploads({ table })} />
    ) : (
      <ChooseFile kind="file" onUpload={take} />
    ),
    table: table ? (
      <TableForm
        key={table.id}
        printer={printer}
        choice={choice}
        upload={table}
        onRemove={() => setUploads({ file })}
      />
    ) : (
      <ChooseFile kind="table" onUpload={take} />
    ),
  };
  return (
    <Tabs.Root value={tab} onValueChange={setTab} className="grid grid-cols-1 gap-4">
      <Tabs.List aria-label="Print from" className="flex gap-1 rounded-lg bg-sunken p-1 sm:w-fit">
        {TABS.map(([value, name, Icon]) => (
          <Tabs.Trigger
            key={value}
            value={value}
            className="flex h-8 grow items-center justify-center gap-1.5 rounded-md px-3 font-medium whitespace-nowrap text-muted hover:text-ink aria-selected:bg-surface aria-selected:text-ink aria-selected:shadow-xs"
          >
            <Icon className="size-4" />
            {name}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {TABS.map(([value]) => (
        <Tabs.Content key={value} value={value} forceMount hidden={value !== tab} tabIndex={-1}>
          {panels[value]}
        </Tabs.Content>
      ))}
      <DropAnywhere onUpload={take} wantsRows={tab === "table"} />
    </Tabs.Root>
  );
}
