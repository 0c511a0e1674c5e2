import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Size } from "../../surface";
import { around, type Box } from "../box";

export interface Code {
  text: string;
  format: string;
  box: Box;
}

async function loadReader(): Promise<typeof import("zxing-wasm/reader")> {
  const reader = await import("zxing-wasm/reader");
  // Left to itself, the library would download this file.
  const wasm = readFileSync(createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"));
  reader.prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(wasm).buffer } });
  return reader;
}

let loaded: ReturnType<typeof loadReader> | undefined;

/** The codes in a picture of one byte a pixel. */
export async function scan(light: Uint8Array, { width, height }: Size): Promise<Code[]> {
  const { readBarcodes } = await (loaded ??= loadReader());
  const pgm = Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), light]);
  return (await readBarcodes(pgm, { tryHarder: true, tryInvert: false })).map(
    ({ text, format, position }) => ({
      text,
      format,
      box: around(Object.values(position).map(({ x, y }) => ({ left: x, top: y, width: 1, height: 1 }))),
    }),
  );
}
