import type { Sharp } from "sharp";
import { z } from "zod";
import { type Bitmap, blankBitmap, type Direction, enlarge, type Label, paste } from "@/bitmap/bitmap";
import { exactInk, type Pixels, toInk } from "./ink";
import { LabelError } from "./label-error";
import { linesFor, scaleOf, type Size, sizeOf, type Surface } from "./surface";

export const MAX_IMAGE_PIXELS = 64_000_000;
const DECODE_SECONDS = 30;

export const imageOptions = z.object({
  rotate: z
    .literal([0, 90, 180, 270])
    .optional()
    .describe("Degrees clockwise. Left out, the image is turned to fit."),
  threshold: z.number().min(1).max(99).default(50).describe("Darker than this percentage of white prints."),
  dither: z.boolean().default(false).describe("Print shades as patterns of dots. For photographs."),
});

export type ImageOptions = z.infer<typeof imageOptions>;

/** The decoder also knows formats such as SVG, which can reach other files. Only these get to it. */
const SIGNATURES = [/^\x89PNG/, /^\xff\xd8\xff/, /^GIF8[79]a/, /^RIFF.{4}WEBP/s];

/** Decoding runs on the image library's own threads. */
export async function renderImage(file: Uint8Array, options: ImageOptions, surface: Surface): Promise<Label> {
  const { image, size } = await open(file, options);
  const { nativeDirection, twoColour } = surface;

  const [span, lines] = nativeDirection === "across" ? [size.width, size.height] : [size.height, size.width];
  if (options.rotate === undefined && span === surface.printDots && lines <= surface.maxLines) {
    const exact = exactInk(await pixelsOf(image.clone()), twoColour);
    const scale = scaleOf(surface, nativeDirection);
    if (exact) return onLabel(enlarge(exact, scale.width, scale.height), lines, nativeDirection, 0, surface);
  }

  const direction = options.rotate === undefined ? bestDirection(size, surface) : surface.direction;
  const fitted = fit(size, direction, surface);
  const needed = direction === "across" ? fitted.height : fitted.width;
  linesFor(needed, surface);
  const scale = scaleOf(surface, direction);
  const pixels = await pixelsOf(
    image.resize(fitted.width * scale.width, fitted.height * scale.height, { fit: "fill" }),
  );
  const inked = toInk(pixels, { threshold: options.threshold / 100, dither: options.dither, twoColour });
  return onLabel(inked, needed, direction, 0.5, surface);
}

async function open(file: Uint8Array, { rotate = 0 }: ImageOptions): Promise<{ image: Sharp; size: Size }> {
  const start = Buffer.from(file.subarray(0, 12)).toString("latin1");
  if (!SIGNATURES.some((signature) => signature.test(start))) {
    throw new LabelError("validation_error", "The file is not a PNG, JPEG, WebP or GIF image.", "file");
  }
  const { default: sharp } = await import("sharp");
  const { width, height } = (await sharp(file, { limitInputPixels: false }).metadata().catch(damaged))
    .autoOrient;
  if (width * height > MAX_IMAGE_PIXELS) {
    const message = `The image has ${width} × ${height} pixels. The limit is 64 megapixels.`;
    throw new LabelError("limit_exceeded", message, "file");
  }
  const image = sharp(file, { limitInputPixels: MAX_IMAGE_PIXELS, autoOrient: true, failOn: "error" })
    .timeout({ seconds: DECODE_SECONDS })
    .rotate(rotate)
    .flatten({ background: "white" })
    .toColourspace("srgb");
  return { image, size: rotate % 180 ? { width: height, height: width } : { width, height } };
}

async function pixelsOf(image: Sharp): Promise<Pixels> {
  const { data, info } = await image
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true })
    .catch(damaged);
  return { width: info.width, height: info.height, rgb: data };
}

function damaged(error: unknown): never {
  const slow = /timeout/i.test(String(error));
  const message = slow
    ? `The image took over ${DECODE_SECONDS} seconds to read.`
    : "The image is damaged or cut short.";
  throw new LabelError("validation_error", message, "file");
}

function scaleToFit(size: Size, direction: Direction, surface: Surface): number {
  if (surface.form === "round") return surface.printDots / Math.hypot(size.width, size.height);
  const room = sizeOf(
    direction,
    surface.printDots,
    surface.form === "continuous" ? Infinity : surface.maxLines,
  );
  return Math.min(room.width / size.width, room.height / size.height);
}

function fit(size: Size, direction: Direction, surface: Surface): Size {
  const scale = scaleToFit(size, direction, surface);
  return {
    width: Math.max(1, Math.round(size.width * scale)),
    height: Math.max(1, Math.round(size.height * scale)),
  };
}

/**
 * An image lies the way text does, unless turning makes it larger. A wide continuous roll would make any
 * wide image huge that way, so there it must also bring the image nearer to its own size.
 */
function bestDirection(size: Size, surface: Surface): Direction {
  const turned = surface.direction === "across" ? "along" : "across";
  const [plain, other] = [scaleToFit(size, surface.direction, surface), scaleToFit(size, turned, surface)];
  const wideRoll = surface.form === "continuous" && surface.direction === "across";
  return other > plain && (!wideRoll || plain * other < 1) ? turned : surface.direction;
}

/** Puts a picture of `lines` lines on a whole label. `share` is the part of the spare room that precedes it. */
function onLabel(
  picture: Bitmap,
  lines: number,
  direction: Direction,
  share: number,
  surface: Surface,
): Label {
  const size = sizeOf(direction, surface.printDots, linesFor(lines, surface) * surface.feedScale);
  const bitmap = blankBitmap(size.width, size.height);
  const spare = (whole: number, part: number): number => Math.floor((whole - part) * share);
  paste(bitmap, picture, spare(size.width, picture.width), spare(size.height, picture.height));
  return { bitmap, direction, feedScale: surface.feedScale };
}
