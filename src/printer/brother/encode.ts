import type { Label } from "@/bitmap/bitmap";
import type { CutOptions, Nudge } from "../driver";
import type { Capability } from "./model-table";
import type { BrotherMedium, BrotherModel } from "./models";
import { nudged } from "./nudge";
import { packLine } from "./packbits";
import {
  Check,
  Command,
  CommandMode,
  Compression,
  Expanded,
  MediaType,
  Mode,
  PageIndex,
  Plane,
  StatusPush,
} from "./protocol";
import { type Raster, toRaster } from "./raster";

/** A line's command and length take three bytes, and packing adds one at most. */
const LINE_OVERHEAD = 4;

export interface JobSettings {
  model: BrotherModel;
  medium: BrotherMedium;
  cut: CutOptions;
  nudge?: Nudge;
  /** QL lines are packed only for the network, as Brother's driver does. P-touch lines always are. */
  network: boolean;
  /** The media type from the printer's status, where it gave one. */
  reportedMediaType?: number;
}

export interface PagePosition {
  first: boolean;
  last: boolean;
}

export interface EncodedPage {
  bytes: Uint8Array;
  packed: boolean;
  /** On the slow side of what it should take to print, feed and cut. */
  printMs: number;
}

/** Cautious figures: the hub uses them only to wait long enough. */
const MM_A_SECOND = { QL: 50, PT: 20, twoColour: 20 };
const FEED_AND_CUT_MS = { QL: 1_000, PT: 2_000 };

/** Flushes whatever the printer half received, and ends a job that was left open. */
export function encodeReset(invalidateBytes: number): Uint8Array {
  return Buffer.concat([new Uint8Array(invalidateBytes), Uint8Array.from(Command.initialise)]);
}

/** One page of a job. The first brings the job's opening with it, and the last its close. */
export function encodePage(label: Label, settings: JobSettings, position: PagePosition): EncodedPage {
  const { model, medium } = settings;
  const highResolution = label.feedScale === 2;
  if (highResolution && !medium.highResolution) {
    throw new RangeError(`The ${model.id} has no high resolution on ${medium.name}`);
  }
  const raster = nudged(toRaster(label, model, medium), settings, label.feedScale);
  const mayPack = model.can.includes("packBits") && (model.series === "PT" || settings.network);
  const packed = mayPack ? encodeLines(raster, model, packLine) : null;
  const lines = packed ?? encodeLines(raster, model, null) ?? new Uint8Array();

  const onlyWith = (capability: Capability, ...bytes: number[]): number[] =>
    model.can.includes(capability) ? bytes : [];
  // Some P-touch models cut right through despite the half-cut bit while auto cut is on.
  const halfCut = settings.cut.halfCut && model.halfCut;
  const autoCut = settings.cut.autoCut && !(halfCut && !(position.first && position.last));
  const endsAsLast = position.last || model.can.includes("lastPagesOnly");
  const chained = settings.cut.chain || (endsAsLast && !position.last);
  const expanded =
    (medium.twoColour ? Expanded.twoColour : 0) |
    (halfCut ? Expanded.halfCut : 0) |
    (chained ? 0 : Expanded.cutAtEnd) |
    (highResolution ? Expanded.highResolution : 0);

  const header = [
    ...onlyWith("modeSwitch", ...Command.switchMode, CommandMode.raster),
    // Brother's own driver turns pushed status off, and that holds until the printer is switched off.
    ...onlyWith("statusPush", ...Command.statusPush, StatusPush.on),
    ...Command.printInformation,
    ...mediaCheck(settings, highResolution),
    medium.widthCode,
    medium.lengthCode,
    ...littleEndian(raster.lines, 4),
    pageIndex(model, { ...position, last: endsAsLast }),
    0,
    ...onlyWith("autoCut", ...Command.variousMode, autoCut ? Mode.autoCut : 0),
    ...(autoCut ? onlyWith("cutEach", ...Command.cutEach, settings.cut.every ?? 1) : []),
    ...onlyWith("expandedMode", ...Command.expandedMode, expanded),
    ...Command.margin,
    ...littleEndian(medium.marginDots * label.feedScale, 2),
    ...onlyWith(
      "compressionCommand",
      ...Command.compression,
      packed ? Compression.packBits : Compression.none,
    ),
  ];
  const trailer = position.last
    ? [...Command.printLast, ...onlyWith("modeReset", ...Command.switchMode, CommandMode.default)]
    : Command[endsAsLast ? "printLast" : "print"];
  const opening = position.first ? [encodeReset(model.invalidate)] : [];
  // High resolution has twice the lines at half the speed, so a line takes as long as any other.
  const mm = ((raster.lines + 2 * medium.marginDots) * 25.4) / model.dpi;
  const speed = MM_A_SECOND[medium.twoColour ? "twoColour" : model.series];
  return {
    bytes: Buffer.concat([...opening, Uint8Array.from(header), lines, Uint8Array.from(trailer)]),
    packed: packed !== null,
    printMs: FEED_AND_CUT_MS[model.series] + (1000 * mm) / speed,
  };
}

export function pageIndex(model: BrotherModel, { first, last }: PagePosition): number {
  if (last && model.can.includes("lastPageIndex")) return PageIndex.last;
  return first ? PageIndex.first : PageIndex.other;
}

/** Which media fields the printer is to check, and the media type to check against. */
function mediaCheck({ medium, reportedMediaType }: JobSettings, highResolution: boolean): [number, number] {
  const width = Check.recovery | Check.width;
  if (medium.kind === "roll") {
    return medium.form === "continuous"
      ? [width | Check.type, MediaType.continuous]
      : [width | Check.type | Check.length, MediaType.dieCut];
  }
  if (highResolution) return [width | Check.type, MediaType.laminatedHighResolution];
  if (medium.kind !== "tze" && reportedMediaType) return [width | Check.type, reportedMediaType];
  return [width, MediaType.none];
}

/** Null where a line cannot be packed. */
function encodeLines(raster: Raster, model: BrotherModel, pack: typeof packLine | null): Uint8Array | null {
  const planes: [Uint8Array, (length: number) => number[]][] = raster.red
    ? [
        [raster.black, (length) => [...Command.colourLine, Plane.black, length]],
        [raster.red, (length) => [...Command.colourLine, Plane.red, length]],
      ]
    : model.series === "QL"
      ? [[raster.black, (length) => [...Command.qlLine, 0, length]]]
      : [[raster.black, (length) => [...Command.ptLine, ...littleEndian(length, 2)]]];

  const { bytesPerLine } = model;
  const bytes = new Uint8Array(raster.lines * planes.length * (bytesPerLine + LINE_OVERHEAD));
  // Lines come in few lengths, so each prefix is made once.
  const known = planes.map(([plane, prefix]) => ({ plane, prefix, made: new Map<number, number[]>() }));
  let end = 0;
  for (let start = 0, before = 0; start < raster.black.length; start += bytesPerLine) {
    // Bars, rules and blank space are runs of one line, which is packed only once.
    const length = end - before;
    before = end;
    if (pack && start > 0 && known.every(({ plane }) => repeats(plane, start, bytesPerLine))) {
      bytes.copyWithin(end, end - length, end);
      end += length;
      continue;
    }
    for (const { plane, prefix, made } of known) {
      const line = plane.subarray(start, start + bytesPerLine);
      // QL printers are known to take the blank-line command only late in a page, so they get none.
      if (pack && model.series === "PT" && line.every((byte) => byte === 0)) {
        for (const byte of Command.blankLine) bytes[end++] = byte;
        continue;
      }
      const data = pack ? pack(line) : line;
      if (!data) return null;
      const opening = made.get(data.length) ?? prefix(data.length);
      made.set(data.length, opening);
      for (const byte of opening) bytes[end++] = byte;
      bytes.set(data, end);
      end += data.length;
    }
  }
  return bytes.subarray(0, end);
}

function repeats(plane: Uint8Array, start: number, length: number): boolean {
  for (let at = start; at < start + length; at++) if (plane[at] !== plane[at - length]) return false;
  return true;
}

function littleEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, index) => (value >> (8 * index)) & 0xff);
}
