import { mmOf } from "../surface";
import { MAX_MM } from "../template/elements";
import type { FreeTemplate } from "../template/template";
import {
  around,
  bottomOf,
  type Box,
  boxAt,
  distance,
  overlap,
  rightOf,
  rounded,
  roundedBox,
  slidInto,
} from "./box";
import { type DesignObject, type Paper, shownBy, titleOf, type Warnings } from "./design";
import { printableOf, type Surfaces } from "./stage";

/** A change up to this size is not worth a word. */
export const UNNOTICED_MM = 0.5;
/** Printable areas that differ by less are the same, but for rounding. */
const SAME_AREA_MM = 1;

/** The objects, each inside the printable area, and the template that they go into. */
export function place(
  paper: Paper,
  given: DesignObject[],
  surfaces: Surfaces,
  warnings: Warnings,
): { template: FreeTemplate; objects: DesignObject[] } {
  const [{ name, lengthMm, widthMm }] = surfaces;
  const isAlong = paper.direction === "along";
  const [span, length] = [paper.widthMm, paper.lengthMm ?? MAX_MM];
  const page = isAlong ? boxAt(0, 0, length, span) : boxAt(0, 0, span, length);
  const onPage = given.filter((object) => {
    if (overlap(object.box, page)) return true;
    if (object.type === "text" && !shownBy(object.pieces).trim()) return false;
    const hasSize = object.box.width_mm > 0 && object.box.height_mm > 0;
    warnings.add(
      "dropped",
      `${titleOf(object)} ${hasSize ? "lies beside the label" : "has no size"}. It was left out.`,
    );
    return false;
  });

  const blank: FreeTemplate = {
    schema_version: 1,
    layout: "free",
    direction: paper.direction,
    length_mm: null,
    elements: [],
    fields: [],
  };
  const isOwnSize = Math.abs(widthMm - span) < 2 && Math.abs((lengthMm ?? length) - length) < 2;
  const longest = printableOf(blank, surfaces);
  const meant = paper.printable ?? (isOwnSize ? longest : page);
  // With an automatic length, the area's end is only where the content last ended.
  const reach = paper.lengthMm === null ? { ...meant, [isAlong ? "width_mm" : "height_mm"]: MAX_MM } : meant;
  const shown = onPage.flatMap(({ box }) => overlap(box, reach) ?? []);
  const { scale, x, y } = shown.length > 0 ? fitting(around(shown), longest) : { scale: 1, x: 0, y: 0 };
  if (scale < 1) {
    const share = `${Math.round(scale * 100)}%`;
    warnings.add(
      "moved",
      `The design is larger than what the printer prints on ${name}. It was reduced to ${share}.`,
    );
  } else if (Math.hypot(x, y) > UNNOTICED_MM) {
    warnings.add(
      "moved",
      `The design was moved by ${Math.hypot(x, y).toFixed(1)} mm, to where the printer prints.`,
    );
  }
  const moved = ({ x_mm, y_mm, width_mm, height_mm }: Box): Box =>
    boxAt(x_mm * scale + x, y_mm * scale + y, width_mm * scale, height_mm * scale);

  const template = { ...blank };
  if (lengthMm === null && paper.lengthMm !== null) {
    const endOf = isAlong ? rightOf : bottomOf;
    const trail = Math.max(...surfaces.map((one) => mmOf(one.margins.trail, one)));
    const needed = shown.length > 0 ? endOf(moved(around(shown))) + trail : 0;
    const wanted = needed > length + SAME_AREA_MM || paper.stripMm ? needed : length;
    template.length_mm = rounded(Math.max(1, Math.min(wanted, Math.floor(endOf(longest)))));
    if (Math.abs(template.length_mm - length) > UNNOTICED_MM)
      warnings.add(
        "moved",
        `The label is ${Math.round(template.length_mm)} mm long in place of ${Math.round(length)}, as the printer needs.`,
      );
  }

  const area = printableOf(template, surfaces);
  const objects = onPage.map((object): DesignObject => {
    const box = moved(object.box);
    const inside = overlap(box, area);
    const keepsSize = object.type === "code" || object.type === "picture" || object.type === "outline";
    // A code's box is often far larger than the code, so only a little too much is pushed in.
    const slides =
      !inside ||
      (keepsSize && distance(box, inside) < 3) ||
      (object.type === "line" && isThinned(box, inside));
    const kept = roundedBox(slides ? slidInto(box, area) : inside);
    if (distance(box, kept) > UNNOTICED_MM)
      warnings.add(
        "moved",
        `${titleOf(object)} passed the edge of what can be printed. It was brought inside.`,
      );
    if (object.type !== "text") return { ...object, box: kept };
    return {
      ...object,
      box: kept,
      runs: object.runs.map(([style, count]) => [{ ...style, size_pt: style.size_pt * scale }, count]),
    };
  });
  return { template, objects };
}

function isThinned(line: Box, inside: Box): boolean {
  return Math.min(inside.width_mm, inside.height_mm) < Math.min(line.width_mm, line.height_mm) - 0.01;
}

/** The least reduction and movement that bring the content into the area. */
function fitting(content: Box, area: Box): { scale: number; x: number; y: number } {
  if (distance(content, slidInto(content, area)) <= SAME_AREA_MM) return { scale: 1, x: 0, y: 0 };
  const share = (side: "width_mm" | "height_mm"): number =>
    content[side] > area[side] + SAME_AREA_MM ? area[side] / content[side] : 1;
  const scale = Math.min(share("width_mm"), share("height_mm"));
  const scaled = boxAt(
    content.x_mm * scale,
    content.y_mm * scale,
    content.width_mm * scale,
    content.height_mm * scale,
  );
  const { x_mm, y_mm } = slidInto(scaled, area);
  return { scale, x: x_mm - scaled.x_mm, y: y_mm - scaled.y_mm };
}
