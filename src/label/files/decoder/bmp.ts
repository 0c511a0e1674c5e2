import { decode } from "bmp-ts";

const AT = { pixels: 10, headerSize: 14, height: 22, depth: 28, compression: 30, masks: 54 };
const PLAIN_HEADER_SIZE = 40;
const USUAL_MASKS: Record<number, number[]> = { 16: [0x7c00, 0x03e0, 0x001f], 32: [0xff0000, 0xff00, 0xff] };

export async function bmpAsPng(file: Uint8Array): Promise<Uint8Array> {
  const bytes = Buffer.from(file);
  // Without compression the colour masks of a long header mean nothing, but the library goes by them.
  if (bytes.readUInt32LE(AT.headerSize) > PLAIN_HEADER_SIZE && bytes.readUInt32LE(AT.compression) === 0) {
    USUAL_MASKS[bytes.readUInt16LE(AT.depth)]?.forEach((mask, at) =>
      bytes.writeUInt32LE(mask, AT.masks + 4 * at),
    );
  }
  const { data, width, height, bitPP } = decode(bytes, { toRGBA: true });
  // The library drops the fourth byte there, which is where a Mac keeps transparency.
  if (bitPP === 32 && bytes.readUInt32LE(AT.compression) === 0) {
    const [start, isBottomUp] = [bytes.readUInt32LE(AT.pixels), bytes.readInt32LE(AT.height) > 0];
    for (let y = 0; y < height; y++) {
      const row = start + 4 * width * (isBottomUp ? height - 1 - y : y);
      for (let x = 0; x < width; x++) data[4 * (y * width + x) + 3] = bytes[row + 4 * x + 3] ?? 0;
    }
  }
  const { default: sharp } = await import("sharp");
  const image = sharp(data, { raw: { width, height, channels: 4 } });
  // Most programs leave the fourth byte at zero, and mean an opaque picture.
  let hasAlpha = false;
  for (let i = 3; bitPP >= 16 && !hasAlpha && i < data.length; i += 4) hasAlpha = data[i] !== 0;
  return (hasAlpha ? image : image.removeAlpha()).png({ compressionLevel: 1 }).toBuffer();
}
