import { z } from "zod";
import { pattern } from "./placeholders";

export const MAX_ELEMENTS = 200;
export const MAX_IMAGES = 20;
/** The longest label that any model prints is 3 m. */
export const MAX_MM = 3000;

export const symbology = z.enum([
  "qr",
  "datamatrix",
  "code128",
  "code39",
  "ean13",
  "ean8",
  "upca",
  "upce",
  "gs1_128",
  "gs1_datamatrix",
  "itf",
  "itf14",
  "aztec",
  "pdf417",
]);

export type Symbology = z.infer<typeof symbology>;

const position = z.number().min(-MAX_MM).max(MAX_MM);
const extent = z.number().min(0.1).max(MAX_MM);

const placed = {
  id: z.string().min(1).max(64).optional().describe("Of no effect on the label."),
  x_mm: position.describe("From the left edge of the label."),
  y_mm: position.describe("From the top edge of the label."),
  width_mm: extent,
  height_mm: extent,
};

const degrees = z
  .int("must be a whole number of degrees")
  .min(-360)
  .max(360)
  .describe("Degrees clockwise, inside the box.");
const aspect = z
  .number()
  .min(0.00001)
  .max(100_000)
  .optional()
  .describe(
    "Its own width over its height, at an angle between quarter turns. Left out: what has most room.",
  );
const turned = { rotation: degrees.default(0), aspect };
const turnedShape = { rotation: degrees.optional(), aspect };

const colour = z
  .enum(["black", "red", "white"])
  .default("black")
  .describe("Red needs the black/red roll. White clears what lies under it.");

const text = z.strictObject({
  type: z.literal("text"),
  ...placed,
  text: pattern,
  font: z.string().min(1).max(100).default("Inter").describe("A family that /api/fonts lists."),
  size_pt: z.number().min(4).max(400).default(12),
  weight: z.enum(["regular", "bold"]).default("regular"),
  italic: z.boolean().default(false),
  align: z.enum(["left", "center", "right"]).default("left"),
  vertical_align: z.enum(["top", "middle", "bottom"]).default("middle"),
  wrap: z.boolean().default(true),
  overflow: z
    .enum(["shrink", "grow", "refuse"])
    .default("shrink")
    .describe(
      "For text that is too long. `grow` lengthens a label without a fixed length, and else shrinks.",
    ),
  ...turned,
  colour,
});

const code = z.strictObject({
  type: z.literal("code"),
  ...placed,
  symbology,
  value: pattern,
  show_text: z.boolean().default(true).describe("Print the value under the bars of a linear code."),
  ...turned,
});

const image = z.strictObject({
  type: z.literal("image"),
  ...placed,
  image: z
    .string()
    .max(900_000)
    .regex(/^data:image\/(png|jpeg);base64,[A-Za-z0-9+/]+={0,2}$/, "must be a PNG or JPEG as a data URL"),
  threshold: z.number().min(1).max(99).default(50),
  dither: z.boolean().default(false),
  ...turned,
  colour,
});

const line = z
  .strictObject({
    type: z.literal("line"),
    ...placed,
    dashed: z.boolean().default(false),
    ...turnedShape,
    colour,
  })
  .describe("It runs along the longer side of its box. The shorter side is its thickness.");

const box = z.strictObject({
  type: z.literal("box"),
  ...placed,
  filled: z.boolean().default(false),
  thickness_mm: extent.default(0.4),
  radius_mm: z.number().min(0).max(MAX_MM).default(0),
  ...turnedShape,
  colour,
});

export const element = z.discriminatedUnion("type", [text, code, image, line, box]);

export type Element = z.infer<typeof element>;
export type ElementOf<Type extends Element["type"]> = Extract<Element, { type: Type }>;
