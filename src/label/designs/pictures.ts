import { createCanvas } from "@napi-rs/canvas";
import { toPng } from "@/bitmap/png";
import { MAX_IMAGE_PIXELS } from "../files/decoder/messages";
import { inPlainFormat } from "../files/formats";
import { loadSharp } from "../load-sharp";
import { dotsOf, type Size, type Surface } from "../surface";
import type { ElementOf } from "../template/elements";
import { bottomOf, type Box, rightOf, roundedBox } from "./box";
import type { Outline, PictureObject, Placed } from "./design";
import type { Stage } from "./stage";

type Image = ElementOf<"image">;

const MAX_PIXELS = 3_500_000;
const DECODE_SECONDS = 10;
const SHARE = { left: 0, center: 0.5, right: 1 };

const asUrl = (png: Buffer): string => `data:image/png;base64,${png.toString("base64")}`;

/** The dots of a box, as far as a template's image may have so many. */
function pixelsOf(box: Box, surface: Surface): Size {
  const [width, height] = [dotsOf(box.width_mm, surface), dotsOf(box.height_mm, surface)];
  const share = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
  return { width: Math.max(1, Math.round(width * share)), height: Math.max(1, Math.round(height * share)) };
}

/** As a PNG that is no finer than it prints, and no longer than `characters`. It throws if the file is no picture. */
export async function pictureElement(
  object: Placed<PictureObject>,
  surface: Surface,
  characters: number,
): Promise<Image> {
  const { crop = { left: 0, top: 0, width: 1, height: 1 }, rotation, threshold, dither, colour } = object;
  const { bytes } = await inPlainFormat(object.file);
  const sharp = await loadSharp();
  const source = sharp(bytes, { limitInputPixels: MAX_IMAGE_PIXELS, autoOrient: true }).timeout({
    seconds: DECODE_SECONDS,
  });
  const whole = (await source.metadata()).autoOrient;
  const cut = (share: number, size: number, least: number, most: number): number =>
    Math.max(least, Math.min(most, Math.round(share * size)));
  const [left, top] = [
    cut(crop.left, whole.width, 0, whole.width - 1),
    cut(crop.top, whole.height, 0, whole.height - 1),
  ];
  const own = {
    width: cut(crop.width, whole.width, 1, whole.width - left),
    height: cut(crop.height, whole.height, 1, whole.height - top),
  };

  const isSideways = rotation % 180 === 90;
  const box = { ...object.box };
  const stretches = object.stretch && rotation % 90 === 0;
  if (!stretches && rotation === 0) {
    box.width_mm = Math.min(box.width_mm, (box.height_mm * own.width) / own.height);
    box.x_mm += (object.box.width_mm - box.width_mm) * SHARE[object.align ?? "center"];
  }
  const dots = pixelsOf(box, surface);
  const room = isSideways ? { width: dots.height, height: dots.width } : dots;
  const { data, info } = await source
    .extract({ left, top, ...own })
    .flatten({ background: "white" })
    .resize({ ...room, fit: stretches ? "fill" : "inside" })
    .greyscale()
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  for (let share = 1; ; share *= 0.7) {
    const png = await sharp(data, { raw: info })
      .resize(Math.ceil(info.width * share), Math.ceil(info.height * share), { fit: "fill" })
      .negate(object.invert ?? false)
      .toColourspace("b-w")
      .png()
      .toBuffer();
    if (asUrl(png).length <= characters)
      return { type: "image", ...roundedBox(box), image: asUrl(png), threshold, dither, rotation, colour };
  }
}

export async function outlineElement(
  { box, path, filled, thickness_mm, colour }: Placed<Outline>,
  surface: Surface,
): Promise<Image> {
  const { width, height } = pixelsOf(box, surface);
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  const pen = Math.max(1.5, Math.min((thickness_mm * width) / box.width_mm, width / 2, height / 2));
  Object.assign(context, { lineWidth: pen, lineJoin: "round", lineCap: "round" });
  context.beginPath();
  if (path === "ellipse") {
    context.ellipse(
      width / 2,
      height / 2,
      Math.abs(width - pen) / 2,
      Math.abs(height - pen) / 2,
      0,
      0,
      2 * Math.PI,
    );
  } else {
    for (const [x, y] of path.points) context.lineTo(x * width, y * height);
    if (path.closed) context.closePath();
  }
  if (filled) context.fill();
  context.stroke();
  const dots = new Uint8Array(width * height);
  const { data } = context.getImageData(0, 0, width, height);
  for (let i = 0; i < dots.length; i++) dots[i] = Number((data[4 * i + 3] ?? 0) >= 128);
  return plainImage(box, await toPng({ width, height, dots }), colour);
}

function plainImage(box: Box, png: Buffer, colour: Image["colour"]): Image {
  return {
    type: "image",
    ...roundedBox(box),
    image: asUrl(png),
    threshold: 50,
    dither: false,
    rotation: 0,
    colour,
  };
}

/** The image as it prints, but blank in the hole. Null if it has no ink there. */
export async function withHole(image: Image, hole: Box, stage: Stage): Promise<Image | null> {
  const bitmap = (await stage.inkOf(image))?.bitmap;
  if (!bitmap) return null;
  const at = (mm: number, most: number): number => Math.max(0, Math.min(most, dotsOf(mm, stage.finest)));
  const [left, right] = [
    at(hole.x_mm - image.x_mm, bitmap.width),
    at(rightOf(hole) - image.x_mm, bitmap.width),
  ];
  let hadInk = false;
  for (
    let y = at(hole.y_mm - image.y_mm, bitmap.height);
    y < at(bottomOf(hole) - image.y_mm, bitmap.height);
    y++
  ) {
    const row = bitmap.dots.subarray(y * bitmap.width + left, y * bitmap.width + right);
    hadInk ||= row.some(Boolean);
    row.fill(0);
  }
  return hadInk ? plainImage(image, await toPng(bitmap), image.colour) : null;
}
