import type { z } from "zod";
import type { element } from "./elements";
import { type TemplateDefinition, templateDefinition } from "./template";

export interface Example {
  key: string;
  name: string;
  description: string;
  media: string;
  definition: TemplateDefinition;
}

type FreeInput = Omit<
  Extract<z.input<typeof templateDefinition>, { layout: "free" }>,
  "schema_version" | "layout"
>;
type ElementInput = z.input<typeof element>;
type TextInput = Partial<Extract<ElementInput, { type: "text" }>>;
type Box = [x: number, y: number, width: number, height: number];

const at = ([x_mm, y_mm, width_mm, height_mm]: Box) => ({ x_mm, y_mm, width_mm, height_mm });

function text(words: string, box: Box, size_pt: number, more: TextInput = {}): ElementInput {
  return { type: "text", text: words, size_pt, ...at(box), ...more };
}

/** All are for the 62 mm roll, which most QL printers come with and the virtual printer holds. */
function design(key: string, name: string, description: string, parts: FreeInput): Example {
  const definition = templateDefinition.parse({ schema_version: 1, layout: "free", ...parts });
  return { key, name, description, media: "62", definition };
}

const bold = { weight: "bold" } as const;
const centred = { align: "center" } as const;
const white = { colour: "white" } as const;

export const EXAMPLES: readonly Example[] = [
  design("address", "Address", "Grows with the number of lines.", {
    elements: [
      text("{{name}}", [4, 3, 54, 7], 14, bold),
      text("{{address}}", [4, 10, 54, 14], 11, { vertical_align: "top", overflow: "grow" }),
    ],
    fields: [
      { name: "name", sample: "Example Ltd" },
      { name: "address", sample: "12 Sample Street\nExampleton\nEX1 2AB", multiline: true },
    ],
  }),
  design("asset-tag", "Asset tag", "Numbers itself, with a barcode.", {
    length_mm: 34,
    elements: [
      { type: "box", ...at([2, 3, 58, 6]), filled: true, radius_mm: 1 },
      text("Property of {{owner}}", [4, 3.5, 54, 5], 9, { ...bold, ...centred, ...white }),
      text("{{item}}", [2, 10, 58, 7], 13, { ...bold, ...centred }),
      { type: "code", ...at([2, 18, 58, 13]), symbology: "code128", value: "A-{{@serial:assets|00000}}" },
    ],
    fields: [
      { name: "item", sample: "Cordless drill" },
      { name: "owner", sample: "Example Ltd" },
    ],
  }),
  design("storage-box", "Storage box", "What is inside, and a QR code for the rest.", {
    elements: [
      text("{{title}}", [3, 3, 56, 11], 24, bold),
      { type: "line", ...at([3, 15, 56, 0.5]) },
      text("{{contents}}", [3, 17.5, 34, 20], 10, { vertical_align: "top", overflow: "grow" }),
      { type: "code", ...at([38, 16.5, 22, 22]), symbology: "qr", value: "{{link}}" },
    ],
    fields: [
      { name: "title", sample: "Camping" },
      { name: "contents", sample: "Tent and pegs\nGas stove\nTwo sleeping bags\nLantern", multiline: true },
      { name: "link", sample: "https://example.com/b/7", optional: true },
    ],
  }),
  design("cable-flag", "Cable flag", "Folds around a cable, with two sides.", {
    length_mm: 18,
    elements: [
      ...[2, 38].flatMap((x) => [
        text("{{name}}", [x, 3, 22, 7], 13, { ...bold, ...centred }),
        text("{{goes_to}}", [x, 10, 22, 5], 8, centred),
      ]),
      { type: "line", ...at([30.9, 3, 0.2, 12]), dashed: true },
    ],
    fields: [
      { name: "name", sample: "NAS" },
      { name: "goes_to", sample: "Switch, port 4", optional: true },
    ],
  }),
  design("food-date", "Food date", "Today's date, and how long it keeps.", {
    length_mm: 32,
    elements: [
      text("{{food}}", [3, 3, 56, 11], 20, bold),
      text("Packed", [3, 17, 25, 4], 8),
      text("{{@date|D MMM YYYY}}", [3, 21, 25, 6], 11, { wrap: false }),
      { type: "box", ...at([30, 15.5, 29, 13]), filled: true, radius_mm: 1.5 },
      text("Best before", [32, 17, 25, 4], 8, white),
      text("{{@date+days|D MMM YYYY}}", [32, 21, 25, 6], 11, { ...bold, ...white, wrap: false }),
    ],
    fields: [
      { name: "food", sample: "Tomato soup" },
      { name: "days", label: "Keeps for (days)", sample: "90" },
    ],
  }),
  design("name-badge", "Name badge", "Large enough to read across a table.", {
    direction: "along",
    length_mm: 90,
    elements: [
      { type: "box", ...at([3, 3, 84, 56]), radius_mm: 3, thickness_mm: 0.6 },
      { type: "box", ...at([3, 3, 84, 13]), radius_mm: 3, filled: true },
      { type: "box", ...at([3, 10, 84, 6]), filled: true },
      text("Hello, I am", [7, 5, 76, 9], 16, { ...bold, ...centred, ...white }),
      text("{{name}}", [7, 20, 76, 23], 40, { ...bold, ...centred }),
      text("{{company}}", [7, 45, 76, 9], 15, centred),
    ],
    fields: [
      { name: "name", sample: "Visitor" },
      { name: "company", sample: "Example Ltd", optional: true },
    ],
  }),
];
