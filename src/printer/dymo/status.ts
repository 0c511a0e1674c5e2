import type { Fault } from "../faults";
import type { DymoMedium, DymoModel } from "./models";
import { BLOCK, HEAD_TOO_HOT, LabelBit, Roll, State, TAG, TapeBit, VOLTAGE_TOO_LOW } from "./protocol";

/** What one status byte says. */
export interface Brief {
  faults: Fault[];
  /** A label is under the head. */
  moving: boolean;
  /** A printer with two rolls has gone over to the other. */
  rollChanged?: boolean;
}

/** What a 550's block says. */
export interface Block {
  faults: Fault[];
  state: number;
  jobId: number;
  labelIndex: number;
  /** The part number on the roll's tag. Empty where none is read. */
  part: string;
  labelsLeft: number;
}

const flagged = (flags: [boolean | number, Fault][]): Fault[] =>
  flags.filter(([isSet]) => isSet).map(([, fault]) => fault);

/** An empty printer does not know it until it has tried to print. */
export function parseLabelByte([byte]: Buffer): Brief | null {
  if (byte === undefined) return null;
  // The error bit comes with each of the others.
  const faults = flagged([
    [byte & LabelBit.noPaper, "tape_empty"],
    [byte & LabelBit.jam, "printer_jam"],
    [byte & LabelBit.error, "printer_error"],
  ]).slice(0, 1);
  return { faults, moving: !(byte & LabelBit.topOfForm), rollChanged: (byte & LabelBit.rollChanged) > 0 };
}

/** Some models send more bytes, which say nothing that all of them agree on. */
export function parseTapeByte([byte]: Buffer): Brief | null {
  if (byte === undefined) return null;
  const faults = flagged([
    [!(byte & TapeBit.cassette), "tape_empty"],
    [byte & TapeBit.cutterJam, "printer_jam"],
    [byte & TapeBit.hot, "printer_overheated"],
    [byte & TapeBit.error, "printer_error"],
  ]);
  return { faults, moving: (byte & TapeBit.busy) > 0 };
}

/** DYMO's driver reads only the low bits of each state. */
export function parseBlock(bytes: Buffer, { readsTag }: DymoModel): Block | null {
  if (bytes.length === 0 || bytes.length % BLOCK.bytes !== 0) return null;
  const block = bytes.subarray(-BLOCK.bytes);
  const [state, roll] = [block.readUInt8(BLOCK.state) & 0x7, block.readUInt8(BLOCK.roll) & 0xf];
  const isForeign = roll === Roll.foreign;
  const faults = flagged([
    [roll === Roll.open, "printer_cover_open"],
    [
      roll === Roll.none || roll === Roll.askew || roll === Roll.empty || (isForeign && !readsTag),
      "tape_empty",
    ],
    [isForeign && readsTag === true, "roll_refused"],
    // A client that knows only the older codes finds one too.
    [isForeign && readsTag === true, "unsupported_tape"],
    [roll === Roll.jam, "printer_jam"],
    [(block.readUInt8(BLOCK.head) & 0x3) === HEAD_TOO_HOT, "printer_overheated"],
    [(block.readUInt8(BLOCK.voltage) & 0xf) === VOLTAGE_TOO_LOW, "printer_power"],
  ]);
  return {
    faults: faults.length === 0 && state === State.error ? ["printer_error"] : faults,
    state,
    jobId: block.readUInt32LE(BLOCK.jobId),
    labelIndex: block.readUInt16LE(BLOCK.labelIndex),
    part:
      readsTag && !isForeign
        ? (/^\w*/.exec(block.toString("latin1", BLOCK.part, BLOCK.partEnd))?.[0] ?? "")
        : "",
    labelsLeft: block.readUInt16LE(BLOCK.labelsLeft),
  };
}

/** The trade size on a tag and the size in DYMO's driver differ by up to this much. */
const SAME_SIZE_MM = 2.5;

/** The listed roll that is nearest in size to the one whose tag this is. */
export function parseTag(bytes: Buffer, { media }: DymoModel): { medium?: DymoMedium } | null {
  if (bytes.length < TAG.bytes) return null;
  if (bytes.readUInt16LE(0) !== TAG.magic) return {};
  const [width, length] = [bytes.readUInt16LE(TAG.width) / 10, bytes.readUInt16LE(TAG.length) / 10];
  const off = ({ widthMm, lengthMm }: DymoMedium): number =>
    Math.max(Math.abs(widthMm - width), Math.abs((lengthMm ?? 0) - length));
  return { medium: media.filter((one) => off(one) <= SAME_SIZE_MM).toSorted((a, b) => off(a) - off(b))[0] };
}
