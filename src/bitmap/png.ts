import { type Bitmap, Ink } from "./bitmap";

export async function toPng({ width, height, dots }: Bitmap): Promise<Buffer> {
  const { default: sharp } = await import("sharp");
  const rgb = Buffer.alloc(dots.length * 3, 255);
  for (let i = 0; i < dots.length; i++) {
    if (dots[i] === Ink.none) continue;
    if (dots[i] === Ink.black) rgb[i * 3] = 0;
    rgb[i * 3 + 1] = 0;
    rgb[i * 3 + 2] = 0;
  }
  return sharp(rgb, { raw: { width, height, channels: 3 } })
    .png({ compressionLevel: 3 })
    .toBuffer();
}
