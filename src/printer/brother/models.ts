import type { Medium, Model } from "../driver";
import { ROLL_TABLE, type RollRow, TAPE_TABLE, type TapeRow } from "./media-table";
import { type Head, MODEL_TABLE, type ModelRow, type TapeKind } from "./model-table";

export const BROTHER_VENDOR_ID = 0x04f9;

export interface BrotherMedium extends Medium {
  kind: "roll" | TapeKind;
  offset: number;
  widthCode: number;
  lengthCode: number;
}

export interface BrotherModel extends Model, Omit<ModelRow, "experimental"> {
  series: "QL" | "PT";
  bytesPerLine: number;
  media: readonly BrotherMedium[];
}

const QL = { series: "QL", dpi: 300, nativeDirection: "across" } as const;
const PT = { series: "PT", nativeDirection: "along" } as const;

const HEADS: Record<Head, Pick<BrotherModel, "series" | "dpi" | "nativeDirection" | "bytesPerLine">> = {
  ql720: { ...QL, bytesPerLine: 90 },
  ql1050: { ...QL, bytesPerLine: 162 },
  ql1100: { ...QL, bytesPerLine: 162 },
  pt128: { ...PT, dpi: 180, bytesPerLine: 16 },
  pt560: { ...PT, dpi: 360, bytesPerLine: 70 },
};

const TAPE_NAMES: Record<TapeKind, string> = { tze: "tape", hs2: "tube (2:1)", hs3: "tube (3:1)" };

/** A narrower continuous roll is too narrow for a line of text, which then runs along it as on tape. */
const WIDE_ROLL_MM = 50;

function rollName(row: RollRow, widthMm: number, lengthMm: number): string {
  if (row.form === "round") return `${widthMm} mm round labels`;
  if (row.form === "die-cut") return `${widthMm} × ${lengthMm} mm labels`;
  return `${widthMm} mm ${row.twoColour ? "black/red roll" : "roll"}`;
}

function rollOn(model: ModelRow, row: RollRow): BrotherMedium[] {
  const offset = row.offset[model.head];
  if (offset === undefined || (row.only && !row.only.includes(model.id))) return [];
  const [widthMm = 0, lengthMm = widthMm] = (row.id.match(/\d+/g) ?? []).map(Number);
  const runsAlong = row.lines ? row.lines > row.dots : widthMm < WIDE_ROLL_MM;
  return [
    {
      id: row.id,
      name: rollName(row, widthMm, lengthMm),
      kind: "roll",
      form: row.form,
      parts: row.parts,
      widthMm,
      lengthMm: row.lines ? lengthMm : null,
      printDots: row.dots,
      minLines: row.lines ?? model.length[0],
      maxLines: row.lines ?? model.length[1] - 2 * row.margin,
      marginDots: row.margin,
      twoColour: row.twoColour ?? false,
      highResolution: !row.twoColour && model.can.includes("highResolution"),
      direction: runsAlong ? "along" : "across",
      offset,
      widthCode: row.code[0],
      lengthCode: row.code[1],
    },
  ];
}

function tapeOn(model: ModelRow, row: TapeRow): BrotherMedium[] {
  const area = row.heads[model.head];
  if (!area || !model.tapes?.includes(row.kind) || row.mm > (model.maxTapeMm ?? 0)) return [];
  return [
    {
      id: row.id,
      name: `${row.mm} mm ${TAPE_NAMES[row.kind]}`,
      kind: row.kind,
      form: "continuous",
      parts: [],
      widthMm: row.mm,
      lengthMm: null,
      printDots: area.dots,
      minLines: model.length[0],
      maxLines: Math.min(model.length[1], area.max) - 2 * area.margin,
      marginDots: area.margin,
      twoColour: false,
      highResolution: row.kind === "tze" && model.can.includes("highResolution"),
      direction: "along",
      offset: area.offset,
      widthCode: row.code,
      lengthCode: 0,
    },
  ];
}

export const BROTHER_MODELS: readonly BrotherModel[] = MODEL_TABLE.map((row) => ({
  ...row,
  ...HEADS[row.head],
  halfCut: row.can.includes("halfCut"),
  cutEvery: row.can.includes("cutEach"),
  experimental: row.experimental ?? false,
  media: [
    ...ROLL_TABLE.flatMap((roll) => rollOn(row, roll)),
    ...TAPE_TABLE.flatMap((tape) => tapeOn(row, tape)),
  ],
}));

export function brotherModel(id: string | null): BrotherModel {
  const model = BROTHER_MODELS.find((candidate) => candidate.id.toLowerCase() === id?.toLowerCase());
  if (!model)
    throw new RangeError(`Unknown model ${id}. Known: ${BROTHER_MODELS.map((m) => m.id).join(", ")}`);
  return model;
}

export function brotherMedium(model: BrotherModel, id: string): BrotherMedium {
  const medium = model.media.find((candidate) => candidate.id === id);
  if (!medium) {
    throw new RangeError(
      `The ${model.id} does not take ${id}. It takes: ${model.media.map((m) => m.id).join(", ")}`,
    );
  }
  return medium;
}
