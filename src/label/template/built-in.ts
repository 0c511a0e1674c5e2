import type { z } from "zod";
import { type TemplateDefinition, templateDefinition } from "./template";

export interface BuiltInTemplate {
  id: string;
  name: string;
  definition: TemplateDefinition;
}

type FlowInput = Omit<
  Extract<z.input<typeof templateDefinition>, { layout: "flow" }>,
  "schema_version" | "layout"
>;

const FIELDS = [
  { name: "text", label: "Text", sample: "Basil", multiline: true },
  { name: "primary_id", label: "First line", sample: "LH-0042" },
  { name: "title", label: "Second line", sample: "Cordless drill" },
  { name: "secondary", label: "Third line", sample: "Workshop, shelf 3" },
  { name: "qr_payload", label: "QR code content", sample: "https://example.com/a/42" },
];

const first = { text: "{{primary_id}}", weight: "bold" } as const;
const second = { text: "{{title}}", size: 0.7 };
const third = { text: "{{secondary}}", size: 0.55 };
export const LINES = { first, second, third };
export const QR_CODE = { code: { symbology: "qr", value: "{{qr_payload}}" }, align: "left" } as const;

export function flow(
  id: string,
  name: string,
  parts: FlowInput,
  hints: NonNullable<FlowInput["fields"]> = [],
): BuiltInTemplate {
  const fields = [...hints, ...FIELDS.filter((field) => !hints.some((hint) => hint.name === field.name))];
  return {
    id,
    name,
    definition: templateDefinition.parse({ schema_version: 1, layout: "flow", fields, ...parts }),
  };
}

export const BUILT_IN_TEMPLATES: readonly BuiltInTemplate[] = [
  flow("text", "Text", { lines: [{ text: "{{text}}", weight: "bold" }] }),
  flow("text_one_line", "One line", { lines: [first] }),
  flow("text_two_lines", "Two lines", { lines: [first, second] }),
  flow("qr_only", "QR code", QR_CODE),
  flow("qr_one_line", "QR code and one line", { ...QR_CODE, lines: [first] }),
  flow("qr_two_lines", "QR code and two lines", { ...QR_CODE, lines: [first, second] }),
  flow("qr_three_lines", "QR code and three lines", { ...QR_CODE, lines: [first, second, third] }),
  flow(
    "grocy",
    "Grocy",
    {
      code: { symbology: "datamatrix", value: "{{grocycode}}" },
      align: "left",
      lines: [
        { ...first, text: "{{name}}" },
        { ...second, text: "{{due_date}}" },
      ],
    },
    [
      { name: "name", sample: "Oat milk" },
      { name: "due_date", sample: "DD: 2030-06-09", optional: true },
      { name: "grocycode", sample: "grcy:p:13" },
    ],
  ),
];
