import type { z } from "zod";
import { type TemplateDefinition, templateDefinition } from "./template";

export interface Design {
  key: string;
  name: string;
  description: string;
  definition: TemplateDefinition;
  /** Smaller examples, for a roll that the first ones do not fit. */
  fallbacks: Record<string, string>[];
}

type FlowInput = Omit<
  Extract<z.input<typeof templateDefinition>, { layout: "flow" }>,
  "schema_version" | "layout"
>;

function design(
  key: string,
  name: string,
  description: string,
  parts: FlowInput,
  ...fallbacks: Design["fallbacks"]
): Design {
  // Cables and ports have their own size, whatever the label's.
  const grow = !parts.repeat;
  const definition = templateDefinition.parse({ schema_version: 1, layout: "flow", grow, ...parts });
  return { key, name, description, definition, fallbacks };
}

const bold = (text: string, size = 1) => ({ text, size, weight: "bold" as const });
const plain = (text: string, size: number) => ({ text, size });
const qr = (value: string) => ({ code: { symbology: "qr", value }, align: "left" }) as const;

const CABLE = {
  lines: [bold("{{name}} {{number}}")],
  fields: [
    { name: "name", label: "Text", sample: "LAN", optional: true },
    { name: "number", label: "Numbers", sample: "1-10", optional: true, sequence: true },
    { name: "diameter", label: "Cable diameter (mm)", default: "6" },
  ],
};

/** They are flow layouts, so each fits itself to the roll. Scripts name their keys and fields. */
export const GALLERY: readonly Design[] = [
  design("freezer", "Freezer", "Today's date, and when to use it by.", {
    icon: "snowflake",
    align: "left",
    font_size_mm: 9,
    lines: [
      bold("{{food}}"),
      plain("Frozen {{@date|D MMM YYYY}}", 0.6),
      bold("Use by {{@date+days|D MMM YYYY}}", 0.6),
    ],
    fields: [
      { name: "food", sample: "Tomato soup" },
      { name: "days", label: "Keeps for (days)", default: "90" },
    ],
  }),
  design("wifi", "Wi-Fi", "Guests scan it to join.", {
    ...qr("{{@wifi:network,password}}"),
    font_size_mm: 7,
    lines: [bold("{{network}}"), plain("{{password}}", 0.7)],
    fields: [
      { name: "network", label: "Network name", sample: "Guests" },
      { name: "password", sample: "sunny-day-42", optional: true, secret: true },
    ],
  }),
  design("cable-flag", "Cable flag", "Folds around a cable, with two sides.", {
    ...CABLE,
    font_size_mm: 6,
    repeat: { as: "flag", diameter_mm: "{{diameter}}" },
  }),
  design("cable-wrap", "Cable wrap", "Wraps around a cable, and reads from any side.", {
    ...CABLE,
    font_size_mm: 3,
    repeat: { as: "wrap", diameter_mm: "{{diameter}}" },
  }),
  design(
    "patch-panel",
    "Patch panel",
    "One strip, with a cell for each port or fuse.",
    {
      font_size_mm: 6,
      repeat: { as: "panel", pitch_mm: "{{pitch}}" },
      lines: [bold("{{ports}}")],
      fields: [
        { name: "ports", sample: "1-4", sequence: true },
        { name: "pitch", label: "From port to port (mm)", default: "17.5" },
      ],
    },
    { ports: "1-2" },
  ),
  design("sequence", "Numbered labels", "A label for each number.", {
    lines: [bold("{{text}} {{number}}")],
    fields: [
      { name: "number", label: "Numbers", sample: "1-20", sequence: true },
      { name: "text", label: "Text before the number", sample: "Shelf", optional: true },
    ],
  }),
  design("address", "Address", "A name, and the lines under it.", {
    align: "left",
    font_size_mm: 5.5,
    lines: [bold("{{name}}"), plain("{{address}}", 0.85)],
    fields: [
      { name: "name", sample: "Example Ltd" },
      { name: "address", sample: "12 Sample Street\nExampleton EX1 2AB", multiline: true },
    ],
  }),
  design("asset-tag", "Asset tag", "Numbers itself, with a QR code.", {
    ...qr("A-{{@serial:assets|00000}}"),
    font_size_mm: 7,
    lines: [bold("A-{{@serial:assets|00000}}"), plain("{{item}}", 0.7), plain("{{owner}}", 0.55)],
    fields: [
      { name: "item", sample: "Cordless drill" },
      { name: "owner", sample: "Example Ltd", optional: true },
    ],
  }),
  design("storage-box", "Storage box", "A title, and what is inside.", {
    frame: true,
    icon: "package",
    align: "left",
    lines: [bold("{{title}}"), plain("{{contents}}", 0.5)],
    fields: [
      { name: "title", sample: "Camping" },
      { name: "contents", sample: "Tent, stove, lantern", multiline: true, optional: true },
    ],
  }),
  design("jar", "Jar", "For the pantry and the spice rack.", {
    frame: true,
    font: "DejaVu Serif",
    font_size_mm: 9,
    lines: [bold("{{food}}"), plain("{{@date|MMMM YYYY}}", 0.5)],
    fields: [{ name: "food", sample: "Plum jam" }],
  }),
  design("link", "Link", "A QR code with a caption.", {
    ...qr("{{link}}"),
    lines: [bold("{{caption}}")],
    fields: [
      { name: "link", sample: "https://example.com" },
      { name: "caption", sample: "Manual", optional: true },
    ],
  }),
  design("name-badge", "Name badge", "Large enough to read across a table.", {
    frame: true,
    lines: [bold("{{name}}"), plain("{{company}}", 0.5)],
    fields: [
      { name: "name", sample: "Visitor" },
      { name: "company", sample: "Example Ltd", optional: true },
    ],
  }),
  design("warning", "Warning", "White on black, or on red where the roll has it.", {
    white_on_black: true,
    red: true,
    icon: "triangle-exclamation-point",
    lines: [bold("{{text}}")],
    fields: [{ name: "text", sample: "Fragile" }],
  }),
];
