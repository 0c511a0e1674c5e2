import type { Sharp } from "sharp";
import { z } from "zod";
import { type Bitmap, blankBitmap, type Direction, enlarge, type Label, paste } from "@/bitmap/bitmap";
import { LabelError } from "../label-error";
import { loadSharp } from "../load-sharp";
import { linesFor, scaleOf, type Size, sizeOf, type Surface } from "../surface";
import { readBilevelPng } from "./bilevel-png";
import { cropBox, cropPixels, percentagesIn } from "./crop";
import { MAX_IMAGE_PIXELS } from "./decoder/messages";
import { checkPixels, inPlainFormat } from "./formats";
import { exactInk, type Pixels, toInk } from "./ink";
import { type Placing, placingOf } from "./placing";
import { retouch } from "./tone";

const DECODE_SECONDS = 30;
const NEARLY_WHITE = 240;

const cropOption = z
  .string()
  .max(100)
  .refine(
    (text) => text === "auto" || text === "none" || percentagesIn(text) !== null,
    "must be auto, none, or left,top,width,height in percent of the page, such as 0,0,50,50",
  )
  .describe(
    "`auto` (the default) finds the labels on an office page of a PDF, and `none` does not. " +
      "Or a box: `left,top,width,height` in percent of the page or image, before it is turned.",
  );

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
    .describe("Cut white margins off. Left out, only PDF pages that the roll cannot hold are trimmed."),
  crop: cropOption.optional(),
  scale: z
    .union(
      [z.enum(["auto", "fit"]), z.number().min(1).max(1000)],
      "must be auto, fit, or a percentage from 1 to 1000",
    )
    .optional()
    .describe(
      "`auto` (the default) keeps the size of a PDF page that the roll can hold, and `fit` fills the roll. " +
        "Or a percentage of the page's size; of an image, 100 is a dot for each pixel.",
    ),
});

export type ImageOptions = z.infer<typeof imageOptions>;

/** Decoding runs on the image library's own threads. */
export async function drawImage(
  file: Uint8Array,
  options: ImageOptions,
  surface: Surface,
): Promise<Label & { inverted?: boolean }> {
  const isPrintable = (size: Size): boolean => {
    const { span, lines } = spanAndLines(size, surface.nativeDirection);
    const asItIs =
      options.rotate === undefined && (typeof options.scale !== "number" || options.scale === 100);
    return asItIs && span === surface.printDots && lines <= surface.maxLines;
  };
  const bilevel =
    !options.trim &&
    !options.invert &&
    !cropBox(options, { width: 1, height: 1 }) &&
    readBilevelPng(file, isPrintable);
  if (bilevel) return dotForDot(bilevel, surface);

  const { image, size, isArtwork, isForDark } = await openImage(file, options);
  const sized = ({ width, height }: Size): Promise<Pixels> =>
    pixelsOf(image.clone().resize(width, height, { fit: "fill" }));
  const own = isPrintable(size) ? await sized(size) : null;
  const exact = own && exactInk(own, surface.twoColour);
  let inverted = false;
  async function draw(to: Size): Promise<Pixels> {
    const tone = { ...options, twoColour: surface.twoColour };
    const pixels = own?.width === to.width && own.height === to.height ? own : await sized(to);
    const retouched = await retouch(pixels, tone, isArtwork || own !== null);
    inverted = retouched.inverted;
    return retouched.pixels;
  }
  const label = exact
    ? dotForDot(exact, surface)
    : await fitToLabel(size, placingOf(size, options, surface), options, surface, draw);
  if (!options.invert && !label.bitmap.dots.some(Boolean) && (await isForDark())) {
    const message =
      "The picture is white on a clear ground, so nothing would print. Set invert to print it in black.";
    throw new LabelError("validation_error", message, "invert");
  }
  return inverted ? { ...label, inverted } : label;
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
  { direction, scale: factor }: Placing,
  options: ImageOptions,
  surface: Surface,
  draw: (size: Size) => Promise<Pixels>,
): Promise<Label> {
  const fitted = {
    width: Math.max(1, Math.round(size.width * factor)),
    height: Math.max(1, Math.round(size.height * factor)),
  };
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

export async function openImage(
  given: Uint8Array,
  { rotate = 0, trim, crop, invert = false }: ImageOptions,
): Promise<{ image: Sharp; size: Size; isArtwork: boolean; isForDark(): Promise<boolean> }> {
  const { bytes: file, width: ownWidth, isVector } = await inPlainFormat(given);
  const sharp = await loadSharp();
  const { autoOrient, hasAlpha, bitsPerSample } = await sharp(file, { limitInputPixels: false })
    .metadata()
    .catch(damaged);
  const { width, height } = autoOrient;
  checkPixels(autoOrient);
  const isArtwork = Boolean(isVector) || bitsPerSample === 1;
  const zoom = width / (ownWidth ?? width);
  const own = (size: Size): Size => ({
    width: Math.max(1, Math.round(size.width / zoom)),
    height: Math.max(1, Math.round(size.height / zoom)),
  });
  const load = (bytes: Uint8Array): Sharp =>
    sharp(bytes, { limitInputPixels: MAX_IMAGE_PIXELS, autoOrient: true, failOn: "error" }).timeout({
      seconds: DECODE_SECONDS,
    });
  const isForDark = async (): Promise<boolean> => hasAlpha && isLightOnClear(load(file));
  const background = invert && (await isForDark()) ? "black" : "white";
  const image = load(file).rotate(rotate).flatten({ background }).toColourspace("srgb").negate(invert);
  const whole = rotate % 180 ? { width: height, height: width } : { width, height };
  const kept = cropPixels({ crop, rotate }, whole);
  if (kept) image.extract(kept);
  const size = kept ?? whole;
  if (!trim || Math.min(size.width, size.height) < 3) return { image, size: own(size), isArtwork, isForDark };

  // The library trims before it flattens or turns, so that takes a second pass.
  const flat = await image.png({ compressionLevel: 1 }).toBuffer().catch(damaged);
  const { data, info } = await load(flat)
    .trim({ background: "white", threshold: 20, lineArt: true })
    .png({ compressionLevel: 1 })
    .toBuffer({ resolveWithObject: true })
    .catch(damaged);
  return { image: load(data), size: own(info), isArtwork, isForDark };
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
