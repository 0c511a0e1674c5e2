import { checkPixels } from "../files/formats";
import { MAX_PAGES, tooManyPages } from "../files/pdf";
import { LabelError } from "../label-error";
import type { Size } from "../surface";

// PWG raster (PWG 5102.4) and Apple's URF. They differ in their headers, and pack their lines alike.

export const PWG = {
  start: "RaS2",
  headerBytes: 1796,
  at: {
    dpi: 276,
    feedDpi: 280,
    width: 372,
    height: 376,
    colourBits: 384,
    bits: 388,
    lineBytes: 392,
    space: 400,
    pages: 452,
  },
  space: { white: 0, rgb: 1, black: 3, grey: 18, srgb: 19, adobeRgb: 20 },
} as const;
const URF = {
  start: "UNIRAST\0",
  headerBytes: 32,
  at: { bits: 0, space: 1, width: 12, height: 16, dpi: 20 },
} as const;
const URF_SPACES: readonly (number | undefined)[] = [
  PWG.space.grey,
  PWG.space.srgb,
  undefined,
  PWG.space.adobeRgb,
  PWG.space.white,
  PWG.space.rgb,
];

const RGB_SPACES: readonly unknown[] = [PWG.space.rgb, PWG.space.srgb, PWG.space.adobeRgb];
const GREY_SPACES: readonly unknown[] = [PWG.space.white, PWG.space.black, PWG.space.grey];
const REST_IS_WHITE = 128;
const MAX_SIDE = 65_535;
const DPI = { min: 50, max: 2400 };
/** Of all pages together: 200 parcel labels, or 57 pages of A4 at 300 dpi. */
const MAX_TOTAL_PIXELS = 500_000_000;

export interface RasterPage extends Size {
  dpi: number;
  feedDpi: number;
  bits: 1 | 8 | 24;
  /** Its values count ink, not light. */
  inked: boolean;
  /** Its packed lines. */
  data: Uint8Array;
}

const damaged = (why: string): LabelError => new LabelError("validation_error", `The raster ${why}.`, "file");
const cutShort = (): LabelError => damaged("is cut short");

function formatOf(file: Uint8Array): typeof PWG | typeof URF | undefined {
  const start = Buffer.from(file.subarray(0, URF.start.length)).toString("latin1");
  return [PWG, URF].find((format) => start.startsWith(format.start));
}

export const isRaster = (file: Uint8Array): boolean => formatOf(file) !== undefined;

/** Call it with each further page of a document, before that page is unpacked. */
export function checkRoomFor(page: Size, earlier: readonly Size[]): void {
  checkPixels(page);
  if (Math.max(page.width, page.height) > MAX_SIDE)
    throw new LabelError("limit_exceeded", `A side of the page is over ${MAX_SIDE} pixels.`, "file");
  if (earlier.length >= MAX_PAGES) throw tooManyPages("The document has too many pages.", "file");
  if ([...earlier, page].reduce((sum, { width, height }) => sum + width * height, 0) > MAX_TOTAL_PIXELS)
    throw new LabelError(
      "limit_exceeded",
      "The pages together are over the limit of 500 megapixels.",
      "file",
    );
}

function headerOf(header: Buffer, isPwg: boolean): Omit<RasterPage, "data"> {
  const word = (at: number): number => header.readUInt32BE(at);
  const { at } = isPwg ? PWG : URF;
  const [width, height, dpi] = [word(at.width), word(at.height), word(at.dpi)];
  const feedDpi = isPwg ? word(PWG.at.feedDpi) : dpi;
  const given = isPwg ? word(at.bits) : header[at.bits];
  const space = isPwg ? word(at.space) : URF_SPACES[header.readUInt8(at.space)];
  const bits = ([1, 8, 24] as const).find((one) => one === given);
  if (!bits || !(bits === 24 ? RGB_SPACES : GREY_SPACES).includes(space))
    throw damaged("is not black and white, 8-bit grey or 24-bit RGB");
  const wrongLine = isPwg && word(PWG.at.lineBytes) !== Math.ceil((width * bits) / 8);
  if (!width || !height || wrongLine || Math.min(dpi, feedDpi) < DPI.min || Math.max(dpi, feedDpi) > DPI.max)
    throw damaged("has a damaged page header");
  return { width, height, dpi, feedDpi, bits, inked: space === PWG.space.black };
}

const lineBytesOf = ({ width, bits }: RasterPage): number => Math.ceil((width * bits) / 8);

/** Reads the line at `at`, into `line` if one is given, and answers where it ends. This is PackBits reversed. */
function readLine(page: RasterPage, at: number, line?: Buffer): number {
  const { data } = page;
  const [length, pixel] = [lineBytesOf(page), page.bits === 24 ? 3 : 1];
  for (let filled = 0; filled < length;) {
    const code = data[at++];
    if (code === undefined) throw cutShort();
    if (code === REST_IS_WHITE) {
      line?.fill(page.inked ? 0 : 255, filled);
      break;
    }
    const repeats = code < REST_IS_WHITE;
    const size = (repeats ? code + 1 : 257 - code) * pixel;
    const end = at + (repeats ? pixel : size);
    if (end > data.length) throw cutShort();
    if (filled + size > length) throw damaged("has a line that is longer than its page is wide");
    line?.fill(data.subarray(at, end), filled, filled + size);
    filled += size;
    at = end;
  }
  return at;
}

function endOf(page: RasterPage): number {
  let at = 0;
  for (let left = page.height; left > 0; at = readLine(page, at + 1)) {
    left -= (page.data[at] ?? 0) + 1;
    if (left < 0) throw damaged("has more lines than its page is long");
  }
  return at;
}

/** Proves the whole file sound and within the limits. It unpacks nothing, so its time goes by the file's size. */
export function readRaster(given: Uint8Array): RasterPage[] {
  const [file, format] = [Buffer.from(given.buffer, given.byteOffset, given.length), formatOf(given)];
  if (!format) throw damaged("is neither PWG raster nor URF");
  const isPwg = format === PWG;
  const pages: RasterPage[] = [];
  for (let at = format.start.length + (isPwg ? 0 : 4); at < file.length || pages.length === 0;) {
    const header = file.subarray(at, (at += format.headerBytes));
    if (at > file.length) throw cutShort();
    const page = { ...headerOf(header, isPwg), data: file.subarray(at) };
    checkRoomFor(page, pages);
    pages.push({ ...page, data: file.subarray(at, (at += endOf(page))) });
  }
  // A writer that does not know the count leaves it 0 or -1.
  if (pages.length < file.readInt32BE(format.start.length + (isPwg ? PWG.at.pages : 0))) throw cutShort();
  return pages;
}

/** Each line in turn, with 0 for black. A line is valid until the next is asked for. */
export function* linesOf(page: RasterPage): Generator<Buffer> {
  const line = Buffer.alloc(lineBytesOf(page));
  for (let at = 0; at < page.data.length;) {
    const count = (page.data[at] ?? 0) + 1;
    at = readLine(page, at + 1, line);
    if (page.inked) for (let i = 0; i < line.length; i++) line[i] = ~(line[i] ?? 0);
    for (let repeat = 0; repeat < count; repeat++) yield line;
  }
}
