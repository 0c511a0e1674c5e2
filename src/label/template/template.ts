import { z } from "zod";
import { isLocale } from "./dates";
import { element, MAX_ELEMENTS, MAX_IMAGES, MAX_MM, symbology } from "./elements";
import { MAX_NAME_LENGTH, MAX_VALUE_LENGTH, pattern } from "./placeholders";

const fieldHint = z.strictObject({
  name: z.string().min(1).max(MAX_NAME_LENGTH),
  label: z.string().max(64).optional(),
  sample: z.string().max(200).optional(),
  multiline: z.boolean().optional(),
  optional: z.boolean().optional(),
  default: z.string().max(MAX_VALUE_LENGTH).optional().describe("Printed when the field is left out."),
  secret: z
    .boolean()
    .optional()
    .describe("Its value stays out of titles, search, exports, events and webhooks."),
  sequence: z
    .boolean()
    .optional()
    .describe(
      "Its value is a list such as `1-24` or `A1-A8, Hall`. Each item gets a label, or a cell of a panel.",
    ),
});

const common = {
  fields: z
    .array(fieldHint)
    .max(100)
    .refine((all) => all.filter(({ sequence }) => sequence).length <= 1, "only one field can be a sequence")
    .default([])
    .describe("How the Print page asks for each field."),
  locale: z
    .string()
    .max(35)
    .refine(isLocale, "must be a language such as de or pt-BR")
    .optional()
    .describe("The language of month and weekday names, and of Han characters. Left out: English."),
};

const flowLine = z.strictObject({
  text: pattern,
  weight: z.enum(["regular", "bold"]).default("regular"),
  size: z.number().min(0.25).max(1).default(1).describe("Relative to the largest line."),
});

const millimetres = z
  .union([pattern, z.number().min(1).max(300)])
  .describe("A number, or a placeholder that gives one.");

const repeat = z
  .discriminatedUnion("as", [
    z.strictObject({ as: z.enum(["flag", "wrap"]), diameter_mm: millimetres }),
    z.strictObject({ as: z.literal("panel"), pitch_mm: millimetres }),
  ])
  .describe("Prints the content several times on one label, whose direction and length follow from this.");

/** A code beside a stack of lines, fitted to whatever medium is loaded. */
const flowTemplate = z
  .strictObject({
    schema_version: z.literal(1),
    layout: z.literal("flow"),
    code: z.strictObject({ symbology, value: pattern }).optional(),
    lines: z.array(flowLine).max(20).default([]),
    align: z.enum(["left", "center", "right"]).default("center"),
    font_size_mm: z
      .number()
      .min(2)
      .max(100)
      .optional()
      .describe("Of the largest line, where it fits. Left out: up to 13."),
    grow: z
      .boolean()
      .optional()
      .describe("On a die-cut label over 50 mm both ways, text and icon may grow in step with it."),
    rotated: z.boolean().optional().describe("Text runs the other way than is usual on the roll."),
    direction: z
      .enum(["across", "along"])
      .optional()
      .describe("The way that text runs on any continuous roll, unless `rotated` turns it."),
    length_mm: z.number().min(1).max(MAX_MM).optional().describe("From cut to cut on a continuous roll."),
    font: z.string().min(1).max(100).optional().describe("A family that /api/fonts lists. Left out: Inter."),
    icon: z
      .string()
      .regex(/^[a-z\d-]{1,64}$/, "must be a name that /api/icons lists")
      .optional()
      .describe("A name that /api/icons lists. It stands before the text."),
    frame: z.boolean().optional(),
    white_on_black: z.boolean().optional(),
    repeat: repeat.optional(),
    red: z.boolean().optional().describe("Red on the black/red roll, and black on any other."),
    ...common,
  })
  .refine(({ code, icon, lines }) => code || icon || lines.length > 0, "A template needs a code or a line")
  .refine(({ repeat, fields }) => repeat?.as !== "panel" || fields.some(({ sequence }) => sequence), {
    path: ["fields"],
    error: "a panel needs a field with `sequence`, which lists its cells",
  });

/** Elements placed in millimetres on one kind of roll. */
const freeTemplate = z.strictObject({
  schema_version: z.literal(1),
  layout: z.literal("free"),
  direction: z
    .enum(["across", "along"])
    .optional()
    .describe("The way that x runs on the roll. Left out: the way that text usually does."),
  length_mm: z
    .number()
    .min(1)
    .max(MAX_MM)
    .nullable()
    .default(null)
    .describe("From cut to cut on a continuous roll. Null ends the label after its last element."),
  elements: z
    .array(element)
    .max(MAX_ELEMENTS, `a template can have ${MAX_ELEMENTS} elements`)
    .refine(
      (all) => all.filter(({ type }) => type === "image").length <= MAX_IMAGES,
      `a template can have ${MAX_IMAGES} images`,
    )
    .describe("From back to front."),
  ...common,
});

export const templateDefinition = z
  .discriminatedUnion("layout", [flowTemplate, freeTemplate])
  .meta({ id: "TemplateDefinition" });

export type TemplateDefinition = z.infer<typeof templateDefinition>;
export type FreeTemplate = z.infer<typeof freeTemplate>;
export type FlowTemplate = z.infer<typeof flowTemplate>;
export type Repeat = z.infer<typeof repeat>;
