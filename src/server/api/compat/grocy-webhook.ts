import { z } from "zod";
import { invalid, parseInput } from "@/server/core/errors";
import { loose } from "@/server/printing/inventory/app";
import { printTemplate } from "@/server/printing/orders/from-template";
import { printRequest } from "@/server/printing/orders/schemas";
import { guarded } from "../door/guard";
import { readFields } from "../http/form";
import { fromHubWebhook } from "./hub-requests";

/** Grocy merges its `LABEL_PRINTER_PARAMS` into the same body. Whatever else it sends is ignored. */
export const grocyLabel = z.object({
  grocycode: z.string().min(1),
  product: loose,
  battery: loose,
  chore: loose,
  recipe: loose,
  due_date: loose,
  printer: z.string().optional(),
  template_id: z.string().optional(),
  template: z.string().optional().describe("The same as `template_id`."),
  copies: z.coerce.number().optional(),
});

function fromGrocy(body: unknown): object {
  const { grocycode, due_date, printer, copies, template, template_id, ...names } = parseInput(
    grocyLabel,
    body,
  );
  const name = names.product || names.battery || names.chore || names.recipe;
  if (!name) throw invalid("product", "is required, or else battery, chore or recipe");
  const forBuiltIns = { text: name, primary_id: name, title: due_date, secondary: "", qr_payload: grocycode };
  return {
    printer,
    template_id: template_id ?? template ?? "grocy",
    data: { ...names, ...forBuiltIns, name, grocycode, due_date },
    options: { copies },
  };
}

/** Grocy waits two seconds and never retries, so the printer is not asked anything before the answer. */
export const grocyWebhook = guarded("labels:print", async (ctx) => {
  const body = await readFields(ctx.request);
  const request =
    "product_id" in body && !("grocycode" in body)
      ? fromHubWebhook("grocy", body.product_id)
      : fromGrocy(body);
  const receipt = await printTemplate(
    ctx.hub,
    ctx.caller,
    parseInput(printRequest, { ...request, on_tape_mismatch: "queue" }),
  );
  return Response.json(receipt, { status: 202 });
});
