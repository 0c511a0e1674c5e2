import { z } from "zod";
import { valueAt } from "@/label/template/paths";
import { invalid, parseInput } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import { loose } from "@/server/printing/inventory/app";
import { printRequest, type PrintRequest } from "@/server/printing/orders/schemas";
import { templateFor } from "@/server/printing/templates/read";
import type { CallerContext } from "../http/context";

/** Grocy merges its `LABEL_PRINTER_PARAMS` into the same body. Of the rest, only what the template names is read. */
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

/** Grocy's date for "never", also with a time or after the translated "DD: ", which it writes before no date too. */
const NEVER = /^(?:[^:]{0,40}: )?2999-12-31(?: [\d:]{8})?$/;
const NO_DATE = /^[^:]{0,40}: $/;

export async function fromGrocy({ hub, caller }: CallerContext, body: object): Promise<PrintRequest> {
  const label = parseInput(grocyLabel, body);
  checkStorable(label);
  const {
    grocycode,
    due_date: due,
    printer,
    copies,
    template,
    template_id = template ?? "grocy",
    ...names
  } = label;
  const name = names.product || names.battery || names.chore || names.recipe;
  if (!name) throw invalid("product", "is required, or else battery, chore or recipe");
  const due_date = NEVER.test(due) || NO_DATE.test(due) ? "" : due;

  const { fields } = await templateFor(hub, caller, template_id, "view");
  const further = Object.fromEntries(
    fields.flatMap((field) => {
      const value = Object.hasOwn(grocyLabel.shape, field.name) ? undefined : valueAt(body, field.name);
      return value === undefined ? [] : [[field.name, NEVER.test(String(value)) ? "" : value]];
    }),
  );
  checkStorable(further);
  const forBuiltIns = { text: name, primary_id: name, title: due_date, secondary: "", qr_payload: grocycode };
  return parseInput(printRequest, {
    printer,
    template_id,
    data: { ...further, ...names, ...forBuiltIns, name, grocycode, due_date },
    options: { copies },
    on_tape_mismatch: "queue",
  });
}
