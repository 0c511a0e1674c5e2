import { type Bitmap, blankBitmap } from "@/bitmap/bitmap";
import { toInk } from "../files/ink";
import { LabelError } from "../label-error";
import type { Size } from "../surface";
import type { ElementOf } from "../template/elements";

/** Far below the limit for an upload, since a template has many and is drawn at every keystroke. */
const MAX_PIXELS = 4_000_000;
const DECODE_SECONDS = 10;

function damaged(): never {
  throw new LabelError("validation_error", "The image is damaged or cut short.");
}

/** The image as large as it goes into the box. Transparent parts take no ink. */
export async function drawEmbeddedImage(
  element: ElementOf<"image">,
  box: Size,
  scale: Size,
): Promise<Bitmap> {
  const file = Buffer.from(element.image.slice(element.image.indexOf(",") + 1), "base64");
  // The decoder goes by the bytes, and also knows formats such as SVG, which can reach other files.
  if (!/^(\x89PNG|\xff\xd8\xff)/.test(file.toString("latin1", 0, 4)))
    throw new LabelError("validation_error", "The image is not a PNG or JPEG.");
  const { default: sharp } = await import("sharp");
  const own = (await sharp(file, { limitInputPixels: false }).metadata().catch(damaged)).autoOrient;
  if (own.width * own.height > MAX_PIXELS) {
    const message = `The image has ${own.width} × ${own.height} pixels. In a template the limit is 4 megapixels.`;
    throw new LabelError("limit_exceeded", message);
  }
  const factor = Math.min(box.width / own.width, box.height / own.height);
  const [width, height] = [Math.round(own.width * factor), Math.round(own.height * factor)];
  if (width === 0 || height === 0) return blankBitmap(0, 0);
  const { data, info } = await sharp(file, {
    limitInputPixels: MAX_PIXELS,
    autoOrient: true,
    failOn: "error",
  })
    .timeout({ seconds: DECODE_SECONDS })
    .flatten({ background: "white" })
    .toColourspace("srgb")
    .resize(width * scale.width, height * scale.height, { fit: "fill" })
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true })
    .catch(damaged);
  return toInk(
    { width: info.width, height: info.height, rgb: data },
    { threshold: element.threshold / 100, dither: element.dither, twoColour: false },
  );
}
