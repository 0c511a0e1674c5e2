import type { z } from "zod";
import type { Content } from "@/label/document";
import { countersOf, fieldsOf, type LabelData, rowsOf } from "@/label/template/fields";
import type { TemplateDefinition } from "@/label/template/template";
import { invalid } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import { requirePermissions } from "@/server/identity/caller/reach";
import type { Identity } from "@/server/identity/identity";
import { lookUp } from "../inventory/lookup";
import type { Printing } from "../printing";
import { templateFor, type TemplateView } from "../templates/read";
import { rowOf } from "./row";
import {
  type Accepted,
  type feeding,
  type Order,
  placement,
  printOptions,
  type PrintRequest,
} from "./schemas";
import { earlierReceipt, submit } from "./submit";

/** A sequence is spelt out now, and kept as it was given, for "Edit and print". */
export function templateContent(definition: TemplateDefinition, given: LabelData): Content {
  const rows = rowsOf(definition, given);
  return {
    document: { type: "template", definition, rows, ...(rows[0] !== given && { given }) },
    file: null,
  };
}

export function definitionOrder(definition: TemplateDefinition, request: PrintRequest): Order {
  const { template_id: _key, definition: _definition, lookup: _lookup, data, ...where } = request;
  return { ...where, content: templateContent(definition, rowOf(definition, data)), request };
}

/** What a request is to be drawn with. One that is not saved has no key. */
export async function designFor(
  hub: Identity,
  caller: Caller,
  { template_id, definition }: Pick<PrintRequest, "template_id" | "definition">,
): Promise<Pick<TemplateView, "media" | "definition" | "fields"> & { key?: string }> {
  if (template_id && definition) throw invalid("definition", "give either it or template_id");
  if (template_id) return templateFor(hub, caller, template_id, "view");
  if (!definition) throw invalid("template_id", "is required, or else definition");
  // It could name any counter, also that of a template which the caller may not see.
  if (countersOf(definition).length > 0) requirePermissions(caller, "templates:write");
  return { media: null, definition, fields: fieldsOf(definition) };
}

/** Printers have no command for it, so it is the shortest blank label. */
export function feedOrder(request: z.infer<typeof feeding>): Order {
  const { id: printer, cut, idempotency_key } = request;
  return {
    ...placement.parse({ printer, idempotency_key }),
    options: printOptions.parse({ auto_cut: cut, chain: !cut, cut_every: 1 }),
    content: { document: { type: "blank" }, file: null },
    request,
  };
}

export async function templateOrder(
  hub: Printing,
  caller: Caller,
  request: PrintRequest,
  purpose: "print" | "preview" = "print",
  design = designFor(hub, caller, request),
): Promise<Order> {
  const { key, media, definition, fields } = await design;
  let { data } = request;
  if (request.lookup) {
    // A print goes to the printer, but a preview would show the item to the caller.
    if (purpose === "preview") requirePermissions(caller, "inventory:read");
    const found = Object.entries((await lookUp(hub, caller, request.lookup)).data);
    data = {
      ...Object.fromEntries(found.filter(([name]) => fields.some((field) => field.name === name))),
      ...data,
    };
  }
  const order = definitionOrder(definition, { ...request, data, media: request.media ?? media ?? undefined });
  return { ...order, templateKey: key, request };
}

/** A repeat gets the first job, even if its template or its item is gone by now. */
export async function printTemplate(hub: Printing, caller: Caller, request: PrintRequest): Promise<Accepted> {
  return (
    (await earlierReceipt(hub, caller, request)) ??
    submit(hub, caller, await templateOrder(hub, caller, request))
  );
}
