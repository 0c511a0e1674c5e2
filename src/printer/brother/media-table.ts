import type { Medium } from "../model";
import type { Head, TapeKind } from "./model-table";

/** A DK roll for QL printers. Its id gives the size on the box. */
export interface RollRow {
  id: string;
  form: Medium["form"];
  /** Width and length as commands and status blocks give them, which is not always the size on the box. */
  code: readonly [number, number];
  dots: number;
  lines?: number;
  margin: number;
  /** Blank dots before the printable area, for each head that takes the roll. */
  offset: Partial<Record<Head, number>>;
  parts: readonly string[];
  twoColour?: true;
  only?: readonly string[];
}

/** A P-touch cassette. */
export interface TapeRow {
  id: string;
  kind: TapeKind;
  mm: number;
  code: number;
  heads: Partial<Record<Head, { dots: number; offset: number; margin: number; max: number }>>;
}

// prettier-ignore
export const ROLL_TABLE: readonly RollRow[] = [
  { id: "12", form: "continuous", code: [12, 0], dots: 106, margin: 35, offset: { ql720: 29, ql1050: 74, ql1100: 74 }, parts: ["DK-22214"] },
  { id: "29", form: "continuous", code: [29, 0], dots: 306, margin: 35, offset: { ql720: 6, ql1050: 50, ql1100: 50 }, parts: ["DK-22210", "DK-22211"] },
  { id: "38", form: "continuous", code: [38, 0], dots: 413, margin: 35, offset: { ql720: 12, ql1050: 56, ql1100: 56 }, parts: ["DK-22225"] },
  { id: "50", form: "continuous", code: [50, 0], dots: 554, margin: 35, offset: { ql720: 12, ql1050: 56, ql1100: 56 }, parts: ["DK-22223"] },
  { id: "54", form: "continuous", code: [54, 0], dots: 590, margin: 35, offset: { ql720: 0, ql1050: 44, ql1100: 44 }, parts: ["DK-N55224"] },
  { id: "62", form: "continuous", code: [62, 0], dots: 696, margin: 35, offset: { ql720: 12, ql1050: 56, ql1100: 56 }, parts: ["DK-22205", "DK-22212", "DK-22606", "DK-44205", "DK-44605"] },
  { id: "62red", form: "continuous", code: [62, 0], dots: 696, margin: 35, offset: { ql720: 12 }, parts: ["DK-22251"], twoColour: true,
    only: ["QL-800", "QL-810W", "QL-820NWB"] },
  { id: "102", form: "continuous", code: [102, 0], dots: 1164, margin: 35, offset: { ql1050: 56, ql1100: 56 }, parts: ["DK-22243"] },
  { id: "103", form: "continuous", code: [104, 0], dots: 1200, margin: 35, offset: { ql1100: 38 }, parts: ["DK-22246"],
    only: ["QL-1100", "QL-1110NWB"] },
  { id: "17x54", form: "die-cut", code: [17, 54], dots: 165, lines: 566, margin: 0, offset: { ql720: 0, ql1050: 44, ql1100: 44 }, parts: ["DK-11204"] },
  { id: "17x87", form: "die-cut", code: [17, 87], dots: 165, lines: 956, margin: 0, offset: { ql720: 0, ql1050: 44, ql1100: 44 }, parts: ["DK-11203"] },
  { id: "23x23", form: "die-cut", code: [23, 23], dots: 236, lines: 202, margin: 0, offset: { ql720: 42, ql1050: 85, ql1100: 85 }, parts: ["DK-11221"] },
  { id: "29x42", form: "die-cut", code: [29, 42], dots: 306, lines: 425, margin: 0, offset: { ql720: 6, ql1100: 50 }, parts: [],
    only: ["QL-700", "QL-710W", "QL-720NW", "QL-800", "QL-810W", "QL-820NWB", "QL-1100", "QL-1110NWB", "QL-1115NWB"] },
  { id: "29x90", form: "die-cut", code: [29, 90], dots: 306, lines: 991, margin: 0, offset: { ql720: 6, ql1050: 50, ql1100: 50 }, parts: ["DK-11201"] },
  { id: "38x90", form: "die-cut", code: [38, 90], dots: 413, lines: 991, margin: 0, offset: { ql720: 12, ql1050: 56, ql1100: 56 }, parts: ["DK-11208"] },
  { id: "39x48", form: "die-cut", code: [39, 48], dots: 425, lines: 495, margin: 0, offset: { ql720: 6, ql1050: 50, ql1100: 50 }, parts: [] },
  { id: "52x29", form: "die-cut", code: [52, 29], dots: 578, lines: 271, margin: 0, offset: { ql720: 0, ql1050: 44, ql1100: 44 }, parts: [] },
  { id: "54x29", form: "die-cut", code: [54, 29], dots: 602, lines: 271, margin: 0, offset: { ql720: 59 }, parts: ["DK-3235"],
    only: ["QL-800", "QL-810W", "QL-820NWB"] },
  { id: "60x86", form: "die-cut", code: [60, 87], dots: 672, lines: 954, margin: 0, offset: { ql720: 24, ql1100: 68 }, parts: ["DK-11234"],
    only: ["QL-700", "QL-710W", "QL-720NW", "QL-800", "QL-810W", "QL-820NWB", "QL-1100", "QL-1110NWB", "QL-1115NWB"] },
  { id: "62x29", form: "die-cut", code: [62, 29], dots: 696, lines: 271, margin: 0, offset: { ql720: 12, ql1050: 56, ql1100: 56 }, parts: ["DK-11209"] },
  { id: "62x60", form: "die-cut", code: [62, 61], dots: 696, lines: 645, margin: 0, offset: { ql720: 12 }, parts: [],
    only: ["QL-800", "QL-820NWB"] },
  { id: "62x75", form: "die-cut", code: [62, 75], dots: 696, lines: 820, margin: 0, offset: { ql720: 12 }, parts: [],
    only: ["QL-800", "QL-820NWB"] },
  { id: "62x100", form: "die-cut", code: [62, 100], dots: 696, lines: 1109, margin: 0, offset: { ql720: 12, ql1050: 56, ql1100: 56 }, parts: ["DK-11202"] },
  { id: "102x51", form: "die-cut", code: [102, 51], dots: 1164, lines: 526, margin: 0, offset: { ql1050: 56, ql1100: 56 }, parts: ["DK-11240"] },
  { id: "102x152", form: "die-cut", code: [102, 153], dots: 1164, lines: 1660, margin: 0, offset: { ql1050: 56, ql1100: 56 }, parts: ["DK-11241"] },
  { id: "103x164", form: "die-cut", code: [104, 164], dots: 1200, lines: 1822, margin: 0, offset: { ql1100: 38 }, parts: ["DK-11247"],
    only: ["QL-1100", "QL-1110NWB"] },
  { id: "d12", form: "round", code: [12, 12], dots: 94, lines: 94, margin: 35, offset: { ql720: 113, ql1050: 156, ql1100: 156 }, parts: ["DK-11219"] },
  { id: "d24", form: "round", code: [24, 24], dots: 236, lines: 236, margin: 0, offset: { ql720: 42, ql1050: 85, ql1100: 85 }, parts: ["DK-11218"] },
  { id: "d58", form: "round", code: [58, 58], dots: 618, lines: 618, margin: 0, offset: { ql720: 51, ql1050: 94, ql1100: 94 }, parts: ["DK-11207"] },
];

// prettier-ignore
export const TAPE_TABLE: readonly TapeRow[] = [
  { id: "tze-3.5", kind: "tze", mm: 3.5, code: 4, heads: { pt128: { dots: 24, offset: 52, margin: 14, max: 7086 }, pt560: { dots: 48, offset: 264, margin: 14, max: 14173 } } },
  { id: "tze-6", kind: "tze", mm: 6, code: 6, heads: { pt128: { dots: 32, offset: 48, margin: 14, max: 7086 }, pt560: { dots: 64, offset: 256, margin: 14, max: 14173 } } },
  { id: "tze-9", kind: "tze", mm: 9, code: 9, heads: { pt128: { dots: 50, offset: 39, margin: 14, max: 7086 }, pt560: { dots: 106, offset: 235, margin: 14, max: 14173 } } },
  { id: "tze-12", kind: "tze", mm: 12, code: 12, heads: { pt128: { dots: 70, offset: 29, margin: 14, max: 7086 }, pt560: { dots: 150, offset: 213, margin: 14, max: 14173 } } },
  { id: "tze-18", kind: "tze", mm: 18, code: 18, heads: { pt128: { dots: 112, offset: 8, margin: 14, max: 7086 }, pt560: { dots: 234, offset: 171, margin: 14, max: 14173 } } },
  { id: "tze-24", kind: "tze", mm: 24, code: 24, heads: { pt128: { dots: 128, offset: 0, margin: 14, max: 7086 }, pt560: { dots: 320, offset: 128, margin: 14, max: 14173 } } },
  { id: "tze-36", kind: "tze", mm: 36, code: 36, heads: { pt560: { dots: 454, offset: 61, margin: 14, max: 14173 } } },
  { id: "hs2-5.8", kind: "hs2", mm: 5.8, code: 6, heads: { pt128: { dots: 28, offset: 50, margin: 14, max: 3543 }, pt560: { dots: 56, offset: 260, margin: 28, max: 7087 } } },
  { id: "hs2-8.8", kind: "hs2", mm: 8.8, code: 9, heads: { pt128: { dots: 48, offset: 40, margin: 14, max: 3543 }, pt560: { dots: 96, offset: 240, margin: 28, max: 7087 } } },
  { id: "hs2-11.7", kind: "hs2", mm: 11.7, code: 12, heads: { pt128: { dots: 66, offset: 31, margin: 14, max: 3543 }, pt560: { dots: 132, offset: 222, margin: 28, max: 7087 } } },
  { id: "hs2-17.7", kind: "hs2", mm: 17.7, code: 18, heads: { pt128: { dots: 106, offset: 11, margin: 14, max: 3543 }, pt560: { dots: 212, offset: 182, margin: 28, max: 7087 } } },
  { id: "hs2-23.6", kind: "hs2", mm: 23.6, code: 24, heads: { pt128: { dots: 128, offset: 0, margin: 14, max: 3543 }, pt560: { dots: 256, offset: 160, margin: 28, max: 7087 } } },
  { id: "hs3-5.2", kind: "hs3", mm: 5.2, code: 5, heads: { pt128: { dots: 20, offset: 54, margin: 14, max: 3543 }, pt560: { dots: 40, offset: 268, margin: 28, max: 7087 } } },
  { id: "hs3-9", kind: "hs3", mm: 9, code: 9, heads: { pt128: { dots: 44, offset: 42, margin: 14, max: 3543 }, pt560: { dots: 88, offset: 244, margin: 28, max: 7087 } } },
  { id: "hs3-11.2", kind: "hs3", mm: 11.2, code: 11, heads: { pt128: { dots: 50, offset: 39, margin: 14, max: 3543 }, pt560: { dots: 100, offset: 238, margin: 28, max: 7087 } } },
  { id: "hs3-21", kind: "hs3", mm: 21, code: 21, heads: { pt128: { dots: 120, offset: 4, margin: 14, max: 3543 }, pt560: { dots: 240, offset: 168, margin: 28, max: 7087 } } },
  { id: "hs3-31", kind: "hs3", mm: 31, code: 31, heads: { pt560: { dots: 360, offset: 108, margin: 28, max: 7087 } } },
];
