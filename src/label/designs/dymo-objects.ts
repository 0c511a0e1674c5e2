import { MM_PER_INCH } from "../surface";
import type { Symbology } from "../template/elements";
import { bottomOf, type Box, rightOf } from "./box";
import {
  type CodeObject,
  type DesignObject,
  frame,
  ground,
  quoted,
  rule,
  turnOf,
  type Warnings,
} from "./design";
import { alignmentOf, paintOf, textOf } from "./dymo-text";
import type { Tag } from "./tree";

export const TWIP_MM = MM_PER_INCH / 1440;
export const POINT_MM = MM_PER_INCH / 72;

/** In base64. */
const PNG = /^\s*iVBORw0KGgo/;
const ZIP_CODE = /\b\d{5}\b/;

const SYMBOLOGIES: [RegExp, Symbology][] = [
  [/^QR/i, "qr"],
  [/^Code128/i, "code128"],
  [/^Code39/i, "code39"],
  [/^Ean13/i, "ean13"],
  [/^Ean8/i, "ean8"],
  [/^UpcA/i, "upca"],
  [/^UpcE/i, "upce"],
  [/^(Ean128|GS1.?128)/i, "gs1_128"],
  [/^Itf14/i, "itf14"],
  [/^(Code2of5|Itf|Interleaved)/i, "itf"],
  [/^Pdf417/i, "pdf417"],
  [/^DataMatrix/i, "datamatrix"],
  [/^Aztec/i, "aztec"],
];

/** An object of DYMO Label or DYMO Connect. Their tags differ, but seldom clash. */
export function objectsOf(tag: Tag, box: Box, warnings: Warnings): DesignObject[] {
  const name = tag.value("Name");
  const called = name ? ` ${quoted(name)}` : "";
  const common = {
    name,
    box,
    rotation: turnOf(Number(/\d{1,3}/.exec(tag.value("Rotation"))?.[0] ?? 0)),
    variable: tag.is("IsVariable") || tag.name === "AddressObject",
    linkedTo: tag.value("LinkedObjectName"),
  };
  if (tag.is("IsMirrored")) warnings.add("style", `The object${called} is no longer mirrored.`);
  const edge = tag.is("IsOutlined")
    ? tag.number("OutlineThickness", 1) * POINT_MM
    : tag.number("BorderWidth") * TWIP_MM;
  const border = edge > 0 ? [frame(box, edge)] : [];
  switch (tag.name) {
    case "CircularTextObject":
    case "TextObject":
    case "AddressObject":
    case "DateTimeObject":
    case "CounterObject": {
      if (tag.name === "CircularTextObject")
        warnings.add("style", `The curved text${called} is now straight.`);
      if (
        /Address$/.test(tag.value("BarcodePosition")) &&
        tag.find("String").some(({ text }) => ZIP_CODE.test(text))
      )
        warnings.add("dropped", `The address${called} gets no US postal barcode.`);
      const back = paintOf(tag.at("BackColor")) ?? paintOf(tag.at("Brushes", "BackgroundBrush")) ?? "white";
      const under = back === "white" ? [] : [ground(box, back)];
      return [...under, ...border, { ...common, ...textOf(tag, warnings) }];
    }
    case "BarcodeObject":
    case "QRCodeObject":
      return [...border, { ...common, ...codeOf(tag) }];
    case "ImageObject": {
      const file = Buffer.from(tag.value("Image") || tag.value("Data"), "base64");
      if (file.length === 0) {
        warnings.add(
          "dropped",
          `The picture${called} is not in the file, which at most says where it was. It was left out.`,
        );
        return border;
      }
      const look = {
        stretch: /Fill|Stretch/.test(tag.value("ScaleMode")),
        threshold: 50,
        dither: true,
        colour: "black",
      } as const;
      return [{ ...common, ...look, type: "picture", file, align: alignmentOf(tag).align }, ...border];
    }
    case "ShapeObject":
      return shapeOf(tag, box, warnings).map((one) => ({ ...one, name }));
    default:
      warnings.add(
        "dropped",
        `The object${called} is of an unknown kind, ${quoted(tag.name)}. It was left out.`,
      );
      return [];
  }
}

function codeOf(tag: Tag): Omit<CodeObject, "rotation"> {
  const kind =
    tag.value("Type") || tag.value("BarcodeFormat") || (tag.name === "QRCodeObject" ? "QRCode" : "");
  // A QR code's `Data` can be a picture of it. Its value is then in a holder.
  const sources = [tag.at("Data"), ...tag.children.filter(({ name }) => name.endsWith("DataHolder"))];
  const strings =
    sources
      .map((one) => one.find("DataString"))
      .find((all) => all.some(({ text }) => text && !PNG.test(text))) ?? [];
  const [column] = tag.find("ColumnName");
  const value =
    tag.at("Text").text + strings.map((one) => (one.children[0] ? one.value("Text") : one.text)).join("");
  return {
    type: "code",
    kind,
    symbology: SYMBOLOGIES.find(([pattern]) => pattern.test(kind))?.[1],
    pieces: [column?.text ? { column: column.text, value } : value],
    show_text: ["Top", "Bottom"].includes(tag.value("TextPosition")),
    align: tag.at("HorizontalAlignment").exists ? alignmentOf(tag).align : undefined,
  };
}

function shapeOf(tag: Tag, box: Box, warnings: Warnings): DesignObject[] {
  const kind = tag.value("ShapeType");
  const thickness_mm = tag.number("LineWidth") * TWIP_MM || tag.number("StrokeWidth", 1) * POINT_MM;
  const colour = paintOf(tag.at("ForeColor")) ?? paintOf(tag.at("Brushes", "StrokeBrush")) ?? "black";
  const dashed = /Dash|Dot/.test(tag.value("DashPattern"));
  if (/Line$/.test(kind)) {
    const share = /Left|Top/.test(tag.value("LineAlignment"))
      ? 0
      : /Right|Bottom/.test(tag.value("LineAlignment"))
        ? 1
        : 0.5;
    const x = box.x_mm + thickness_mm / 2 + (box.width_mm - thickness_mm) * share;
    const y = box.y_mm + thickness_mm / 2 + (box.height_mm - thickness_mm) * share;
    const pen = { thickness_mm, dashed, colour };
    return [
      kind === "VerticalLine"
        ? rule([x, box.y_mm], [x, bottomOf(box)], pen)
        : rule([box.x_mm, y], [rightOf(box), y], pen),
    ];
  }
  const isRound = /Ellipse|Circle/.test(kind);
  if (!isRound && !/Rectangle|Square/.test(kind))
    warnings.add("style", `The shape ${quoted(kind)} became a box.`);
  if (dashed) warnings.add("style", "The dashed edge of a shape became a solid one.");
  const fill = paintOf(tag.at("FillColor")) ?? paintOf(tag.at("Brushes", "FillBrush"));
  const layers = [
    ...(fill ? [{ filled: true, colour: fill }] : []),
    ...(fill === colour ? [] : [{ filled: false, colour }]),
  ];
  return layers.map((layer) => ({
    ...layer,
    ...(isRound
      ? { type: "outline", path: "ellipse" }
      : { type: "box", radius_mm: /Round/.test(kind) ? 2 : 0 }),
    name: "",
    box,
    thickness_mm,
  }));
}
