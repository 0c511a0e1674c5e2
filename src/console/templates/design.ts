import { Barcode, Image, type LucideIcon, Minus, QrCode, Square, Type } from "lucide-react";
import type { Outputs } from "../api";

export type Template = Outputs["templates"]["byId"];
export type Definition = Template["definition"];
export type Free = Extract<Definition, { layout: "free" }>;
export type Flow = Extract<Definition, { layout: "flow" }>;
export type Element = Free["elements"][number];
export type ElementOf<Kind extends Element["type"]> = Extract<Element, { type: Kind }>;
export type Symbology = ElementOf<"code">["symbology"];
export type Model = Outputs["printers"]["models"][number];
export type Medium = Model["media"][number];

/** What the designer edits and saves. */
export type Design = Pick<Template, "name" | "key" | "media" | "definition">;

export const SYMBOLOGIES: Record<Symbology, { name: string; example: string }> = {
  qr: { name: "QR code", example: "https://example.com" },
  datamatrix: { name: "Data Matrix", example: "LH-0042" },
  code128: { name: "Code 128", example: "LH-0042" },
  code39: { name: "Code 39", example: "LH-0042" },
  ean13: { name: "EAN-13", example: "2001234567893" },
  ean8: { name: "EAN-8", example: "20123451" },
  upca: { name: "UPC-A", example: "201234567899" },
  upce: { name: "UPC-E", example: "01234565" },
  gs1_128: { name: "GS1-128", example: "(01)02001234567893" },
  gs1_datamatrix: { name: "GS1 Data Matrix", example: "(01)02001234567893(17)301231(10)A1" },
  itf: { name: "ITF", example: "12345678" },
  itf14: { name: "ITF-14", example: "02001234567893" },
  aztec: { name: "Aztec", example: "LH-0042" },
  pdf417: { name: "PDF417", example: "LH-0042" },
};

export const isLinear = (symbology: Symbology): boolean =>
  !["qr", "datamatrix", "gs1_datamatrix", "aztec", "pdf417"].includes(symbology);

// randomUUID is missing over plain HTTP.
export const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** The designer tells elements apart by id, which a template from the API may lack or repeat. */
export function designOf({ name, key, media, definition }: Template): Design {
  if (definition.layout === "flow") return { name, key, media, definition };
  const elements = definition.elements.map((element) => ({ ...element, id: newId() }));
  return { name, key, media, definition: { ...definition, elements } };
}

export function nameOf(element: Element): string {
  if (element.type === "text") return element.text.trim().split("\n")[0] || "Text";
  if (element.type === "code") return SYMBOLOGIES[element.symbology].name;
  return { image: "Image", line: "Line", box: "Box" }[element.type];
}

export function iconOf(element: Element): LucideIcon {
  if (element.type === "code") return isLinear(element.symbology) ? Barcode : QrCode;
  return { text: Type, image: Image, line: Minus, box: Square }[element.type];
}

const sized = (width_mm: number, height_mm: number) => ({ x_mm: 0, y_mm: 0, width_mm, height_mm });

const code = (symbology: Symbology, width: number, height: number): Element => ({
  ...{ type: "code", symbology, value: SYMBOLOGIES[symbology].example, show_text: true, rotation: 0 },
  ...sized(width, height),
});

export function textElement(text: string): Element {
  const lines = text.split("\n", 5);
  const longest = Math.max(...lines.map(({ length }) => length));
  return {
    ...{ type: "text", text, font: "Inter", size_pt: 16, weight: "regular", italic: false },
    ...{
      align: "left",
      vertical_align: "middle",
      wrap: true,
      overflow: "shrink",
      rotation: 0,
      colour: "black",
    },
    ...sized(Math.min(56, Math.max(32, 3 * longest)), Math.min(40, 8 * lines.length)),
  };
}

/** Each at its usual size, before it is given a place. */
export const STARTERS: Record<"Text" | "QR code" | "Barcode" | "Line" | "Box", Element> = {
  Text: textElement("Text"),
  "QR code": code("qr", 20, 20),
  Barcode: code("code128", 48, 12),
  Line: { type: "line", dashed: false, colour: "black", ...sized(30, 0.4) },
  Box: { type: "box", filled: false, thickness_mm: 0.4, radius_mm: 1, colour: "black", ...sized(20, 12) },
};

export function imageElement({ image, ratio }: { image: string; ratio: number }): Element {
  const size = ratio > 1 ? sized(20, Math.max(1, 20 / ratio)) : sized(Math.max(1, 20 * ratio), 20);
  return { type: "image", image, threshold: 50, dither: false, rotation: 0, colour: "black", ...size };
}
