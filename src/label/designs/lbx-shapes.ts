import { MM_PER_INCH } from "../surface";
import { around, type Box, boxAt, padded } from "./box";
import {
  checkCount,
  type Colour,
  colourOf,
  type DesignObject,
  frame,
  rule,
  turnOf,
  type Warnings,
} from "./design";
import { numberIn, type Tag } from "./tree";

const POINT_MM = MM_PER_INCH / 72;
const MAX_POINTS = 500;
/** A line that was drawn by hand is level if it climbs no more than this over its length. */
const LEVEL = 0.01;

export const mm = (tag: Tag, name: string): number => tag.number(name) * POINT_MM;
const lengthsIn = (list: string): number[] =>
  list
    .split(/[\s,]+/, 2 * MAX_POINTS)
    .flatMap((one) => numberIn(one) ?? [])
    .map((points) => points * POINT_MM);

export const boxOf = (tag: Tag): Box =>
  boxAt(mm(tag, "x"), mm(tag, "y"), mm(tag, "width"), mm(tag, "height"));

export interface Common {
  name: string;
  /** On the label, after turning. */
  box: Box;
  rotation: number;
}

export function commonOf(object: Tag): Common {
  const style = object.at("objectStyle");
  return {
    name: style.at("expanded").value("objectName"),
    box: boxOf(style),
    rotation: turnOf(style.number("angle")),
  };
}

export function inkOf(hex: string): Colour {
  const [red = 0, green = 0, blue = 0] = (hex.match(/[\da-f]{2}/gi) ?? []).map(
    (one) => parseInt(one, 16) / 255,
  );
  return colourOf(red, green, blue);
}

interface Pen {
  thickness_mm: number;
  dashed: boolean;
  colour: Colour;
}

export function penOf(object: Tag): Pen | null {
  const pen = object.at("objectStyle", "pen");
  if (["", "NULL"].includes(pen.value("style"))) return null;
  return {
    thickness_mm: Math.max(0.1, mm(pen, "widthX")),
    dashed: /DASH|DOT/.test(pen.value("style")),
    colour: inkOf(pen.value("color")),
  };
}

/** Pattern 1 is solid. Another could hide what lies on it, if it printed so. */
function fillOf(object: Tag, warnings: Warnings): Colour | null {
  const brush = object.at("objectStyle", "brush");
  if (["", "NULL"].includes(brush.value("style"))) return null;
  if (brush.value("style") === "SOLID" || brush.number("id") <= 1) return inkOf(brush.value("color"));
  warnings.add("style", "The pattern that fills a shape was left out.");
  return null;
}

/** The fill and then the edge, as far as the shape has them. */
function layersOf(object: Tag, warnings: Warnings): (Omit<Pen, "dashed"> & { filled: boolean })[] {
  const [pen, fill] = [penOf(object), fillOf(object, warnings)];
  if (pen?.dashed) warnings.add("style", "The dashed edge of a shape became a solid one.");
  return [
    ...(fill ? [{ thickness_mm: 0.1, colour: fill, filled: true }] : []),
    ...(pen && pen.colour !== fill
      ? [{ thickness_mm: pen.thickness_mm, colour: pen.colour, filled: false }]
      : []),
  ];
}

export function rectOf(object: Tag, warnings: Warnings): DesignObject[] {
  const { name, box } = commonOf(object);
  const style = object.at("rectStyle");
  const radius_mm = style.value("shape") === "RECTANGLE" ? 0 : mm(style, "roundnessX");
  const isEllipse = object.name === "ellipse" || style.value("shape") === "ELLIPSE";
  return layersOf(object, warnings).map((layer) =>
    isEllipse
      ? { ...layer, type: "outline", path: "ellipse", name, box }
      : { ...layer, type: "box", radius_mm, name, box },
  );
}

export function polyOf(object: Tag, warnings: Warnings): DesignObject[] {
  const [style, pen, { name, box: given }] = [object.at("polyStyle"), penOf(object), commonOf(object)];
  const lengths = lengthsIn(style.at("polyLinePoints").value("points"));
  const points = lengths.flatMap((y, at): [number, number][] => (at % 2 ? [[lengths[at - 1] ?? 0, y]] : []));
  const [from, to] = points;
  if (!from || !to)
    return pen ? [{ type: "line", name, box: given, dashed: pen.dashed, colour: pen.colour }] : [];
  if (/ARROW|TRIANGLE/.test(style.value("arrowBegin") + style.value("arrowEnd")))
    warnings.add("style", "The head of an arrow was left out.");
  const span = around(points.map(([x, y]) => boxAt(x, y, 0, 0)));
  const [short = 0, long = 0] = [span.width_mm, span.height_mm].sort((a, b) => a - b);
  if (short <= LEVEL * long && points.length === 2) return pen ? [{ ...rule(from, to, pen), name }] : [];
  const box = padded(span, (pen?.thickness_mm ?? 0.1) / 2);
  const path = {
    points: points.map(([x, y]): [number, number] => [
      (x - box.x_mm) / box.width_mm,
      (y - box.y_mm) / box.height_mm,
    ]),
    closed: style.value("shape") === "POLYGON",
  };
  return layersOf(object, warnings).map((layer) => ({ ...layer, type: "outline", path, name, box }));
}

/** A table's frame and inner rules, each as long as no joined cell lies across it. */
export function rulesOf(table: Tag): DesignObject[] {
  const [pen, { box }] = [penOf(table), commonOf(table)];
  if (!pen) return [];
  const grid = (axis: "x" | "y", corner: number): number[] =>
    lengthsIn(table.at("gridPosition").value(axis)).map((one) => corner + one + pen.thickness_mm / 2);
  const [xs, ys] = [grid("x", box.x_mm), grid("y", box.y_mm)];
  const cells = table.find("cell").map((cell) => ({
    x: [cell.number("addressX") - 1, cell.number("addressX") - 1 + cell.number("spanX", 1)],
    y: [cell.number("addressY") - 1, cell.number("addressY") - 1 + cell.number("spanY", 1)],
  }));
  checkCount(Math.max(cells.length, (xs.length - 1) * (ys.length - 1)));

  function rules(axis: "x" | "y", places: number[], stops: number[]): DesignObject[] {
    return places.slice(1, -1).flatMap((place, index) => {
      const isJoined = (stop: number): boolean =>
        cells.some((cell) => {
          const [[first = 0, last = 0], [from = 0, to = 0]] = [cell[axis], cell[axis === "x" ? "y" : "x"]];
          return first <= index && index + 1 < last && from <= stop && stop < to;
        });
      const drawn = stops.map((_, stop) => stop < stops.length - 1 && !isJoined(stop));
      const point = (stop: number): [number, number] =>
        axis === "x" ? [place, stops[stop] ?? 0] : [stops[stop] ?? 0, place];
      return drawn.flatMap((is, stop) =>
        pen && is && !drawn[stop - 1] ? rule(point(stop), point(drawn.indexOf(false, stop)), pen) : [],
      );
    });
  }
  return [frame(box, pen.thickness_mm, pen.colour), ...rules("x", xs, ys), ...rules("y", ys, xs)];
}
