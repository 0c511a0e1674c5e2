import sharp, { type Sharp } from "sharp";
import { bmpAsPng } from "./bmp";
import { MAX_IMAGE_PIXELS, type Picture, type PictureQuestion } from "./messages";

/** An SVG is drawn no coarser than the widest print head, within a size that is quick to draw. */
const SVG = { dpi: 300, shortSide: 1300, pixels: 16_000_000 };
const LIMITS = { limitInputPixels: false, failOn: "error" } as const;

const asPng = (image: Sharp): Promise<Buffer> => image.png({ compressionLevel: 1 }).toBuffer();

/** From a buffer it has no folder, and so the library loads nothing but `data:` URLs. */
async function drawSvg(file: Uint8Array, fonts: string[]): Promise<Picture> {
  // Setting text in a font is the library's only way to add one, and the machine may have none.
  for (const fontfile of fonts) await sharp({ text: { text: "a", fontfile } }).toBuffer();
  const { width, height } = await sharp(file, { ...LIMITS, density: SVG.dpi }).metadata();
  const most = Math.sqrt(SVG.pixels / (width * height));
  const zoom = Math.min(most, Math.max(1, SVG.shortSide / Math.min(width, height)));
  const [wide, high] = [width, height].map((side) => Math.max(1, Math.round(side * zoom)));
  const image = sharp(file, { ...LIMITS, density: SVG.dpi }).resize(wide, high, { fit: "fill" });
  return { width, height, pages: 1, png: await asPng(image) };
}

async function decodeHeic(file: Uint8Array): Promise<Picture> {
  const { default: heic } = await import("heic-decode");
  const { width, height, data } = await heic({ buffer: file });
  const image = sharp(data, { raw: { width, height, channels: 4 } });
  return { width, height, pages: 1, png: await asPng(image) };
}

export async function pictureOf(file: Uint8Array, { format, fonts }: PictureQuestion): Promise<Picture> {
  if (format === "svg") return drawSvg(file, fonts);
  if (format === "heic") return decodeHeic(file);
  const image = sharp(format === "bmp" ? await bmpAsPng(file) : file, { ...LIMITS, autoOrient: true });
  const { autoOrient: size, pages = 1 } = await image.metadata();
  if (size.width * size.height > MAX_IMAGE_PIXELS) return { ...size, pages };
  return { ...size, pages: format === "tiff" ? pages : 1, png: await asPng(image) };
}
