import { type Bitmap, blankBitmap, enlarge, Ink, type Label, paste } from "@/bitmap/bitmap";
import { dotsOf, linesFor, mmOf, scaleOf, type Surface } from "../surface";
import type { FlowTemplate } from "../template/template";
import type { Filling } from "./filling";
import { drawContent } from "./flow-content";
import { drawRepeated } from "./flow-repeat";
import { drawBox } from "./shapes";

/** Each is a share of the label's shorter side, within these millimetres. */
const FRAME = {
  line: { share: 0.02, least: 0.28, most: 0.7 },
  padding: { share: 0.06, least: 0.7, most: 2.5 },
  radius: { share: 0.12, least: 0, most: 2.5 },
};

export async function drawFlow(template: FlowTemplate, filling: Filling, medium: Surface): Promise<Label> {
  const { repeat } = template;
  const label = repeat
    ? await drawRepeated(repeat, filling, medium, (own, cell) => drawFramed(template, own, cell))
    : await drawFramed(template, filling, surfaceOf(template, medium));
  if (template.red && medium.twoColour) label.bitmap.dots = label.bitmap.dots.map((ink) => ink && Ink.red);
  return label;
}

/** With a fixed length, a continuous roll is laid out as a die-cut label is. */
function surfaceOf({ direction, rotated, length_mm }: FlowTemplate, medium: Surface): Surface {
  const usual = (medium.form === "continuous" && direction) || medium.direction;
  const surface: Surface = {
    ...medium,
    direction: !rotated ? usual : usual === "across" ? "along" : "across",
  };
  if (medium.form !== "continuous" || !length_mm) return surface;
  const lines = linesFor(dotsOf(length_mm, medium) - medium.margins.lead - medium.margins.trail, medium);
  return {
    ...surface,
    name: `${length_mm} mm of ${medium.name}`,
    form: "die-cut",
    minLines: lines,
    maxLines: lines,
  };
}

async function drawFramed(template: FlowTemplate, filling: Filling, surface: Surface): Promise<Label> {
  const { frame, white_on_black } = template;
  if (!frame && !white_on_black) return drawContent(template, filling, surface);

  const { printDots, minLines, maxLines, direction, form } = surface;
  const measure = ({ share, least, most }: (typeof FRAME)["line"]): number =>
    dotsOf(Math.min(most, Math.max(least, share * mmOf(Math.min(printDots, maxLines), surface))), surface);
  const across = form === "round" || white_on_black ? measure(FRAME.padding) : measure(FRAME.padding) + 1;
  // Tape has length to spare, and text looks cramped against the ends of its frame.
  const along = form === "continuous" && direction === "along" ? 2 * across : across;
  const inside = {
    ...surface,
    widthMm: mmOf(printDots - 2 * across, surface),
    printDots: printDots - 2 * across,
    minLines: minLines - 2 * along,
    maxLines: maxLines - 2 * along,
  };
  const { bitmap: content, ...label } = await drawContent(template, filling, inside);

  const scale = scaleOf(surface, direction);
  const [left, top] = direction === "across" ? [across, along] : [along, across];
  const size = {
    width: content.width / scale.width + 2 * left,
    height: content.height / scale.height + 2 * top,
  };
  const radius = form === "round" ? Infinity : frame ? measure(FRAME.radius) : 0;
  const box = enlarge(
    drawBox(size, white_on_black ? Infinity : measure(FRAME.line), radius),
    scale.width,
    scale.height,
  );
  const bitmap: Bitmap = blankBitmap(box.width, box.height);
  paste(bitmap, content, left * scale.width, top * scale.height);
  // On a filled box, the content's ink is what stays white.
  bitmap.dots = bitmap.dots.map((ink, at) => (ink === box.dots[at] ? Ink.none : Ink.black));
  return { ...label, bitmap };
}
