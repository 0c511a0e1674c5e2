import type { z } from "zod";
import type { TemplateDefinition } from "@/label/template/template";
import type { Caller } from "@/server/identity/caller/caller";
import { requirePermissions } from "@/server/identity/caller/reach";
import { lookUp } from "../inventory/lookup";
import type { Printing } from "../printing";
import { templateFor } from "../templates/read";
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

export function definitionOrder(definition: TemplateDefinition, request: PrintRequest): Order {
  const { template_id: _key, lookup: _lookup, data, ...where } = request;
  return {
    ...where,
    content: { document: { type: "template", definition, rows: [rowOf(definition, data)] }, file: null },
    request,
  };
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
): Promise<Order> {
  const { key, media, definition, fields } = await templateFor(hub, caller, request.template_id, "view");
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
