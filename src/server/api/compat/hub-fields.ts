import { v5 } from "uuid";
import { z } from "zod";
import { findMedium, MODELS } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { connectionOf } from "@/server/printing/printers/schemas";

// The fields that scripts for Label Printer Hub read, where ours have other names.

const old = <Schema extends z.ZodType>(schema: Schema): Schema => schema.meta({ deprecated: true });

export const oldPrinterFields = { enabled: old(z.boolean()), backend: old(z.string()) };

export function oldPrinter({ model }: Printer): z.infer<z.ZodObject<typeof oldPrinterFields>> {
  return { enabled: true, backend: model?.startsWith("PT") ? "ptouch" : "brother_ql" };
}

/** It derived a printer's id from its model and its address. */
export function oldPrinterId(printer: Printer): string | null {
  const connection = connectionOf(printer);
  if (connection.type !== "tcp") return null;
  const address = `${printer.model?.toLowerCase()}|${connection.host}|${connection.port ?? 9100}`;
  return v5(address, "6f1b3c7e-9d6a-4f48-9a8c-d4e0e1c5a3b2");
}

export const oldStatusFields = {
  tape_loaded: old(z.string().nullable()),
  error_state: old(z.string().nullable()),
  last_error: old(z.string().nullable()),
  last_probe_age_s: old(z.int().nullable()),
};

export function oldStatus(status: {
  model: string | null;
  media: string | null;
  errors: string[];
  message: string | null;
  captured_at: string | null;
}): z.infer<z.ZodObject<typeof oldStatusFields>> {
  const { model, media, errors, message, captured_at } = status;
  const medium = findMedium(model, media);
  return {
    tape_loaded: medium ? `${medium.widthMm}mm` : null,
    error_state: errors.join(", ") || null,
    last_error: errors.length > 0 ? message : null,
    last_probe_age_s: captured_at
      ? Math.max(0, Math.round((Date.now() - Date.parse(captured_at)) / 1000))
      : null,
  };
}

export const oldTemplateFields = {
  app: old(z.string().nullable()),
  printer_model: old(z.string().nullable()),
  tape_width_mm: old(z.number().nullable()),
  schema_version: old(z.int()),
};

export function oldTemplate(
  media: string | null,
  app: string | null = null,
): z.infer<z.ZodObject<typeof oldTemplateFields>> {
  const model = MODELS.find(({ id }) => findMedium(id, media));
  const tape_width_mm = findMedium(model?.id ?? null, media)?.widthMm ?? null;
  return {
    app,
    tape_width_mm,
    printer_model: model ? `${model.id.slice(0, 2).toLowerCase()}-series` : null,
    schema_version: 1,
  };
}

export const oldJobFields = { template_key: old(z.string().nullable()), error: old(z.string().nullable()) };
