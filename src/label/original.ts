import type { Sharp } from "sharp";
import { z } from "zod";
import { type Content, drawPage } from "./document";
import { loadSharp } from "./load-sharp";
import type { Size, Surface } from "./surface";
import { readBilevelPng } from "./files/bilevel-png";
import { grown, MM, overlap, scaled } from "./files/box";
import { cropBox, turned } from "./files/crop";
import { askDecoder } from "./files/decoder/ask";
import { ANSWERS, box } from "./files/decoder/messages";
import { drawImage, type ImageOptions, openImage } from "./files/image";
import { lightnessOf } from "./files/patches";
import { marginAround, pageBoxOf } from "./files/pdf";
import { placingOf } from "./files/placing";
import { codesIn, lostCodes, type Warning } from "./files/warnings";

const SHOWN_PIXELS = 1000;
const SCANNED_PIXELS = 3000;
const WHOLE = { left: 0, top: 0, width: 100, height: 100 };

export const original = z.object({
  image: z.string().describe("The whole page or image, not turned: a PNG as a data URL."),
  box: box.describe("What the label is made of, in percent."),
});

const uncropped = (options: ImageOptions): ImageOptions => ({
  ...options,
  rotate: 0,
  crop: "none",
  trim: false,
});
const within = (image: Sharp, pixels: number): Sharp =>
  image.resize(pixels, pixels, { fit: "inside", withoutEnlargement: true });

function fileOf({ document, file }: Content): {
  document: Extract<Content["document"], { type: "image" | "pdf" }>;
  file: Uint8Array;
} {
  if (file && (document.type === "image" || document.type === "pdf")) return { document, file };
  throw new TypeError("The content is not a file");
}

/** Equal for files that are likely to have their label in the same place. */
export async function kindOf(content: Content): Promise<string> {
  const { document, file } = fileOf(content);
  if (document.type === "image") {
    const { size } = await openImage(file, uncropped(document.options));
    return `image ${size.width}x${size.height}`;
  }
  const { width, height } = await pageBoxOf(file, document.pages[0] ?? 1);
  const maker = await askDecoder(file, { ask: "maker" }, ANSWERS.text);
  return `pdf ${Math.round(width / MM)}x${Math.round(height / MM)} ${maker}`.trim();
}

/** The page that a label comes from, to choose a crop on. */
export async function originalOf(content: Content, index: number): Promise<z.infer<typeof original>> {
  const { document, file } = fileOf(content);
  const { options } = document;
  const given = cropBox({ crop: options.crop }, WHOLE);
  const url = async (image: Sharp): Promise<string> =>
    `data:image/png;base64,${(await within(image, SHOWN_PIXELS).png().toBuffer()).toString("base64")}`;
  if (document.type === "image")
    return { image: await url((await openImage(file, uncropped(options))).image), box: given ?? WHOLE };

  const page = document.pages[index] ?? 1;
  const whole = await pageBoxOf(file, page);
  const scale = SHOWN_PIXELS / Math.max(whole.width, whole.height);
  const size = { width: Math.ceil(whole.width * scale), height: Math.ceil(whole.height * scale) };
  const rgb = await askDecoder(file, { ask: "pixels", page, rotate: 0, box: whole, ...size }, ANSWERS.bytes);
  const sharp = await loadSharp();
  const { ink } = document.parts?.[index] ?? {};
  const { rotate = 0 } = options;
  const { width, height } = await pageBoxOf(file, page, rotate);
  const inked = ink && turned(scaled(marginAround(ink), 100 / width, 100 / height), (360 - rotate) % 360);
  return {
    image: await url(sharp(rgb, { raw: { ...size, channels: 3 } })),
    box: given ?? (inked && overlap(inked, WHOLE)) ?? WHOLE,
  };
}

/** Says so where a picture was taken for dark mode, since that is a guess. */
export async function toneWarnings({ document, file }: Content, surface: Surface): Promise<Warning[]> {
  if (document.type !== "image" || !file || document.options.invert !== undefined) return [];
  const { options } = document;
  if (readBilevelPng(file, () => true)) return [];
  const glance = await within((await openImage(file, options)).image, 32)
    .raw({ depth: "uchar" })
    .toBuffer();
  const isDark = glance.reduce((sum, value) => sum + value, 0) < 128 * glance.length;
  if (!isDark || !(await drawImage(file, options, surface)).inverted) return [];
  return [
    {
      code: "inverted",
      message: "The picture looks like dark mode, so light and dark are swapped. invert=false keeps it.",
    },
  ];
}

/** Compares a label with what it was made of. */
export async function codeWarnings(content: Content, index: number, surface: Surface): Promise<Warning[]> {
  const { document, file } = fileOf(content);
  const { options } = document;
  if (document.type === "pdf") {
    const [page = 1, ink] = [document.pages[index], document.parts?.[index]?.ink];
    if (!ink) return [];
    const question = {
      ask: "page_codes",
      page,
      rotate: options.rotate ?? 0,
      box: grown(ink, 3 * MM),
    } as const;
    const codes = await askDecoder(file, question, ANSWERS.codes);
    return codes.length > 0 ? lostCodes(file, codes, await drawPage(content, index, surface), page) : [];
  }
  // Programs send images of about the label's size, and their prints should not wait for a decoder.
  const isSafe = (size: Size): boolean => !options.dither && placingOf(size, options, surface).scale >= 1;
  if (readBilevelPng(file, (size) => options.scale === undefined && isSafe(size))) return [];
  const { image, size } = await openImage(file, options);
  if (isSafe(size)) return [];
  const { data, info } = await within(image, SCANNED_PIXELS)
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  return lostCodes(
    file,
    await codesIn(file, lightnessOf(data), info),
    await drawPage(content, index, surface),
  );
}
