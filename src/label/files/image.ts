import type { Sharp } from "sharp";
import { z } from "zod";
import { type Bitmap, blankBitmap, type Direction, enlarge, type Label, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { linesFor, scaleOf, type Size, sizeOf, type Surface } from "../surface";
import { readBilevelPng } from "./bilevel-png";
import { MAX_IMAGE_PIXELS } from "./decoder/messages";
import { checkPixels, inPlainFormat } from "./formats";
import { exactInk, type Pixels, toInk } from "./ink";
import { retouch } from "./tone";

const DECODE_SECONDS = 30;
const NEARLY_WHITE = 240;

export const imageOptions = z.object({
  rotate: z
    .literal([0, 90, 180, 270])
    .optional()
    .describe("Degrees clockwise. Left out, the image is turned to fit."),
  threshold: z.number().min(1).max(99).default(50).describe("Darker than this percentage of white prints."),
  dither: z.boolean().default(false).describe("Print shades as patterns of dots. For photographs."),
  invert: z
    .boolean()
    .optional()
    .describe("Swap light and dark. Left out, only a picture in dark mode is inverted."),
  whiten: z
    .boolean()
    .optional()
    .describe("Make a dim or uneven background white. Left out, only that of a photo of paper."),
  trim: z
    .boolean()
    .optional()
    .describe(
      "Cut white margins off. Left out, only PDF pages that do not have the roll's width are trimmed.",
    ),
});

export type ImageOptions = z.infer<typeof imageOptions>;

/** Decoding runs on the image library's own threads. */
export async function drawImage(file: Uint8Array, options: ImageOptions, surface: Surface): Promise<Label> {
  const isPrintable = (size: Size): boolean => {
    const { span, lines } = spanAndLines(size, surface.nativeDirection);
    return options.rotate === undefined && span === surface.printDots && lines <= surface.maxLines;
  };
  const bilevel = !options.trim && !options.invert && readBilevelPng(file, isPrintable);
  if (bilevel) return dotForDot(bilevel, surface);

  const { image, size, isArtwork, isForDark } = await open(file, options);
  const sized = ({ width, height }: Size): Promise<Pixels> =>
    pixelsOf(image.clone().resize(width, height, { fit: "fill" }));
  const designed = isPrintable(size);
  const exact =
    designed && Object.values(size).every(Number.isInteger) && exactInk(await sized(size), surface.twoColour);
  const label = exact
    ? dotForDot(exact, surface)
    : await fitToLabel(
        size,
        options,
        surface,
        async (to) =>
          (
            await retouch(
              await sized(to),
              { ...options, twoColour: surface.twoColour },
              designed || isArtwork,
            )
          ).pixels,
      );
  if (!options.invert && !label.bitmap.dots.some(Boolean) && (await isForDark())) {
    const message =
      "The picture is white on a clear ground, so nothing would print. Set invert to print it in black.";
    throw new LabelError("validation_error", message, "invert");
  }
  return label;
}

function spanAndLines({ width, height }: Size, direction: Direction): { span: number; lines: number } {
  return direction === "across" ? { span: width, lines: height } : { span: height, lines: width };
}

function dotForDot(picture: Bitmap, surface: Surface): Label {
  const direction = surface.nativeDirection;
  const scale = scaleOf(surface, direction);
  const { lines } = spanAndLines(picture, direction);
  return onLabel(enlarge(picture, scale.width, scale.height), lines, direction, 0, surface);
}

/** Turns and scales a picture of `size` dots to the medium. `draw` makes it at the size that comes of that. */
export async function fitToLabel(
  size: Size,
  options: ImageOptions,
  surface: Surface,
  draw: (size: Size) => Promise<Pixels>,
): Promise<Label> {
  const direction = options.rotate === undefined ? bestDirection(size, surface) : surface.direction;
  const fitted = fit(size, direction, surface);
  const needed = spanAndLines(fitted, direction).lines;
  linesFor(needed, surface);
  const scale = scaleOf(surface, direction);
  const pixels = await draw({ width: fitted.width * scale.width, height: fitted.height * scale.height });
  const { threshold, dither } = options;
  const inked = toInk(pixels, { threshold: threshold / 100, dither, twoColour: surface.twoColour });
  if (!inked.dots.some(Boolean) && pixels.rgb.some((value) => value < NEARLY_WHITE)) {
    const message =
      "The picture is so light that nothing would print. Make it darker with the threshold, dither it as a photograph, or invert it.";
    throw new LabelError("validation_error", message, "threshold");
  }
  return onLabel(inked, needed, direction, 0.5, surface);
}

async function open(
  given: Uint8Array,
  { rotate = 0, trim, invert = false }: ImageOptions,
): Promise<{ image: Sharp; size: Size; isArtwork: boolean; isForDark(): Promise<boolean> }> {
  const { bytes: file, width: ownWidth, isVector } = await inPlainFormat(given);
  const { default: sharp } = await import("sharp");
  const { autoOrient, hasAlpha, bitsPerSample } = await sharp(file, { limitInputPixels: false })
    .metadata()
    .catch(damaged);
  const { width, height } = autoOrient;
  checkPixels(autoOrient);
  const isArtwork = Boolean(isVector) || bitsPerSample === 1;
  const own = (side: number): number => (side * (ownWidth ?? width)) / width;
  const load = (bytes: Uint8Array): Sharp =>
    sharp(bytes, { limitInputPixels: MAX_IMAGE_PIXELS, autoOrient: true, failOn: "error" }).timeout({
      seconds: DECODE_SECONDS,
    });
  const isForDark = async (): Promise<boolean> => hasAlpha && isLightOnClear(load(file));
  const background = invert && (await isForDark()) ? "black" : "white";
  const image = load(file).rotate(rotate).flatten({ background }).toColourspace("srgb").negate(invert);
  const size =
    rotate % 180 ? { width: own(height), height: own(width) } : { width: own(width), height: own(height) };
  if (!trim || Math.min(width, height) < 3) return { image, size, isArtwork, isForDark };

  // The library trims before it flattens or turns, so that takes a second pass.
  const flat = await image.png({ compressionLevel: 1 }).toBuffer().catch(damaged);
  const { data, info } = await load(flat)
    .trim({ background: "white", threshold: 20, lineArt: true })
    .png({ compressionLevel: 1 })
    .toBuffer({ resolveWithObject: true })
    .catch(damaged);
  return {
    image: load(data),
    size: { width: own(info.width), height: own(info.height) },
    isArtwork,
    isForDark,
  };
}

/** Whether it is a light drawing on a clear ground, which is meant to be seen against something dark. */
async function isLightOnClear(image: Sharp): Promise<boolean> {
  const small = image.resize(256, 256, { fit: "inside" }).toColourspace("srgb").ensureAlpha();
  const data = await small.raw({ depth: "uchar" }).toBuffer().catch(damaged);
  let [balance, isClear] = [0, false];
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3] ?? 0;
    balance += alpha * ((data[at + 1] ?? 0) - 128);
    isClear ||= alpha < 128;
  }
  return isClear && balance > 0;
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
  if (size.width === picture.width && size.height === picture.height)
    return { bitmap: picture, direction, feedScale: surface.feedScale };
  const bitmap = blankBitmap(size.width, size.height);
  const spare = (whole: number, part: number): number => Math.floor((whole - part) * share);
  paste(bitmap, picture, spare(size.width, picture.width), spare(size.height, picture.height));
  return { bitmap, direction, feedScale: surface.feedScale };
}
