import { z } from "zod";

/** Text with `{{field}}` placeholders. */
const pattern = z.string().max(2000);

const fieldHint = z.strictObject({
  name: z.string().min(1).max(64),
  label: z.string().max(64).optional(),
  sample: z.string().max(200).optional(),
  multiline: z.boolean().optional(),
  optional: z.boolean().optional(),
});

const flowLine = z.strictObject({
  text: pattern,
  weight: z.enum(["regular", "bold"]).default("regular"),
  size: z.number().min(0.25).max(1).default(1).describe("Relative to the largest line."),
});

/** A code beside a stack of lines, fitted to whatever medium is loaded. */
const flowTemplate = z
  .strictObject({
    schema_version: z.literal(1),
    layout: z.literal("flow"),
    code: z.strictObject({ symbology: z.literal("qr"), value: pattern }).optional(),
    lines: z.array(flowLine).max(20).default([]),
    align: z.enum(["left", "center", "right"]).default("center"),
    fields: z.array(fieldHint).max(100).default([]).describe("How the Print page asks for each field."),
  })
  .refine(({ code, lines }) => code || lines.length > 0, "A template needs a code or a line");

export const templateDefinition = z
  .discriminatedUnion("layout", [flowTemplate])
  .meta({ id: "TemplateDefinition" });

export type TemplateDefinition = z.infer<typeof templateDefinition>;
export type FlowTemplate = z.infer<typeof flowTemplate>;
