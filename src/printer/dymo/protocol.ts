export const ESC = 0x1b;
/** Before a line of dots. */
export const LINE = 0x16;
/** Before a line of runs: the top bit of each byte is the colour, and the rest its length less one. */
export const RUN_LINE = 0x17;

/** The byte after ESC. What follows it can differ between the protocols. */
export const Command = {
  reset: 0x40,
  status: 0x41,
  skipBytes: 0x42,
  /** The tape's colours, or on a 550 the density. */
  colours: 0x43,
  /** Bytes in a line, or on a 550 a whole picture. */
  data: 0x44,
  /** To the tear bar, or on tape a cut. */
  feed: 0x45,
  nextLabel: 0x47,
  labelLength: 0x4c,
  mediaType: 0x4d,
  /** The top offset, or on a 550 the end of the job. */
  end: 0x51,
  speed: 0x54,
  readTag: 0x55,
  blankLines: 0x66,
  textMode: 0x68,
  labelIndex: 0x6e,
  roll: 0x71,
  startJob: 0x73,
} as const;

/** Light, medium, normal and dark. DYMO's own driver sends these to the 550 too. */
export const DARKNESS = [0x63, 0x64, 0x65, 0x67] as const;

export const CONTINUOUS = 0xffff;

/** Runs out a line that was cut off, on the widest head. */
export const SYNC = new Uint8Array(156).fill(ESC);

/** From the head to the cutter. */
export const CUTTER_LINES = 58;

/** The status byte of a 400, 450 or 4XL. */
export const LabelBit = {
  ready: 0x01,
  topOfForm: 0x02,
  rollChanged: 0x08,
  noPaper: 0x20,
  jam: 0x40,
  error: 0x80,
} as const;

/** The status byte of a tape printer. */
export const TapeBit = { error: 0x04, hot: 0x08, cutterJam: 0x10, busy: 0x20, cassette: 0x40 } as const;

/** The status block of a 550. Its numbers are little-endian. */
export const BLOCK = {
  bytes: 32,
  state: 0,
  jobId: 1,
  labelIndex: 5,
  head: 8,
  roll: 10,
  part: 11,
  partEnd: 23,
  labelsLeft: 27,
  voltage: 30,
} as const;
export const State = { idle: 0, printing: 1, error: 2, cancelled: 3, notOurs: 5 } as const;
export const Roll = { open: 1, none: 2, askew: 3, empty: 5, fine: 8, jam: 9, foreign: 10 } as const;
export const HEAD_TOO_HOT = 1;
export const VOLTAGE_TOO_LOW = 4;
/** What a 550's status request does besides. */
export const Lock = { none: 0, take: 1, keep: 2 } as const;

/** A roll's tag. Its sizes are in tenths of a millimetre. */
export const TAG = { bytes: 63, magic: 0xcab6, length: 40, width: 42 } as const;

export const command = (name: keyof typeof Command, ...more: number[]): Uint8Array =>
  Uint8Array.of(ESC, Command[name], ...more);

export function littleEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, at) => (value >>> (8 * at)) & 0xff);
}
