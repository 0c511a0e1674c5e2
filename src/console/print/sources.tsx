import { Image, Table, Type } from "lucide-react";
import { Tabs } from "radix-ui";
import { type ReactNode, useState } from "react";
import type { Printer } from "../printers/state";
import { useDraft } from "../shell/drafts";
import { isDesign, useImporting } from "../templates/importing";
import { Loading } from "../ui/states";
import { useTemplate } from "./choices";
import { ChooseFile, DropAnywhere } from "./dropping";
import { FileForm } from "./file-form";
import type { Template } from "./form-parts";
import { TableForm } from "./table-form";
import { TemplateForm } from "./template-form";
import type { Upload } from "./upload";

const TABS = [
  ["template", "Label", Type],
  ["file", "Image or PDF", Image],
  ["table", "Table", Table],
] as const;

/** What a label can be made from. Each tab keeps what was put into it, also after the page is left. */
export function Sources({ printer, templates }: { printer: Printer; templates: Template[] }): ReactNode {
  const [keptTab, keepTab] = useDraft<string>("tab");
  // A tab is first drawn when it is opened, since a kept file is sent to the hub for its preview.
  const [[tab = "template", ...opened], setTabs] = useState<string[]>([keptTab ?? "template"]);
  const [{ file, table } = {}, setUploads] = useDraft<Partial<Record<Upload["kind"], Upload>>>("uploads");
  const choice = useTemplate(printer, templates);
  const { template } = choice;

  function setTab(value: string): void {
    setTabs([...new Set([value, tab, ...opened])]);
    keepTab(value);
  }
  const importing = useImporting(({ key }) => {
    choice.onChoose(key);
    setTab("template");
  });
  function take(upload: Upload): void {
    if (isDesign(upload.file)) return importing.start(upload.file);
    setUploads({ file, table, [upload.kind]: upload });
    setTab(upload.kind);
  }
  if (!template) return <Loading />;
  const panels = {
    template: (
      <TemplateForm printer={printer} choice={{ ...choice, template }} onArrive={() => setTab("template")} />
    ),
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
          {["template", tab, ...opened].includes(value) && panels[value]}
        </Tabs.Content>
      ))}
      <DropAnywhere onUpload={take} wantsRows={tab === "table"} />
      {importing.dialog}
    </Tabs.Root>
  );
}
