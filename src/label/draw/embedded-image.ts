import type { Sharp } from "sharp";
import { type Bitmap, blankBitmap } from "@/bitmap/bitmap";
import { type Pixels, toInk } from "../files/ink";
import { LabelError } from "../label-error";
import { loadSharp } from "../load-sharp";
import type { Size } from "../surface";
import type { ElementOf } from "../template/elements";
import type { Slant } from "./slant";
import { type TooLight, tooLightIn } from "./too-light";

/** Far below the limit for an upload, since a template has many and is drawn at every keystroke. */
const MAX_PIXELS = 4_000_000;
const DECODE_SECONDS = 10;

function damaged(): never {
  throw new LabelError("validation_error", "The image is damaged or cut short.");
}

async function pixelsOf(image: Sharp): Promise<Pixels> {
  const { data, info } = await image
    .timeout({ seconds: DECODE_SECONDS })
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true })
    .catch(damaged);
  return { width: info.width, height: info.height, rgb: data };
}

/** The image as large as it goes into the box, and then turned by `slant`. Transparent parts take no ink. */
export async function drawEmbeddedImage(
  element: ElementOf<"image">,
  box: Size,
  scale: Size,
  slant?: Slant,
): Promise<{ bitmap: Bitmap; tooLight?: TooLight | null }> {
  const file = Buffer.from(element.image.slice(element.image.indexOf(",") + 1), "base64");
  // The decoder goes by the bytes, and also knows formats such as SVG, which can reach other files.
  if (!/^(\x89PNG|\xff\xd8\xff)/.test(file.toString("latin1", 0, 4)))
    throw new LabelError("validation_error", "The image is not a PNG or JPEG.");
  const sharp = await loadSharp();
  const own = (await sharp(file, { limitInputPixels: false }).metadata().catch(damaged)).autoOrient;
  if (own.width * own.height > MAX_PIXELS) {
    const message = `The image has ${own.width} × ${own.height} pixels. In a template the limit is 4 megapixels.`;
    throw new LabelError("limit_exceeded", message);
  }
  const factor = Math.min(box.width / own.width, box.height / own.height);
  const [width, height] = [Math.round(own.width * factor), Math.round(own.height * factor)];
  if (width === 0 || height === 0) return { bitmap: blankBitmap(0, 0) };
  const pixels = await pixelsOf(
    sharp(file, { limitInputPixels: MAX_PIXELS, autoOrient: true, failOn: "error" })
      .flatten({ background: "white" })
      .toColourspace("srgb")
      .resize(width * scale.width, height * scale.height, { fit: "fill" }),
  );
  const ink = { threshold: element.threshold / 100, dither: element.dither, twoColour: false };
  const bitmap = toInk(pixels, ink);
  const blur = Math.ceil(2 * Math.max(1.5, factor) * Math.max(scale.width, scale.height));
  const tooLight =
    (element.dither ? null : tooLightIn(pixels, bitmap, blur)) ??
    (bitmap.dots.some(Boolean) ? null : ({ threshold: null, blank: true } as const));
  if (!slant) return { bitmap, tooLight };

  // Its shades are turned, since a pattern of dots would turn into stripes.
  const from = ({ rgb, ...size }: Pixels): Sharp => sharp(rgb, { raw: { ...size, channels: 3 } });
  const turned = await pixelsOf(from(pixels).rotate(slant.degrees, { background: "white" }));
  const fitted = (side: keyof Size): number => Math.min(turned[side], slant.box[side]) * slant.scale[side];
  const stretched = await pixelsOf(from(turned).resize(fitted("width"), fitted("height"), { fit: "fill" }));
  return { bitmap: toInk(stretched, ink), tooLight };
}
