import { dotsIn, marginsOf, type Medium, type Model } from "../model";
import type { Frame } from "../rows";

export interface ZebraMedium extends Medium {
  /** The format's size in dots: the label's, as far as the head reaches. */
  format: { width: number; length: number };
}

export type ZebraModel = Model<ZebraMedium>;

/** Rolls wander, so this much stays clear all round. */
const CLEAR_MM = 1.5;
/** On a narrower label that is longer than wide, text runs along the roll. */
const WIDE_LABEL_MM = 50;
/** `~TA` moves the rest position by this many dots at most. */
const TEAR_OFF_DOTS = 120;

const COMMON_SIZES: readonly (readonly [widthMm: number, lengthMm: number, inches?: string])[] = [
  [102, 152, "4 × 6"],
  [102, 102, "4 × 4"],
  [102, 76, "4 × 3"],
  [102, 51, "4 × 2"],
  [102, 25, "4 × 1"],
  [100, 150],
  [100, 50],
  [76, 51, "3 × 2"],
  [76, 25, "3 × 1"],
  [60, 40],
  [57, 32, "2¼ × 1¼"],
  [51, 25, "2 × 1"],
  [50, 30],
  [40, 30],
  [38, 25, "1½ × 1"],
];

function modelOf(dpi: number, headDots: number): ZebraModel {
  const dots = (mm: number): number => Math.round(dotsIn(mm, dpi));

  function medium(widthMm: number, lengthMm: number, inches?: string): ZebraMedium {
    const printDots = Math.min(headDots, dots(widthMm) - 2 * dots(CLEAR_MM));
    const lines = dots(lengthMm) - 2 * dots(CLEAR_MM);
    return {
      id: `custom-${widthMm}x${lengthMm}`,
      name: `${widthMm} × ${lengthMm} mm labels${inches ? ` (${inches} in)` : ""}`,
      form: "die-cut",
      parts: [],
      widthMm,
      lengthMm,
      printDots,
      minLines: lines,
      maxLines: lines,
      margins: marginsOf({ dpi, widthMm, dots: printDots }, { lengthMm, lines }),
      twoColour: false,
      highResolution: false,
      direction: widthMm < WIDE_LABEL_MM && lengthMm > widthMm ? "along" : "across",
      format: { width: Math.min(headDots, dots(widthMm)), length: dots(lengthMm) },
    };
  }

  const tearOffMm = Math.floor(TEAR_OFF_DOTS / dotsIn(1, dpi));
  return {
    id: `ZPL-${dpi}`,
    make: "Zebra",
    dpi,
    halfCut: false,
    cutEvery: true,
    nativeDirection: "across",
    experimental: false,
    tellsRoll: false,
    tellsCover: true,
    usesSnmp: false,
    footFirst: true,
    tunable: {
      darkness: { min: 0, max: 30 },
      speed: { min: 2, max: 12 },
      ribbon: true,
      cutter: true,
      tearOff: { min: -tearOffMm, max: tearOffMm },
    },
    media: COMMON_SIZES.map((size) => medium(...size)),
    custom: { widthMm: { min: 10, max: 118 }, lengthMm: { min: 6, max: 991 }, medium },
    usualMediumId: "custom-102x152",
  };
}

/** Any printer with a 4 inch head, or a narrower one, that speaks ZPL II. Only the resolution tells them apart. */
export const ZEBRA_MODELS: readonly ZebraModel[] = [modelOf(203, 832), modelOf(300, 1248)];

/** The printable area lies in the middle of the format. */
export function frameOf({ format, printDots, maxLines }: ZebraMedium): Required<Frame> {
  const { width: dots, length: lines } = format;
  return { dots, lines, left: (dots - printDots) >> 1, top: (lines - maxLines) >> 1 };
}
