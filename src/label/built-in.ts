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

const fields = [
  { name: "text", label: "Text", sample: "Basil", multiline: true },
  { name: "primary_id", label: "First line", sample: "LH-0042" },
  { name: "title", label: "Second line", sample: "Cordless drill" },
  { name: "secondary", label: "Third line", sample: "Workshop, shelf 3" },
  { name: "qr_payload", label: "QR code content", sample: "https://example.com/a/42" },
];

const first = { text: "{{primary_id}}", weight: "bold" } as const;
const second = { text: "{{title}}", size: 0.7 };
const third = { text: "{{secondary}}", size: 0.55 };
const withCode = { code: { symbology: "qr", value: "{{qr_payload}}" }, align: "left" } as const;

function flow(id: string, name: string, parts: FlowInput): BuiltInTemplate {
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
  flow("qr_only", "QR code", withCode),
  flow("qr_one_line", "QR code and one line", { ...withCode, lines: [first] }),
  flow("qr_two_lines", "QR code and two lines", { ...withCode, lines: [first, second] }),
  flow("qr_three_lines", "QR code and three lines", { ...withCode, lines: [first, second, third] }),
];
