import { z } from "zod";
import { findModel } from "@/printer/families";
import { findMedium, MODELS } from "@/printer/families";
import { batch } from "@/server/printing/jobs/batch";
import { job, type JobView } from "@/server/printing/jobs/view";
import { printer, printerStatus, type PrinterView } from "@/server/printing/printers/view";
import { template, type TemplateView } from "@/server/printing/templates/read";

// Each answer is one of our views, and the fields that scripts for Label Printer Hub read where ours have other names.

const old = <Schema extends z.ZodType>(schema: Schema): Schema => schema.meta({ deprecated: true });
const oldText = (): z.ZodNullable<z.ZodString> => old(z.string().nullable());

export const statusAnswer = z.preprocess(
  (view: PrinterView["status"]) => {
    const { model, media, errors, message, captured_at } = view;
    const medium = findMedium(model, media);
    return {
      ...view,
      tape_loaded: medium ? `${medium.widthMm}mm` : null,
      error_state: errors.join(", ") || null,
      last_error: errors.length > 0 ? message : null,
      last_probe_age_s: captured_at
        ? Math.max(0, Math.round((Date.now() - Date.parse(captured_at)) / 1000))
        : null,
    };
  },
  printerStatus
    .extend({
      tape_loaded: oldText(),
      error_state: oldText(),
      last_error: oldText(),
      last_probe_age_s: old(z.int().nullable()),
    })
    .meta({ id: "PrinterStatus" }),
);

/** Label Printer Hub drove only Brother's two series. */
function backendOf(modelId: string | null): string {
  const make = findModel(modelId)?.make ?? "Brother";
  if (make !== "Brother") return make.toLowerCase();
  return modelId?.startsWith("PT") ? "ptouch" : "brother_ql";
}

export const printerAnswer = z.preprocess(
  (view: PrinterView) => ({
    ...view,
    enabled: true,
    backend: backendOf(view.model),
  }),
  printer
    .extend({ status: statusAnswer, enabled: old(z.boolean()), backend: old(z.string()) })
    .meta({ id: "Printer" }),
);

export function appOf({ deprecated, key }: TemplateView): string | null {
  return (deprecated && /^(snipeit|grocy|spoolman)-/.exec(key)?.[1]) || null;
}

export const templateAnswer = z.preprocess(
  (view: TemplateView) => {
    const model = MODELS.find(({ id }) => findMedium(id, view.media));
    return {
      ...view,
      app: appOf(view),
      tape_width_mm: findMedium(model?.id ?? null, view.media)?.widthMm ?? null,
      printer_model: model ? `${model.id.slice(0, 2).toLowerCase()}-series` : null,
      schema_version: 1,
    };
  },
  template
    .extend({
      app: oldText(),
      printer_model: oldText(),
      tape_width_mm: old(z.number().nullable()),
      schema_version: old(z.int()),
    })
    .meta({ id: "Template" }),
);

export const jobAnswer = z.preprocess(
  (view: JobView) => ({
    ...view,
    template_key: view.template_id,
    error: view.state === "queued" ? null : view.error_message,
  }),
  job.extend({ template_key: oldText(), error: oldText() }).meta({ id: "Job" }),
);

export const batchAnswer = batch
  .extend({ jobs: z.array(jobAnswer).describe("In the order of the items.") })
  .meta({ id: "Batch" });
