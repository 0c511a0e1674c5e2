export type Head = "ql720" | "ql1050" | "ql1100" | "pt128" | "pt560";

/** TZe tape, and heat-shrink tube that shrinks 2:1 or 3:1. */
export type TapeKind = "tze" | "hs2" | "hs3";

/** A command that a model lacks is never sent: older models answer it with a blinking lamp. */
export type Capability =
  | "modeSwitch"
  | "modeReset"
  | "statusPush"
  | "autoCut"
  | "cutEach"
  | "expandedMode"
  | "halfCut"
  | "highResolution"
  | "twoColour"
  | "compressionCommand"
  | "packBits"
  | "lastPageIndex"
  /** Every label has to be a last page, or the printer hangs. */
  | "lastPagesOnly";

export interface ModelRow {
  id: string;
  head: Head;
  usbId: number;
  /** Its product id while it poses as a USB disk. */
  editorLiteUsbId?: number;
  /** Status bytes 3 and 4. The QL-500 and QL-550 share theirs. */
  statusCode: number;
  /** Zero bytes that flush a half-received command. */
  invalidate: number;
  /** Shortest and longest continuous label, in dots. */
  length: readonly [number, number];
  maxTapeMm?: number;
  tapes?: readonly TapeKind[];
  experimental?: true;
  can: readonly Capability[];
}

// prettier-ignore
export const MODEL_TABLE: readonly ModelRow[] = [
  { id: "QL-500", head: "ql720", usbId: 0x2015, statusCode: 0x304f, invalidate: 200, length: [295, 11811],
    can: [] },
  { id: "QL-550", head: "ql720", usbId: 0x2016, statusCode: 0x304f, invalidate: 200, length: [295, 11811],
    can: ["autoCut"] },
  { id: "QL-560", head: "ql720", usbId: 0x2027, statusCode: 0x3431, invalidate: 200, length: [295, 11811],
    can: ["autoCut", "cutEach", "expandedMode"] },
  { id: "QL-570", head: "ql720", usbId: 0x2028, statusCode: 0x3432, invalidate: 200, length: [150, 11811],
    can: ["autoCut", "cutEach", "expandedMode", "highResolution"] },
  { id: "QL-580N", head: "ql720", usbId: 0x2029, statusCode: 0x3433, invalidate: 200, length: [150, 11811],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "highResolution", "compressionCommand", "packBits"] },
  { id: "QL-600", head: "ql720", usbId: 0x20c0, statusCode: 0x3447, invalidate: 200, length: [150, 11811],
    can: ["modeSwitch", "modeReset", "autoCut", "cutEach", "expandedMode", "highResolution"] },
  { id: "QL-650TD", head: "ql720", usbId: 0x201b, statusCode: 0x3051, invalidate: 200, length: [295, 11811],
    can: ["modeSwitch", "autoCut", "expandedMode", "compressionCommand"] },
  { id: "QL-700", head: "ql720", usbId: 0x2042, editorLiteUsbId: 0x2049, statusCode: 0x3435, invalidate: 200, length: [150, 11811],
    can: ["autoCut", "cutEach", "expandedMode", "highResolution"] },
  { id: "QL-710W", head: "ql720", usbId: 0x2043, statusCode: 0x3436, invalidate: 200, length: [150, 11811],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "highResolution", "compressionCommand", "packBits"] },
  { id: "QL-720NW", head: "ql720", usbId: 0x2044, editorLiteUsbId: 0x204d, statusCode: 0x3437, invalidate: 200, length: [150, 11811],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "highResolution", "compressionCommand", "packBits"] },
  { id: "QL-800", head: "ql720", usbId: 0x209b, editorLiteUsbId: 0x209e, statusCode: 0x3438, invalidate: 400, length: [150, 11811],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "highResolution", "twoColour", "compressionCommand"] },
  { id: "QL-810W", head: "ql720", usbId: 0x209c, editorLiteUsbId: 0x209f, statusCode: 0x3439, invalidate: 400, length: [150, 11811],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "highResolution", "twoColour", "compressionCommand", "packBits"] },
  { id: "QL-820NWB", head: "ql720", usbId: 0x209d, statusCode: 0x3441, invalidate: 400, length: [150, 11811],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "highResolution", "twoColour", "compressionCommand", "packBits"] },
  { id: "QL-1050", head: "ql1050", usbId: 0x2020, statusCode: 0x3050, invalidate: 200, length: [295, 35433],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "compressionCommand", "packBits"] },
  { id: "QL-1060N", head: "ql1050", usbId: 0x202a, statusCode: 0x3434, invalidate: 350, length: [295, 35433],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "compressionCommand", "packBits"] },
  { id: "QL-1100", head: "ql1100", usbId: 0x20a7, editorLiteUsbId: 0x20a9, statusCode: 0x3443, invalidate: 350, length: [301, 35434],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "compressionCommand", "packBits"] },
  { id: "QL-1110NWB", head: "ql1100", usbId: 0x20a8, editorLiteUsbId: 0x20aa, statusCode: 0x3444, invalidate: 350, length: [301, 35434],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "compressionCommand", "packBits"] },
  { id: "QL-1115NWB", head: "ql1100", usbId: 0x20ab, editorLiteUsbId: 0x20ac, statusCode: 0x3445, invalidate: 350, length: [301, 35434],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "compressionCommand", "packBits"] },
  { id: "PT-H500", head: "pt128", usbId: 0x205e, statusCode: 0x3064, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze", "hs2"],
    can: ["modeSwitch", "autoCut", "expandedMode", "compressionCommand", "packBits"] },
  { id: "PT-E500", head: "pt128", usbId: 0x205f, statusCode: 0x3065, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze", "hs2"],
    can: ["modeSwitch", "autoCut", "expandedMode", "compressionCommand", "packBits"] },
  { id: "PT-P700", head: "pt128", usbId: 0x2061, editorLiteUsbId: 0x2064, statusCode: 0x3067, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze", "hs2"],
    can: ["modeSwitch", "autoCut", "expandedMode", "compressionCommand", "packBits"] },
  { id: "PT-E550W", head: "pt128", usbId: 0x2060, statusCode: 0x3066, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze", "hs2", "hs3"],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "halfCut", "highResolution", "compressionCommand", "packBits"] },
  { id: "PT-P750W", head: "pt128", usbId: 0x2062, editorLiteUsbId: 0x2065, statusCode: 0x3068, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze", "hs2", "hs3"],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "halfCut", "highResolution", "compressionCommand", "packBits"] },
  { id: "PT-P710BT", head: "pt128", usbId: 0x20af, statusCode: 0x3076, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze"],
    can: ["modeSwitch", "statusPush", "autoCut", "expandedMode", "highResolution", "compressionCommand", "packBits"] },
  { id: "PT-P900", head: "pt560", usbId: 0x2083, statusCode: 0x3071, invalidate: 200, length: [57, 14173], maxTapeMm: 36, tapes: ["tze", "hs2", "hs3"],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "halfCut", "highResolution", "compressionCommand", "packBits", "lastPageIndex"] },
  { id: "PT-P900W", head: "pt560", usbId: 0x2085, statusCode: 0x306f, invalidate: 200, length: [57, 14173], maxTapeMm: 36, tapes: ["tze", "hs2", "hs3"],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "halfCut", "highResolution", "compressionCommand", "packBits", "lastPageIndex"] },
  { id: "PT-P950NW", head: "pt560", usbId: 0x2086, statusCode: 0x3070, invalidate: 200, length: [57, 14173], maxTapeMm: 36, tapes: ["tze", "hs2", "hs3"],
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "halfCut", "highResolution", "compressionCommand", "packBits", "lastPageIndex"] },
  { id: "PT-P910BT", head: "pt560", usbId: 0x20c7, statusCode: 0x3078, invalidate: 200, length: [57, 14173], maxTapeMm: 36, tapes: ["tze"],
    can: ["modeSwitch", "statusPush", "autoCut", "cutEach", "expandedMode", "halfCut", "compressionCommand", "packBits", "lastPageIndex"] },
  { id: "PT-D600", head: "pt128", usbId: 0x2074, statusCode: 0x306a, invalidate: 100, length: [31, 7086], maxTapeMm: 24, tapes: ["tze"], experimental: true,
    can: ["modeSwitch", "autoCut", "cutEach", "expandedMode", "compressionCommand", "packBits"] },
  { id: "PT-D460BT", head: "pt128", usbId: 0x20e0, statusCode: 0x307b, invalidate: 200, length: [31, 2126], maxTapeMm: 18, tapes: ["tze"], experimental: true,
    can: ["modeSwitch", "modeReset", "statusPush", "expandedMode", "compressionCommand", "lastPageIndex", "lastPagesOnly"] },
  { id: "PT-D610BT", head: "pt128", usbId: 0x20e1, statusCode: 0x307c, invalidate: 200, length: [31, 2126], maxTapeMm: 24, tapes: ["tze"], experimental: true,
    can: ["modeSwitch", "modeReset", "statusPush", "autoCut", "expandedMode", "compressionCommand", "lastPageIndex", "lastPagesOnly"] },
  { id: "PT-E310BT", head: "pt128", usbId: 0x2201, statusCode: 0x307d, invalidate: 200, length: [34, 7086], maxTapeMm: 18, tapes: ["tze", "hs2", "hs3"], experimental: true,
    can: ["modeSwitch", "modeReset", "statusPush", "autoCut", "expandedMode", "compressionCommand", "lastPageIndex", "lastPagesOnly"] },
  { id: "PT-E510", head: "pt128", usbId: 0x2202, statusCode: 0x307e, invalidate: 200, length: [34, 7086], maxTapeMm: 24, tapes: ["tze", "hs2", "hs3"], experimental: true,
    can: ["modeSwitch", "modeReset", "statusPush", "autoCut", "expandedMode", "halfCut", "highResolution", "compressionCommand", "lastPageIndex", "lastPagesOnly"] },
  { id: "PT-E560BT", head: "pt128", usbId: 0x2203, statusCode: 0x307f, invalidate: 200, length: [34, 7086], maxTapeMm: 24, tapes: ["tze", "hs2", "hs3"], experimental: true,
    can: ["modeSwitch", "modeReset", "statusPush", "autoCut", "expandedMode", "halfCut", "highResolution", "compressionCommand", "lastPageIndex", "lastPagesOnly"] },
];
