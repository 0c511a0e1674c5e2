import { strToU8, zipSync } from "fflate";

/** Small design files, as P-touch Editor and DYMO's programs write them. Boxes are in each format's own unit. */

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const attributes = (all) =>
  Object.entries(all)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");
export const tag = (name, all = {}, ...inner) => `<${name}${attributes(all)}>${inner.join("")}</${name}>`;
const values = (all) =>
  Object.entries(all)
    .map(([name, value]) => tag(name, {}, escaped(String(value))))
    .join("");
const points = ([x, y, width, height]) => ({
  x: `${x}pt`,
  y: `${y}pt`,
  width: `${width}pt`,
  height: `${height}pt`,
});

export const PAPERS = {
  tape24: { width: "68pt", height: "283.4pt", printerName: "Brother PT-P710BT", format: 261 },
  tape12: {
    width: "33.6pt",
    height: "2834.4pt",
    autoLength: true,
    printerName: "Brother PT-P710BT",
    format: 259,
  },
  address: { width: "82.1pt", height: "254.6pt", printerName: "Brother QL-800", format: 271 },
  roll62: { width: "175.7pt", height: "283.4pt", printerName: "Brother QL-800", format: 259 },
};

export function lbx(objects, { paper = PAPERS.address, area = undefined, files = {}, after = "" } = {}) {
  const sheet = tag(
    "style:sheet",
    { name: "Sheet 1" },
    tag("style:paper", { orientation: "landscape", ...paper }),
    area ? tag("style:backGround", points(area)) : "",
    tag("pt:objects", {}, ...[objects].flat()),
  );
  const xml = tag("pt:document", {}, tag("pt:body", { currentSheet: "Sheet 1" }, after, sheet));
  return Buffer.from(
    zipSync({ "label.xml": strToU8(`<?xml version="1.0" encoding="UTF-8"?>${xml}`), ...files }),
  );
}

export function lbxObject(
  kind,
  box,
  { name = "", angle = 0, merge = "", pen = "NULL", brush = "NULL" } = {},
  ...inner
) {
  const style = tag(
    "pt:objectStyle",
    { ...points(box), angle },
    tag("pt:pen", { style: pen, widthX: "1pt", color: "#000000" }),
    tag("pt:brush", { style: brush, id: 1, color: "#000000" }),
    tag("pt:expanded", { objectName: name, dbMergeFieldStyleName: merge }),
  );
  return tag(kind, {}, style, ...inner);
}

export function lbxText(
  text,
  box = [20, 12, 120, 20],
  {
    font = "Arial",
    size = 12,
    weight = 400,
    colour = "#000000",
    control = "FIXEDFRAME",
    align = "LEFT",
    inner = "",
    ...common
  } = {},
) {
  return lbxObject(
    "text:text",
    box,
    common,
    tag(
      "text:ptFontInfo",
      {},
      tag("text:logFont", { name: font, weight }),
      tag("text:fontExt", { size: `${size}pt`, textColor: colour }),
    ),
    tag("text:textControl", { control }),
    tag("text:textAlign", { horizontalAlignment: align, verticalAlignment: "CENTER" }),
    tag("pt:data", {}, escaped(text)),
    inner && tag("text:stringItem", { charLen: text.length }, tag("text:innerObject", {}, inner)),
  );
}

export function lbxCode(protocol, value, box, { style = {}, ...common } = {}) {
  const settings = tag("barcode:barcodeStyle", { protocol, margin: true, ...style });
  return lbxObject(
    "barcode:barcode",
    box,
    { pen: "INSIDEFRAME", ...common },
    settings,
    tag("pt:data", {}, escaped(value)),
  );
}

export function lbxLine(box, ends) {
  const style = tag("draw:polyStyle", { shape: "LINE" }, tag("draw:polyLinePoints", { points: ends }));
  return lbxObject("draw:poly", box, { pen: "INSIDEFRAME" }, style);
}

export const lbxImage = (fileName, box, common = {}) =>
  lbxObject("image:image", box, common, tag("image:imageStyle", { fileName }));

export function dymoObject(kind, [X, Y, Width, Height], own, ...inner) {
  return tag("ObjectInfo", {}, tag(kind, {}, values(own), ...inner), tag("Bounds", { X, Y, Width, Height }));
}

export function dymoText(text, box = [340, 150, 3000, 600], own = {}) {
  const font = tag("Attributes", {}, tag("Font", { Family: "Arial", Size: 14, Bold: "True" }));
  const run = text && tag("Element", {}, values({ String: text }), font);
  return dymoObject("TextObject", box, { Name: "TEXT", ...own }, tag("StyledText", {}, run));
}

export function dymoLabel(
  objects,
  { PaperName = "30252 Address", size = [1581, 5040], PaperOrientation = "Landscape" } = {},
) {
  const outline = tag(
    "DrawCommands",
    {},
    size ? tag("RoundRectangle", { Width: size[0], Height: size[1] }) : "",
  );
  const label = tag(
    "DieCutLabel",
    { Units: "twips" },
    values({ PaperOrientation, PaperName }),
    outline,
    ...[objects].flat(),
  );
  return Buffer.from(`\ufeff<?xml version="1.0" encoding="utf-8"?>${label}`);
}

export function dymoTape(objects, PaperName = "12mm") {
  const cells = objects.map((one) =>
    tag("Cell", {}, one.replace(/<\/?ObjectInfo>|<Bounds.*<\/Bounds>/g, "")),
  );
  const root = tag(
    "RootCell",
    {},
    values({ SubcellsOrientation: "Horizontal" }),
    tag("Subcells", {}, ...cells),
  );
  return Buffer.from(
    tag(
      "ContinuousLabel",
      {},
      values({ PaperOrientation: "Landscape", PaperName, LengthMode: "Auto" }),
      root,
    ),
  );
}

const inches = (name, [X, Y, Width, Height]) =>
  tag(name, {}, tag("DYMOPoint", {}, values({ X, Y })), tag("Size", {}, values({ Width, Height })));

export const connectObject = (kind, box, own, ...inner) =>
  tag(kind, {}, values(own), ...inner, inches("ObjectLayout", box));

/** A line is a list of texts and of `[column, value]`. */
export function connectText(lines, box, own = {}) {
  const span = (one) =>
    typeof one === "string"
      ? tag(
          "TextSpan",
          {},
          values({ Text: one }),
          tag("FontInfo", {}, values({ FontName: "Segoe UI", FontSize: 11 })),
        )
      : tag("DataMappingTextSpan", {}, values({ Text: one[1], ColumnName: one[0] }));
  const text = tag("FormattedText", {}, ...lines.map((line) => tag("LineTextSpan", {}, ...line.map(span))));
  return connectObject("TextObject", box, { Name: "ITextObject0", ...own }, text);
}

export function dymoConnect(
  objects,
  { LabelName = "Address", area = [0.23, 0.06, 3.21, 0.9967], Orientation = "Landscape" } = {},
) {
  const all = tag("DynamicLayoutManager", {}, tag("LabelObjects", {}, ...[objects].flat()));
  return Buffer.from(
    tag(
      "DesktopLabel",
      {},
      tag("DYMOLabel", {}, values({ Orientation, LabelName }), inches("DYMORect", area), all),
    ),
  );
}
