import { marginsOf, type Medium, type Model } from "../model";
import { LABEL_TABLE, type LabelRow, TAPE_TABLE } from "./media-table";

export const DYMO_VENDOR_ID = 0x0922;

/** They share command letters and are not compatible: even the status request differs in length. */
export type Protocol = "lw450" | "lw550" | "d1";

export interface DymoMedium extends Medium {
  /** How far the printer searches for the next label. Null on a continuous roll. */
  feedLines: number | null;
}

interface ModelRow {
  id: string;
  /** What it calls itself. */
  name: string;
  usbId: number;
  /** Its product id while it poses as a disk. */
  diskUsbId?: number;
  protocol: Protocol;
  headDots: number;
  /** A motor cuts the tape. */
  cuts?: true;
  twoRolls?: true;
  /** It prints only on rolls with DYMO's tag, and reads their part number. */
  readsTag?: true;
}

export interface DymoModel extends Model<DymoMedium>, ModelRow {}

// prettier-ignore
const MODEL_TABLE: readonly ModelRow[] = [
  { id: "LW-450", name: "LabelWriter 450", usbId: 0x0020, protocol: "lw450", headDots: 672 },
  { id: "LW-450-Turbo", name: "LabelWriter 450 Turbo", usbId: 0x0021, protocol: "lw450", headDots: 672 },
  { id: "LW-450-Twin-Turbo", name: "LabelWriter 450 Twin Turbo", usbId: 0x0022, protocol: "lw450", headDots: 672, twoRolls: true },
  { id: "LW-450-Duo", name: "LabelWriter 450 DUO Label", usbId: 0x0023, protocol: "lw450", headDots: 672 },
  { id: "LW-400", name: "LabelWriter 400", usbId: 0x0019, protocol: "lw450", headDots: 672 },
  { id: "LW-400-Turbo", name: "LabelWriter 400 Turbo", usbId: 0x001a, protocol: "lw450", headDots: 672 },
  { id: "LW-Twin-Turbo", name: "LabelWriter Twin Turbo", usbId: 0x0018, protocol: "lw450", headDots: 672, twoRolls: true },
  { id: "LW-4XL", name: "LabelWriter 4XL", usbId: 0x001f, protocol: "lw450", headDots: 1248 },
  { id: "LW-550", name: "LabelWriter 550", usbId: 0x0028, protocol: "lw550", headDots: 672, readsTag: true },
  { id: "LW-550-Turbo", name: "LabelWriter 550 Turbo", usbId: 0x0029, protocol: "lw550", headDots: 672, readsTag: true },
  { id: "LW-5XL", name: "LabelWriter 5XL", usbId: 0x002a, protocol: "lw550", headDots: 1248, readsTag: true },
  { id: "LW-Wireless", name: "LabelWriter Wireless", usbId: 0x0031, protocol: "lw550", headDots: 672 },
  { id: "LM-PnP", name: "LabelManager PnP", usbId: 0x1002, diskUsbId: 0x1001, protocol: "d1", headDots: 64 },
  { id: "LM-280", name: "LabelManager 280", usbId: 0x1006, diskUsbId: 0x1005, protocol: "d1", headDots: 64 },
  { id: "LM-420P", name: "LabelManager 420P", usbId: 0x1004, diskUsbId: 0x1003, protocol: "d1", headDots: 128 },
  { id: "LM-PC", name: "LabelManager PC", usbId: 0x0011, protocol: "d1", headDots: 96, cuts: true },
  { id: "LM-PC-II", name: "LabelManager PC II", usbId: 0x001c, protocol: "d1", headDots: 128, cuts: true },
  { id: "LP-350", name: "LabelPoint 350", usbId: 0x0015, protocol: "d1", headDots: 96, cuts: true },
];

const DPI = { label: 300, tape: 180 };
/** From this width on, text runs across a label that is longer than wide. */
const PARCEL_MM = 100;
/** The blank tape at each end of a label. It cannot be less than the way from the head to the cutter. */
export const TAPE_MARGIN_LINES = 75;

const PLAIN = { twoColour: false, highResolution: false } as const;

function labelOf(row: LabelRow): DymoMedium {
  const [key, use, widthMm, lengthMm, dots, lines, leftMm, leadMm, feedLines, ...otherParts] = row;
  const part = key.replace(/-.*/, "");
  return {
    ...PLAIN,
    id: `dymo-${key}`,
    name: `${Math.round(widthMm)} × ${Math.round(lengthMm)} mm ${use} labels`,
    form: "die-cut",
    parts: [part, ...otherParts],
    widthMm,
    lengthMm,
    printDots: dots,
    minLines: lines,
    maxLines: lines,
    margins: marginsOf({ dpi: DPI.label, widthMm, dots, leftMm }, { lengthMm, lines, leadMm }),
    direction: lines > dots && widthMm < PARCEL_MM ? "along" : "across",
    feedLines,
  };
}

const ROLLS: readonly DymoMedium[] = [
  ...LABEL_TABLE.map(labelOf),
  {
    ...PLAIN,
    id: "dymo-30270",
    name: "54 mm continuous paper",
    form: "continuous",
    parts: ["30270"],
    widthMm: 54,
    lengthMm: null,
    printDots: 608,
    minLines: 150,
    maxLines: 11_811,
    margins: marginsOf({ dpi: DPI.label, widthMm: 54, dots: 608, leftMm: 1.5 }, { lead: 68, trail: 18 }),
    direction: "across",
    feedLines: null,
  },
];

const TAPES: readonly DymoMedium[] = TAPE_TABLE.map(([widthMm, dots]) => ({
  ...PLAIN,
  id: `d1-${widthMm}`,
  name: `${widthMm} mm D1 tape`,
  form: "continuous",
  parts: [],
  widthMm,
  lengthMm: null,
  printDots: dots,
  minLines: 30,
  maxLines: 7_087 - 2 * TAPE_MARGIN_LINES,
  margins: marginsOf({ dpi: DPI.tape, widthMm, dots }, { lead: TAPE_MARGIN_LINES, trail: TAPE_MARGIN_LINES }),
  direction: "along",
  feedLines: null,
}));

export const DYMO_MODELS: readonly DymoModel[] = MODEL_TABLE.map((row) => {
  const isTape = row.protocol === "d1";
  return {
    ...row,
    make: "DYMO",
    dpi: isTape ? DPI.tape : DPI.label,
    halfCut: false,
    cutEvery: false,
    nativeDirection: isTape ? "along" : "across",
    experimental: isTape || row.id === "LW-Wireless",
    tellsRoll: row.readsTag ?? false,
    tellsCover: row.protocol === "lw550",
    usesSnmp: false,
    tunable: isTape ? {} : { darkness: { min: 1, max: 4 } },
    media: (isTape ? TAPES : ROLLS).filter(({ printDots }) => printDots <= row.headDots),
    usualMediumId: isTape ? "d1-12" : "dymo-99012",
  };
});
