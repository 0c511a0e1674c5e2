import type { Archive } from "../files/archive";
import type { Symbology } from "../template/elements";
import { areaOf, type Box, overlap } from "./box";
import {
  checkCount,
  type Design,
  type DesignObject,
  frame,
  type Paper,
  quoted,
  type Warnings,
} from "./design";
import { boxOf, type Common, commonOf, inkOf, mm, penOf, polyOf, rectOf, rulesOf } from "./lbx-shapes";
import { type Columns, dateOf, piecesOf, textOf } from "./lbx-text";
import { type Tag, treeOf } from "./tree";

const SYMBOLOGIES = new Map<string, Symbology>(
  Object.entries({
    QRCODE: "qr",
    DATAMATRIX: "datamatrix",
    PDF417: "pdf417",
    AZTEC: "aztec",
    CODE128: "code128",
    CODE39: "code39",
    EAN13: "ean13",
    EAN8: "ean8",
    UPCA: "upca",
    UPCE: "upce",
    EAN128: "gs1_128",
    GS1_128: "gs1_128",
    ITF25: "itf",
    ITF: "itf",
  } as const),
);

/** The `format` of a QL's continuous rolls lies in this range, and that of its die-cut labels above. */
const CONTINUOUS_FORMATS = { min: 257, max: 265 };
const CODE39 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";
const QR_MARGIN = 2;

interface Reading {
  archive: Archive;
  columns: Columns;
  warnings: Warnings;
}

/** P-touch Editor's format: `label.xml` and its pictures in a ZIP file. */
export async function readLbx(archive: Archive, warnings: Warnings): Promise<Design | null> {
  const document = await treeOf((listener) => archive.read("label.xml", listener));
  const sheets = document.find("sheet");
  const current = document.at("body").value("currentSheet");
  const sheet = sheets.find((one) => one.value("name") === current) ?? sheets[0] ?? document;
  if (!sheet.find("paper")[0]) return null;
  if (sheets.length > 1) {
    const others = `The file has ${sheets.length} sheets. Only ${quoted(sheet.value("name"))}, which was open,`;
    warnings.add("dropped", `${others} was imported. Save it with another one open to import that.`);
  }
  const columns = new Map(
    document.find("dbMergeFieldStyle").map((one) => [one.value("name"), one.value("fieldName")]),
  );
  checkCount(sheet.find("objectStyle").length);
  const objects = await objectsIn(sheet.find("objects")[0]?.children ?? [], { archive, columns, warnings });
  return { paper: paperOf(sheet, warnings), objects };
}

function paperOf(sheet: Tag, warnings: Warnings): Paper {
  const [paper = sheet] = sheet.find("paper");
  const [background] = sheet.find("backGround");
  const [series = ""] = /\b[A-Z]{2}-/.exec(paper.value("printerName")) ?? [];
  const [format, auto] = [paper.number("format"), paper.is("autoLength")];
  const [strips, edges] = [paper.number("split"), mm(paper, "marginLeft") + mm(paper, "marginRight")];
  if (strips > 1)
    warnings.add("roll", "The design is split over several strips. It has been made to fit one.");
  if (sheet.at("cutLine").value("freeCut") || sheet.at("cutLine").number("regularCut") > 0)
    warnings.add("dropped", "The cuts inside the label were left out.");
  if (background?.value("brushStyle") === "PATTERN" && background.number("brushId") > 0)
    warnings.add("dropped", "The pattern behind the label was left out.");
  const printable = background && boxOf(background);
  return {
    widthMm: mm(paper, "width"),
    ...(strips > 1 && { stripMm: (mm(paper, "width") - edges) / strips + edges }),
    lengthMm: auto ? null : mm(paper, "height"),
    direction: paper.value("orientation") === "portrait" ? "across" : "along",
    continuous:
      auto ||
      series === "PT-" ||
      (format >= CONTINUOUS_FORMATS.min ? format <= CONTINUOUS_FORMATS.max : undefined),
    printable: printable && areaOf(printable) > 0 ? printable : undefined,
    models: new RegExp(`^${series || (mm(paper, "width") < 25 && auto ? "PT-" : "(PT|QL)-")}`),
  };
}

async function objectsIn(tags: Tag[], reading: Reading): Promise<DesignObject[]> {
  const objects: DesignObject[] = [];
  for (const tag of tags) checkCount(objects.push(...(await objectsOf(tag, reading))));
  return objects;
}

async function objectsOf(tag: Tag, reading: Reading): Promise<DesignObject[]> {
  const { columns, warnings } = reading;
  const common = commonOf(tag);
  const called = common.name ? ` ${quoted(common.name)}` : "";
  const pen = penOf(tag);
  const border = pen ? [frame(common.box, pen.thickness_mm, pen.colour)] : [];
  if (!["", "NONE"].includes(tag.at("objectStyle").value("flip")))
    warnings.add("style", `The object${called} is no longer mirrored.`);
  switch (tag.name) {
    case "text":
      return [...border, ...textOf(tag, columns, warnings)];
    case "datetime":
      return [...border, dateOf(tag, warnings)];
    case "barcode":
      return [codeOf(tag, common, reading)];
    case "image":
      return [...(await pictureOf(tag, common, reading)), ...border];
    case "rect":
    case "ellipse":
      return rectOf(tag, warnings);
    case "poly":
      return polyOf(tag, warnings);
    case "table": {
      const cells = tag
        .find("cell")
        .flatMap((cell) => cell.children.filter((one) => one.at("objectStyle").exists));
      return [...rulesOf(tag), ...(await objectsIn(cells, reading))];
    }
    case "group":
      return inGroup(common.box, await objectsIn(tag.at("objects").children, reading));
    case "frame":
      warnings.add(
        "style",
        `The ornamental frame${called} is P-touch Editor's own art. It became a plain box.`,
      );
      return [frame(common.box, pen?.thickness_mm ?? 0.3, pen?.colour, 1)];
    case "clipart":
    case "symbol":
      warnings.add(
        "dropped",
        `The symbol${called} is P-touch Editor's own art, and not in the file. It was left out.`,
      );
      return [];
    default:
      warnings.add(
        "dropped",
        `The object${called} is of an unknown kind, ${quoted(tag.name)}. It was left out.`,
      );
      return [];
  }
}

/** Some programs place a group's members from its corner, and not from the paper's. */
function inGroup(group: Box, members: DesignObject[]): DesignObject[] {
  const moved = members.map(({ box, ...one }) => ({
    ...one,
    box: { ...box, x_mm: box.x_mm + group.x_mm, y_mm: box.y_mm + group.y_mm },
  }));
  const inside = (all: DesignObject[]): number =>
    all.reduce((sum, { box }) => sum + areaOf(overlap(box, group)), 0);
  return inside(moved) > inside(members) + 0.01 ? moved : members;
}

function codeOf(tag: Tag, common: Common, { columns, warnings }: Reading): DesignObject {
  const style = tag.at("barcodeStyle");
  const kind = style.value("protocol");
  let symbology = SYMBOLOGIES.get(kind);
  let value = tag.at("data").text.replaceAll("\\D\\A", "\r\n");
  if (style.is("zeroFill") && /^\d+$/.test(value))
    value = value.padStart(Math.min(80, style.number("lengths")), "0");
  if (symbology === "upce" && value.length === 6) value = `0${value}`;
  if (symbology === "datamatrix" && tag.at("datamatrixStyle").is("fnc01")) symbology = "gs1_datamatrix";
  if (symbology === "code39" && style.is("checkDigit") && /^[A-Z\d .$/+%-]+$/.test(value)) {
    value += CODE39.charAt([...value].reduce((sum, one) => sum + CODE39.indexOf(one), 0) % CODE39.length);
    warnings.add(
      "code",
      `The code ${quoted(value)} ends in its check character. Other values do not get one by themselves.`,
    );
  }
  return {
    ...common,
    type: "code",
    symbology,
    kind,
    pieces: piecesOf(tag, value, columns),
    show_text: style.is("humanReadable"),
    quiet: style.value("margin") === "false" ? 0 : symbology === "qr" ? QR_MARGIN : undefined,
  };
}

async function pictureOf(tag: Tag, common: Common, { archive, warnings }: Reading): Promise<DesignObject[]> {
  const style = tag.at("imageStyle");
  const [mono, trimming, whole] = [style.at("mono"), style.at("trimming"), boxOf(style.at("orgPos"))];
  if (!archive.has(style.value("fileName"))) {
    warnings.add(
      "dropped",
      `The picture ${quoted(common.name || style.value("fileName"))} is not in the file. It was left out.`,
    );
    return [];
  }
  const [wide, high] = [mm(trimming, "trimOrgWidth"), mm(trimming, "trimOrgHeight")];
  const crop = {
    left: mm(trimming, "trimOrgX") / whole.width_mm,
    top: mm(trimming, "trimOrgY") / whole.height_mm,
    width: wide / whole.width_mm,
    height: high / whole.height_mm,
  };
  if (trimming.is("flag"))
    warnings.add("style", `The picture ${quoted(common.name)} is cropped. Check the part that shows.`);
  return [
    {
      ...common,
      type: "picture",
      file: await archive.bytes(style.value("fileName")),
      stretch: true,
      crop: trimming.is("flag") && wide * high * areaOf(whole) > 0 ? crop : undefined,
      invert: mono.is("reverse"),
      dither: mono.exists && mono.value("operationKind") !== "BINARY",
      threshold: Math.min(99, Math.max(1, Math.round(mono.number("threshold", 128) / 2.56))),
      colour: inkOf(tag.at("objectStyle", "pen").value("color")) === "red" ? "red" : "black",
    },
  ];
}
