"use client";

import { Copy, Printer as PrinterIcon, Tag } from "lucide-react";
import { useParams } from "next/navigation";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import { Preview } from "../print/preview";
import type { Printer } from "../printers/state";
import { useCan } from "../shell/me";
import { Button, buttonClass } from "../ui/button";
import { useDialog } from "../ui/dialog";
import { Page } from "../ui/layout";
import { Link } from "../ui/link";
import { Badge, Loaded, Loading } from "../ui/states";
import type { Model, Template } from "./design";
import { useDrawing } from "./drawing";
import { FlowDesigner } from "./flow-designer";
import { FreeDesigner } from "./free-designer";
import { useKeys } from "./keyboard";
import type { Desk } from "./label-settings";
import { useSaving } from "./saving";
import { TemplateMenu, useMakesTemplates, useOpening } from "./template-menu";
import { TestPrint } from "./test-print";
import { UndoRedo } from "./toolbar";

const BACK = { href: "/templates", label: "Templates" };

export function TemplatePage(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const can = useCan();
  // The designer starts from what is stored now, never from what was cached.
  const query = api.templates.byId.useQuery({ id }, { gcTime: 0 });
  return (
    <Loaded query={query}>
      {(template) =>
        template.relation !== "viewer" && can("templates:write") ? (
          <Editable key={template.id} template={template} />
        ) : (
          <ReadOnly template={template} />
        )
      }
    </Loaded>
  );
}

function ReadOnly({ template }: { template: Template }): ReactNode {
  const { id, key, name, source } = template;
  const makes = useMakesTemplates();
  const { data, error } = api.templates.sample.useQuery({ id });
  const duplicate = api.templates.duplicate.useMutation(useOpening());
  const actions = (
    <>
      {makes && (
        <Button icon={Copy} busy={duplicate.isPending} onClick={() => duplicate.mutate({ id })}>
          Edit a copy
        </Button>
      )}
      <Link href={`/?template=${key}`} className={buttonClass("primary")}>
        <Tag className="size-4" />
        Print
      </Link>
      <TemplateMenu template={template} look="plain" />
    </>
  );
  return (
    <Page
      title={name}
      back={BACK}
      badge={<Badge>{source === "seed" ? "Built in" : "View only"}</Badge>}
      actions={actions}
    >
      <Preview query={{ data: data?.picture ?? undefined, error: error ?? data?.problems[0] ?? null }} />
    </Page>
  );
}

function Editable({ template }: { template: Template }): ReactNode {
  const { history, unsaved, isPending, save, notices } = useSaving(template);
  const [modelId, onModel] = useState<string>();
  const models = api.printers.models.useQuery(undefined, { staleTime: Infinity, meta: { fixed: true } });
  const printers = api.printers.list.useQuery({ limit: 1000 });
  const design = history.value;
  useKeys((key, { shiftKey }) => {
    const { undo = () => {}, redo = () => {} } = history;
    return { "mod+s": save, "mod+z": shiftKey ? redo : undo, "mod+y": redo }[key];
  });

  const can = useCan();
  const { dialog, open, close } = useDialog();
  const own = printers.data ?? [];
  const actions = (
    <>
      <UndoRedo history={history} />
      {can("labels:print") && own.length > 0 && (
        <Button
          icon={PrinterIcon}
          onClick={() => open(<TestPrint design={design} printers={own} onClose={close} />)}
        >
          Test print
        </Button>
      )}
      <Button look="primary" busy={isPending} disabled={!unsaved} onClick={save}>
        Save
      </Button>
      {/* Its actions work on what is stored. */}
      <fieldset disabled={unsaved}>
        <TemplateMenu template={template} look="plain" />
      </fieldset>
    </>
  );
  const badge = <Badge tone={unsaved ? "warn" : "neutral"}>{unsaved ? "Not saved" : "Saved"}</Badge>;
  return (
    <Page title={design.name.trim() || template.name} back={BACK} badge={badge} actions={actions}>
      {notices}
      <Loaded query={models}>
        {(all) => {
          const shown = !printers.isLoading && shownOn(design.media, modelId, all, own);
          return shown ? <Designer {...{ history, onModel }} {...shown} /> : <Loading />;
        }}
      </Loaded>
      {dialog}
    </Page>
  );
}

/** The chosen model if it takes the roll, or else one of the caller's printers, or else any that does. */
function shownOn(
  media: string | null,
  chosen: string | undefined,
  models: Model[],
  printers: Printer[],
): Pick<Desk, "model" | "medium"> | undefined {
  const own = printers.toSorted((a, b) => Number(b.is_default) - Number(a.is_default));
  for (const id of [chosen, ...own.map(({ model }) => model), ...models.map((one) => one.id)]) {
    const model = models.find((one) => one.id === id);
    const loaded = own.find((printer) => printer.model === id)?.status.media ?? "62";
    const medium =
      model?.media.find((one) => one.id === (media ?? loaded)) ?? (media ? undefined : model?.media.at(-1));
    if (model && medium) return { model, medium };
  }
  return undefined;
}

function Designer(desk: Desk): ReactNode {
  const design = desk.history.value;
  const { definition } = design;
  const drawing = useDrawing(design, desk.model, desk.medium);
  return definition.layout === "free" ? (
    <FreeDesigner {...desk} free={definition} drawing={drawing} />
  ) : (
    <FlowDesigner {...desk} flow={definition} drawing={drawing} />
  );
}
