import { marginsOf, type Medium, mediumIn, type Model, modelIn } from "../model";
import { ROLL_TABLE, type RollRow, TAPE_TABLE, type TapeRow } from "./media-table";
import { type Head, MODEL_TABLE, type ModelRow, type TapeKind } from "./model-table";

export const BROTHER_VENDOR_ID = 0x04f9;

export interface BrotherMedium extends Medium {
  kind: "roll" | TapeKind;
  offset: number;
  /** The feed amount that a page asks for. */
  marginDots: number;
  widthCode: number;
  lengthCode: number;
}

export interface BrotherModel extends Model<BrotherMedium>, Omit<ModelRow, "experimental"> {
  series: "QL" | "PT";
  bytesPerLine: number;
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
  const { dpi } = HEADS[model.head];
  const ends = row.lines ? { lengthMm, lines: row.lines } : { lead: row.margin, trail: row.margin };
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
      margins: marginsOf({ dpi, widthMm, dots: row.dots }, ends),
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
      margins: marginsOf(
        { dpi: HEADS[model.head].dpi, widthMm: row.mm, dots: area.dots },
        { lead: area.margin, trail: area.margin },
      ),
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
  make: "Brother",
  tellsRoll: true,
  tellsCover: true,
  usesSnmp: true,
  tunable: {},
  usualMediumId: HEADS[row.head].series === "QL" ? "62" : "tze-12",
  halfCut: row.can.includes("halfCut"),
  cutEvery: row.can.includes("cutEach"),
  experimental: row.experimental ?? false,
  media: [
    ...ROLL_TABLE.flatMap((roll) => rollOn(row, roll)),
    ...TAPE_TABLE.flatMap((tape) => tapeOn(row, tape)),
  ],
}));

export const brotherModel = (id: string | null): BrotherModel => modelIn(BROTHER_MODELS, id);
export const brotherMedium = (model: BrotherModel, id: string): BrotherMedium => mediumIn(model, id);
