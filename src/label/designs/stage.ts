import type { Bitmap, Direction } from "@/bitmap/bitmap";
import { fillingOf } from "../draw/draw-template";
import type { Filling } from "../draw/filling";
import { layOutFree } from "../draw/free-layout";
import { Sheet } from "../draw/sheet";
import type { Face } from "../fonts/font-face";
import { dotsOf, edgesOf, MM_PER_INCH, sizeOf, type Surface } from "../surface";
import type { Element } from "../template/elements";
import type { FreeTemplate } from "../template/template";
import { type Box, boxAt, overlap } from "./box";
import type { Warnings } from "./design";

/** An element on its way into the template. */
export interface Item<Kind extends Element = Element> {
  element: Kind;
  /** How a warning speaks of it. */
  title: string;
}

export type Surfaces = [Surface, ...Surface[]];

export const exactMm = (dots: number, { dpi }: Surface): number => (dots * MM_PER_INCH) / dpi;

/** What every one of the surfaces prints on. Without a fixed length, that is the longest label. */
export function printableOf(template: FreeTemplate, surfaces: Surfaces): Box {
  return surfaces
    .map((surface) => {
      const { direction, lines } = new Sheet(template, surface);
      const { left, top } = edgesOf(surface, direction);
      const { width, height } = sizeOf(direction, surface.printDots, lines ?? surface.maxLines);
      const mm = (dots: number): number => exactMm(dots, surface);
      return boxAt(mm(left), mm(top), mm(width), mm(height));
    })
    .reduce((shared, one) => overlap(shared, one) ?? shared);
}

/** The label that is being made, on each model that is to print it. Fields show their samples. */
export class Stage {
  readonly area: Box;
  readonly filling: Filling;
  readonly direction: Direction;
  readonly finest: Surface;
  readonly coarsest: Surface;

  constructor(
    private readonly template: FreeTemplate,
    readonly surfaces: Surfaces,
    fonts: readonly Face[],
    readonly warnings: Warnings,
  ) {
    this.area = printableOf(template, surfaces);
    this.filling = fillingOf(
      template,
      Object.fromEntries(template.fields.map(({ name, sample }) => [name, sample ?? null])),
      { fonts },
    );
    this.direction = template.direction ?? surfaces[0].direction;
    this.coarsest = surfaces.reduce((worst, one) => (one.dpi < worst.dpi ? one : worst));
    this.finest = surfaces.reduce((best, one) => (one.dpi > best.dpi ? one : best));
  }

  /** The first problem of each element that has one, by its place. */
  async problems(elements: Element[]): Promise<Map<number, string>> {
    const found = new Map<number, string>();
    for (const surface of this.surfaces) {
      const { problems } = await layOutFree({ ...this.template, elements }, this.filling, surface);
      for (const { element, error } of problems.toReversed()) found.set(element, error.message);
    }
    return found;
  }

  /** The dots that an element inks, whatever its colour, and where they lie. Null if there are none. */
  async inkOf(element: Element): Promise<{ box: Box; bitmap: Bitmap } | null> {
    const { finest } = this;
    // On a label of its own size, since a long one would take as long for each element.
    const [printDots, lines] = [
      Math.max(1, dotsOf(element.width_mm, finest)),
      Math.max(1, dotsOf(element.height_mm, finest)),
    ];
    const margins = { left: 0, right: 0, lead: 0, trail: 0 };
    const alone = { ...element, x_mm: 0, y_mm: 0, ...("colour" in element && { colour: "black" as const }) };
    const { label } = await layOutFree(
      { ...this.template, direction: "across", elements: [alone] },
      this.filling,
      {
        ...finest,
        form: "die-cut",
        lengthMm: element.height_mm,
        printDots,
        minLines: lines,
        maxLines: lines,
        margins,
      },
    );
    const { dots, width } = label.bitmap;
    let [left, right] = [width, 0];
    const [top, bottom] = [Math.floor(dots.indexOf(1) / width), Math.floor(dots.lastIndexOf(1) / width) + 1];
    if (top < 0) return null;
    for (let y = top; y < bottom; y++) {
      const row = dots.subarray(y * width, (y + 1) * width);
      if (row.includes(1))
        [left, right] = [Math.min(left, row.indexOf(1)), Math.max(right, row.lastIndexOf(1) + 1)];
    }
    const mm = (count: number): number => exactMm(count, finest);
    return {
      box: boxAt(element.x_mm + mm(left), element.y_mm + mm(top), mm(right - left), mm(bottom - top)),
      bitmap: label.bitmap,
    };
  }
}
