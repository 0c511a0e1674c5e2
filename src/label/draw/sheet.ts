import type { Direction } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { dotsOf, edgesOf, linesFor, MM_PER_INCH, mmOf, type Size, sizeOf, type Surface } from "../surface";
import type { Element } from "../template/elements";
import type { FreeTemplate } from "../template/template";

export interface Rect extends Size {
  left: number;
  top: number;
}

/** A box that reaches this far past the printable area is taken to end there. Designs are rounded to 0.1 mm. */
const TOLERANCE_MM = 0.15;

/** The label that a free template lies on. Its rects are in dots from the corner of the printable area. */
export class Sheet {
  readonly direction: Direction;
  /** The printable lines, unless the content decides. */
  readonly lines: number | null;
  /** The unprintable edge to the left and above, in dots. */
  readonly #margin: Size;

  constructor(
    { direction, length_mm }: FreeTemplate,
    readonly surface: Surface,
  ) {
    const { lengthMm, maxLines, margins } = surface;
    this.direction = direction ?? surface.direction;
    const wanted = length_mm === null ? null : dotsOf(length_mm, surface) - margins.lead - margins.trail;
    this.lines = lengthMm ? maxLines : wanted === null ? null : linesFor(wanted, surface);
    const { left, top } = edgesOf(surface, this.direction);
    this.#margin = { width: left, height: top };
  }

  #exact(mm: number): number {
    return (mm * this.surface.dpi) / MM_PER_INCH;
  }

  /** The element's box. It is refused where it leaves the printable area, because nothing may be clipped. */
  rectOf({ x_mm, y_mm, width_mm, height_mm }: Element): Rect {
    const { surface } = this;
    const room = sizeOf(this.direction, surface.printDots, this.lines ?? surface.maxLines);
    const slack = Math.ceil(this.#exact(TOLERANCE_MM));
    const span = (
      from: number,
      length: number,
      side: keyof Size,
      edges: [string, string],
    ): [number, number] => {
      const start = Math.round(this.#exact(from) - this.#margin[side]);
      const size = Math.max(1, dotsOf(length, surface));
      const [before, after] = [-start, start + size - room[side]];
      if (Math.max(before, after) > slack) {
        throw new LabelError(
          "label_does_not_fit",
          `It lies ${mmOf(Math.max(before, after), surface)} mm too far ${edges[before > after ? 0 : 1]} to be ` +
            `printed on ${surface.name}. Move it or make it smaller.`,
        );
      }
      const kept = Math.min(size, room[side]);
      return [Math.max(0, Math.min(start, room[side] - kept)), kept];
    };
    const [left, width] = span(x_mm, width_mm, "width", ["left", "right"]);
    const [top, height] = span(y_mm, height_mm, "height", ["up", "down"]);
    return { left, top, width, height };
  }

  /** Where a rect starts and ends along the roll. */
  along({ left, top, width, height }: Rect): [number, number] {
    return this.direction === "across" ? [top, top + height] : [left, left + width];
  }

  movedTo(rect: Rect, start: number, end: number): Rect {
    return this.direction === "across"
      ? { ...rect, top: start, height: end - start }
      : { ...rect, left: start, width: end - start };
  }
}
