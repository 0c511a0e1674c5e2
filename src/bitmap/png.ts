import { promisify } from "node:util";
import { crc32, deflate } from "node:zlib";
import { type Bitmap, Ink } from "./bitmap";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
/** Eight bits a channel, RGB, deflated, filtered by line, not interlaced. */
const RGB = [8, 2, 0, 0, 0];

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...parts: Buffer[]): Buffer[] {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return [word(body.length - type.length), body, word(crc32(body))];
}

/** The image library would do this too, but takes 10 MB that a hub which prints no picture can do without. */
export async function toPng({ width, height, dots }: Bitmap): Promise<Buffer> {
  const lines = Buffer.alloc(height * (1 + width * 3), 255);
  const { none, black } = Ink;
  for (let y = 0, i = 0, at = 0; y < height; y++) {
    // A line starts with its filter, which is none.
    lines[at++] = 0;
    for (let x = 0; x < width; x++, i++, at += 3) {
      if (dots[i] === none) continue;
      if (dots[i] === black) lines[at] = 0;
      lines[at + 1] = lines[at + 2] = 0;
    }
  }
  return Buffer.concat([
    SIGNATURE,
    ...chunk("IHDR", word(width), word(height), Buffer.from(RGB)),
    ...chunk("IDAT", await promisify(deflate)(lines, { level: 3, chunkSize: 256 * 1024 })),
    ...chunk("IEND"),
  ]);
}
