import { decode } from "bmp-ts";

const AT = { headerSize: 14, depth: 28, compression: 30, masks: 54 };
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
  const { default: sharp } = await import("sharp");
  const image = sharp(data, { raw: { width, height, channels: 4 } });
  // Most programs leave the fourth byte at zero, and mean an opaque picture.
  let hasAlpha = false;
  for (let i = 3; bitPP >= 16 && !hasAlpha && i < data.length; i += 4) hasAlpha = data[i] !== 0;
  return (hasAlpha ? image : image.removeAlpha()).png({ compressionLevel: 1 }).toBuffer();
}
