import { MM_PER_INCH } from "../surface";
import { bottomOf, type Box, boxAt, rightOf } from "./box";
import { checkCount, type Design, type DesignObject, frame, shownBy, type Warnings } from "./design";
import { objectsOf, POINT_MM, TWIP_MM } from "./dymo-objects";
import type { Tag } from "./tree";

const LABELWRITER = /^LW-/;
const LABELMANAGER = /^L[MP]-/;
/** The edge that DYMO Connect leaves to the right of its printable area and below. */
const FAR_EDGE_MM = 1.3;
const CONTINUOUS_PAPER_MM = 54;
/** For cells, whose file gives no place. */
const CELL = { startMm: 3, gapMm: 1, letterEms: 0.6, lineEms: 1.25, barcodeMm: 12, barLetterMm: 3.2 };

const isObject = ({ name }: Tag): boolean => name.endsWith("Object");
const tapeWidthIn = (name: string): number =>
  Number(/(?:^|Tape\s*)(\d{1,2})\s*(?:mm|x|$)/i.exec(name)?.[1] ?? 0);

/** DYMO Label 8's `.label`, in twips. */
export function readLabel(root: Tag, warnings: Warnings): Design {
  const twips = (tag: Tag): Box => {
    const mm = (name: string): number => tag.number(name) * TWIP_MM;
    return boxAt(mm("X"), mm("Y"), mm("Width"), mm("Height"));
  };
  const name = root.value("PaperName");
  const direction = root.value("PaperOrientation") === "Portrait" ? "across" : "along";
  checkCount(root.all("ObjectInfo").length + root.find("Cell").length);
  const objects = root.all("ObjectInfo").flatMap((info) =>
    info.children
      .filter(isObject)
      .slice(0, 1)
      .flatMap((one) => objectsOf(one, twips(info.at("Bounds")), warnings)),
  );
  if (root.name === "DieCutLabel") {
    const [outline = root] = [
      ...root.at("DrawCommands").find("RoundRectangle"),
      ...root.at("DrawCommands").find("Rectangle"),
    ];
    const { width_mm, height_mm } = twips(outline);
    return {
      paper: {
        widthMm: width_mm,
        lengthMm: height_mm,
        direction,
        continuous: false,
        name,
        models: LABELWRITER,
      },
      objects,
    };
  }

  const tape = tapeWidthIn(name) || tapeWidthIn(root.value("Id"));
  const widthMm = tape || CONTINUOUS_PAPER_MM;
  const side = tape ? 0.15 * tape : 1.5;
  const fixed = root.value("LengthMode") === "Fixed" ? root.number("LabelLength") * TWIP_MM : 0;
  const cells = new Cells(direction === "along", warnings);
  const length =
    fixed > 4 * CELL.startMm
      ? fixed - 2 * CELL.startMm
      : cells.lengthOf(root.at("RootCell"), widthMm - 2 * side);
  const printable = cells.box(CELL.startMm, length, side, widthMm - 2 * side);
  if (root.at("RootCell").exists)
    warnings.add("moved", "The file gives its objects an order but no places. Check their sizes.");
  return {
    paper: {
      widthMm,
      lengthMm: fixed || null,
      direction,
      continuous: true,
      printable,
      name,
      models: tape ? LABELMANAGER : LABELWRITER,
    },
    objects: [
      ...objects,
      ...cells.place(root.at("RootCell"), CELL.startMm, length, side, widthMm - 2 * side),
    ],
  };
}

/** Cells follow one another along the roll, or share its width. A length is along it, and a span across. */
class Cells {
  constructor(
    private readonly isLandscape: boolean,
    private readonly warnings: Warnings,
  ) {}

  box(start: number, length: number, side: number, span: number): Box {
    return this.isLandscape ? boxAt(start, side, length, span) : boxAt(side, start, span, length);
  }

  #follow(cell: Tag): boolean {
    return (cell.value("SubcellsOrientation") !== "Vertical") === this.isLandscape;
  }

  #objects(cell: Tag, box: Box): DesignObject[] {
    return cell.children
      .filter(isObject)
      .slice(0, 1)
      .flatMap((one) => objectsOf(one, box, this.warnings));
  }

  lengthOf(cell: Tag, span: number): number {
    if (cell.value("LengthMode") === "Fixed" && cell.number("Length") > 0)
      return cell.number("Length") * TWIP_MM;
    const inner = cell.at("Subcells").all("Cell");
    const lengths = inner.map((one) => this.lengthOf(one, this.#follow(cell) ? span : span / inner.length));
    const own = this.#objects(cell, this.box(0, span, 0, span)).map(
      (one) => this.#needs(one, span) + CELL.gapMm,
    );
    return Math.max(
      CELL.gapMm,
      ...own,
      ...(this.#follow(cell) ? [lengths.reduce((a, b) => a + b, 0)] : lengths),
    );
  }

  #needs(object: DesignObject, span: number): number {
    if (object.type === "code" && object.symbology !== "qr")
      return this.isLandscape
        ? (Math.min(80, shownBy(object.pieces).length || 8) + 6) * CELL.barLetterMm
        : CELL.barcodeMm;
    if (object.type !== "text")
      return object.type === "line" || object.type === "box" ? 0 : Math.min(span, 25);
    const lines = (shownBy(object.pieces) || object.name).split("\n", 100);
    const size = (object.runs[0]?.[0].size_pt ?? 12) * POINT_MM;
    if (!this.isLandscape) return lines.length * size * CELL.lineEms;
    const em = Math.min(object.fit === "fill" ? Infinity : size, span / lines.length / CELL.lineEms);
    return Math.max(...lines.map(({ length }) => length)) * em * CELL.letterEms;
  }

  place(cell: Tag, start: number, length: number, side: number, span: number): DesignObject[] {
    const box = this.box(start, length, side, span);
    const inner = cell.at("Subcells").all("Cell");
    const lengths = this.#follow(cell) ? inner.map((one) => this.lengthOf(one, span)) : [];
    const stretch = length / lengths.reduce((a, b) => a + b, 0);
    let reached = start;
    const placed = inner.flatMap((one, at) => {
      if (!this.#follow(cell))
        return this.place(one, start, length, side + (at * span) / inner.length, span / inner.length);
      const own = (lengths[at] ?? 0) * stretch;
      return this.place(one, (reached += own) - own, own, side, span);
    });
    const border = cell.number("BorderWidth") > 0 ? [frame(box, cell.number("BorderWidth") * TWIP_MM)] : [];
    const grows = this.isLandscape && cell.value("LengthMode") !== "Fixed";
    const own = this.#objects(cell, box).map((one) =>
      one.type === "text" && one.fit === "shrink" && grows ? { ...one, fit: "grow" as const } : one,
    );
    return [...border, ...own, ...placed];
  }
}

/** DYMO Connect's `.dymo`, in inches. It gives the printable area, and not the label's size. */
export function readConnect(label: Tag, warnings: Warnings): Design {
  const inches = (tag: Tag): Box => {
    const mm = (part: string, name: string): number => tag.at(part).number(name) * MM_PER_INCH;
    return boxAt(mm("DYMOPoint", "X"), mm("DYMOPoint", "Y"), mm("Size", "Width"), mm("Size", "Height"));
  };
  const [name, printable] = [label.value("LabelName"), inches(label.at("DYMORect"))];
  const tags = label.find("LabelObjects").flatMap(({ children }) => children);
  checkCount(tags.length);
  const objects = tags.flatMap((tag) => objectsOf(tag, inches(tag.at("ObjectLayout")), warnings));
  if (label.is("Show_Border"))
    objects.unshift(frame(printable, label.number("BorderThickness", 1) * POINT_MM));
  const isTape = label.at("GrowingDynamicLayoutManager").exists;
  const continuous = isTape || label.at("ContinuousLayoutManager").exists;
  const direction = label.value("Orientation") === "Portrait" ? "across" : "along";
  const [wide, high] = [rightOf(printable) + FAR_EDGE_MM, bottomOf(printable) + FAR_EDGE_MM];
  const [span, length] = direction === "across" ? [wide, high] : [high, wide];
  const fixed = label.is("HasFixedLength") ? label.number("FixedLengthValue") * MM_PER_INCH : 0;
  return {
    paper: {
      widthMm: isTape ? tapeWidthIn(name) || 2 * printable.y_mm + printable.height_mm : span,
      lengthMm: continuous ? fixed || null : length,
      direction,
      continuous,
      printable: printable.width_mm > 0 && printable.height_mm > 0 ? printable : undefined,
      name,
      models: isTape ? LABELMANAGER : LABELWRITER,
    },
    objects,
  };
}
