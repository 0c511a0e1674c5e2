import { dependencyFile } from "@/package/files";
import { INTER } from "../fonts/fonts";
import { LabelError } from "../label-error";
import type { Size } from "../surface";
import { askDecoder } from "./decoder/ask";
import { ANSWERS, MAX_IMAGE_PIXELS, type PictureQuestion } from "./decoder/messages";

/** These are read in the hub's own process. */
const PLAIN = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP)/s;
/** These are read in the decoder's, under its limits. */
const SIGNATURES: [PictureQuestion["format"], RegExp][] = [
  ["bmp", /^BM.{12}[\x28\x34\x38\x6c\x7c]\0\0\0.{8}/s],
  ["tiff", /^(II[*+]\0|MM\0[*+])/],
  ["avif", /^.{4}ftyp(.{4}){0,6}avi[fs]/s],
  ["heic", /^.{4}ftyp(hei[cx]|hev[cx]|m[is]f1)/s],
  ["svg", /^(\xef\xbb\xbf)?\s*(<svg[\s>]|<[?!].*<svg[\s>])/s],
];
const BMP_AT = { width: 18, height: 22 };
/** Room for what editors write ahead of an SVG's first element. */
const START_BYTES = 4096;

const startOf = (file: Uint8Array): string => Buffer.from(file.subarray(0, START_BYTES)).toString("latin1");

function formatOf(file: Uint8Array): PictureQuestion["format"] | "plain" | undefined {
  const start = startOf(file);
  if (/^\s*<(!doctype )?html/i.test(start)) return undefined;
  return PLAIN.test(start) ? "plain" : SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

export const isImage = (file: Uint8Array): boolean => formatOf(file) !== undefined;

export function checkPixels({ width, height }: Size): void {
  if (width * height > MAX_IMAGE_PIXELS) {
    const message = `The image has ${width} × ${height} pixels. The limit is 64 megapixels.`;
    throw new LabelError("limit_exceeded", message, "file");
  }
}

/** The picture in a format that is safe to read here. `width` is its own, where an SVG has been drawn finer. */
export async function inPlainFormat(
  file: Uint8Array,
): Promise<{ bytes: Uint8Array; width?: number; isVector?: boolean }> {
  const format = formatOf(file);
  if (format === "plain") return { bytes: file };
  if (!format) {
    const message = "The file is not a PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF, HEIC or SVG image, or a PDF.";
    throw new LabelError("validation_error", message, "file");
  }
  if (format === "bmp") {
    const header = new DataView(file.buffer, file.byteOffset);
    const [width, height] = [header.getInt32(BMP_AT.width, true), header.getInt32(BMP_AT.height, true)];
    checkPixels({ width, height: Math.abs(height) });
  }
  const fonts = Object.values(INTER).map((font) => dependencyFile(font));
  const { png, pages, ...size } = await askDecoder(file, { ask: "picture", format, fonts }, ANSWERS.picture);
  if (pages > 1) {
    const message = `The TIFF has ${pages} pages, and only one would print. Save it as a PDF.`;
    throw new LabelError("validation_error", message, "file");
  }
  if (!png) checkPixels(size);
  return { bytes: png ?? new Uint8Array(), width: size.width, isVector: format === "svg" };
}
