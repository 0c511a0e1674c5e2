import type { Direction, Label } from "@/bitmap/bitmap";
import type { Box } from "../files/box";
import type { ImageOptions } from "../files/image";
import { type Pixels, toInk } from "../files/ink";
import { drawPdfPage } from "../files/pdf";
import { hasRollWidth } from "../files/placing";
import { LabelError } from "../label-error";
import { dotsOf, edgesOf, linesFor, scaleOf, sizeOf, type Surface } from "../surface";
import { pdfOfRaster } from "./as-pdf";
import { linesOf, type RasterPage, readRaster } from "./read";

const SAME_LENGTH_MM = 2;

/** The pages of a file, found once for all of a job's labels. */
const known = new WeakMap<Uint8Array, RasterPage[]>();

/** The part of a page that prints, in the roll's dots, and the way it lies. */
type Window = Box & { direction: Direction };

/** A page in high resolution has twice as many lines. */
const fineness = ({ dpi, feedDpi }: RasterPage): number => feedDpi / dpi;

function windowIn(page: RasterPage, direction: Direction, surface: Surface): Window | undefined {
  const { printDots, maxLines, lengthMm, margins } = surface;
  const height = Math.ceil(page.height / fineness(page));
  const [span, lines] = direction === "across" ? [page.width, height] : [height, page.width];
  const edges = edgesOf(surface, direction);
  const isWhole = span !== printDots;
  if (isWhole && !(page.dpi === surface.dpi && hasRollWidth(span, surface))) return undefined;
  if (!isWhole && lines <= maxLines) return { direction, left: 0, top: 0, width: page.width, height };

  const [whole, slack] = [dotsOf(lengthMm ?? 0, surface), dotsOf(SAME_LENGTH_MM, surface)];
  if (lengthMm !== null && (lines > whole + slack || (isWhole && lines < whole - slack))) return undefined;
  const printed = lengthMm === null ? lines - Math.round(margins.lead + margins.trail) : maxLines;
  if (printed < 1 || printed > maxLines) return undefined;
  const size = sizeOf(direction, printDots, printed);
  // Clients round a page's size, so what it has over or under is shared between its sides.
  const start = (spare: number, before: number, after: number): number =>
    Math.floor((spare + before - after) / 2 + 0.499);
  const [left, top] = [
    start(page.width - size.width, edges.left, edges.right),
    start(height - size.height, edges.top, edges.bottom),
  ];
  return {
    direction,
    ...size,
    left: size.width === page.width ? 0 : left,
    top: size.height === height ? 0 : top,
  };
}

/** Undefined unless the page has the size of the roll, or of its printable area. */
export function windowOn(page: RasterPage, surface: Surface): Window | undefined {
  if (![1, 2].includes(fineness(page))) return undefined;
  return windowIn(page, "across", surface) ?? windowIn(page, "along", surface);
}

function pixelsIn(page: RasterPage, window: Window, surface: Surface): Pixels {
  const { direction, left, top } = window;
  const scale = scaleOf(surface, direction);
  const lines = linesFor(direction === "across" ? window.height : window.width, surface);
  const { width, height } = sizeOf(direction, surface.printDots, lines * surface.feedScale);
  const rgb = new Uint8Array(width * height * 3).fill(255);
  const source = (y: number): number => Math.floor((top + y / scale.height) * fineness(page));
  const [first, last] = [Math.max(0, -left), Math.min(window.width, page.width - left)];
  let [y, at] = [0, 0];
  for (const line of linesOf(page)) {
    for (; y < window.height * scale.height && source(y) <= at; y++) {
      if (source(y) < at) continue;
      for (let x = first * scale.width, to = (y * width + x) * 3; x < last * scale.width; x++) {
        const from = left + Math.floor(x / scale.width);
        const grey = page.bits === 1 ? (line[from >> 3] ?? 0) & (0x80 >> (from & 7)) && 255 : line[from];
        for (let part = 0; part < 3; part++)
          rgb[to++] = (page.bits === 24 ? line[from * 3 + part] : grey) ?? 255;
      }
    }
    at++;
  }
  return { width, height, rgb };
}

/** A page that was made for the roll is cropped and never scaled. Any other is fitted as a PDF's would be. */
export async function drawRasterPage(
  file: Uint8Array,
  number: number,
  options: ImageOptions,
  surface: Surface,
): Promise<Label> {
  if (!known.has(file)) known.set(file, readRaster(file));
  const page = known.get(file)?.[number - 1];
  if (!page) throw new LabelError("validation_error", "The raster has no such page.", "file");
  const window = windowOn(page, surface);
  if (!window) return drawPdfPage(await pdfOfRaster([page]), 1, options, surface);
  const ink = { threshold: options.threshold / 100, dither: options.dither, twoColour: surface.twoColour };
  return {
    bitmap: toInk(pixelsIn(page, window, surface), ink),
    direction: window.direction,
    feedScale: surface.feedScale,
  };
}
