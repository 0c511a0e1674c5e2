/** The names of the bytes in Brother's raster protocol. Integers in commands are little-endian. */

const ESC = 0x1b;
const I = 0x69;

export const Command = {
  initialise: [ESC, 0x40],
  statusRequest: [ESC, I, 0x53],
  switchMode: [ESC, I, 0x61],
  statusPush: [ESC, I, 0x21],
  printInformation: [ESC, I, 0x7a],
  variousMode: [ESC, I, 0x4d],
  cutEach: [ESC, I, 0x41],
  expandedMode: [ESC, I, 0x4b],
  margin: [ESC, I, 0x64],
  compression: [0x4d],
  qlLine: [0x67],
  colourLine: [0x77],
  ptLine: [0x47],
  blankLine: [0x5a],
  print: [0x0c],
  printLast: [0x1a],
} as const;

export const CommandMode = { raster: 0x01, default: 0xff } as const;
export const StatusPush = { on: 0x00, off: 0x01 } as const;
export const Compression = { none: 0x00, packBits: 0x02 } as const;
export const Plane = { black: 0x01, red: 0x02 } as const;
export const Check = { type: 0x02, width: 0x04, length: 0x08, recovery: 0x80 } as const;
export const PageIndex = { first: 0, other: 1, last: 2 } as const;
export const Mode = { autoCut: 0x40 } as const;
export const Expanded = { twoColour: 0x01, halfCut: 0x04, cutAtEnd: 0x08, highResolution: 0x40 } as const;

export const MediaType = {
  none: 0x00,
  laminated: 0x01,
  nonLaminated: 0x03,
  laminatedHighResolution: 0x09,
  continuous: 0x0a,
  dieCut: 0x0b,
  tube2to1: 0x11,
  flagLabel: 0x13,
  tube3to1: 0x17,
  incompatible: 0xff,
} as const;

export const STATUS_BYTES = 32;
export const STATUS_HEADER = [0x80, 0x20, 0x42] as const;

/** Where each field stands in a status block. */
export const StatusAt = {
  model: 3,
  extendedError: 7,
  errors: 8,
  width: 10,
  mediaType: 11,
  length: 17,
  type: 18,
  phase: 19,
  phaseNumber: 20,
  notification: 22,
  tapeColour: 24,
  inkColour: 25,
  colourRefusal: 31,
} as const;

export const StatusType = {
  reply: 0x00,
  completed: 0x01,
  error: 0x02,
  turnedOff: 0x04,
  notification: 0x05,
  phaseChange: 0x06,
} as const;

export const Phase = { ready: 0x00, printing: 0x01 } as const;
export const PhaseNumber = { coverOpen: 0x0014 } as const;
export const Notification = { coverOpened: 0x01, coolingBegan: 0x03, coolingEnded: 0x04 } as const;

/** Status bytes 8 and 9, read as one big-endian number. */
export const ErrorBit = {
  noMedia: 0x0100,
  endOfMedia: 0x0200,
  cutterJam: 0x0400,
  weakBattery: 0x0800,
  inUse: 0x1000,
  turnedOff: 0x2000,
  wrongAdapter: 0x4000,
  wrongMedia: 0x0001,
  communication: 0x0004,
  coverOpen: 0x0010,
  overheated: 0x0020,
  cannotFeed: 0x0040,
} as const;

export const ExtendedError = {
  tapeEnded: 0x10,
  unsupportedMedia: 0x21,
  notTwoColour: 0x23,
  twoColourOnly: 0x24,
} as const;

/** Byte 25 on the QL-800 series. Brother calls it reserved, but it alone tells the 62 mm rolls apart. */
export const RollColours = { black: 0x01, blackAndRed: 0x81 } as const;

export const Oid = {
  statusBlock: "1.3.6.1.4.1.2435.3.3.9.1.6.1.0",
  pageCounter: "1.3.6.1.2.1.43.10.2.1.4.1.1",
} as const;
