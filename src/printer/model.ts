import type { Direction, Margins } from "@/bitmap/bitmap";

/** A roll, tape or tube as one model prints on it. Lines and dots are at the model's normal resolution. */
export interface Medium {
  id: string;
  name: string;
  form: "continuous" | "die-cut" | "round";
  /** Order numbers printed on the box. */
  parts: readonly string[];
  widthMm: number;
  lengthMm: number | null;
  printDots: number;
  /** Equal on die-cut and round labels. */
  minLines: number;
  maxLines: number;
  margins: Margins;
  twoColour: boolean;
  highResolution: boolean;
  /** The way text runs on it. */
  direction: Direction;
}

export interface Range {
  min: number;
  max: number;
}

/** Labels of any size within limits. Their id is `custom-<width>x<length>`, in millimetres with at most one decimal. */
export interface CustomSizes<Roll extends Medium = Medium> {
  widthMm: Range;
  lengthMm: Range;
  medium(widthMm: number, lengthMm: number): Roll;
}

/** How a printer is to work. What is left out is not sent, and stays as the printer has it. */
export interface Tuning {
  /** On the model's own scale. */
  darkness?: number;
  /** Inches a second. */
  speed?: number;
  /** Thermal transfer, as against direct thermal. */
  ribbon?: boolean;
  /** A cutter is fitted. Otherwise labels are torn off. */
  cutter?: boolean;
  /** Millimetres by which a label comes to rest further out. */
  tearOff?: number;
}

/** The parts of `Tuning` that a model takes, with their limits. */
export type Tunable = { [Name in keyof Tuning]?: Tuning[Name] extends number | undefined ? Range : true };

export interface Model<Roll extends Medium = Medium> {
  id: string;
  make: string;
  dpi: number;
  halfCut: boolean;
  /** It can cut after every so many labels. */
  cutEvery: boolean;
  /** The way an image of exactly the printable size is taken to lie. */
  nativeDirection: Direction;
  /** Its maker publishes no protocol reference for it, or real units are reported to differ from that. */
  experimental: boolean;
  /** It can say which roll it holds. Otherwise its owner has to. */
  tellsRoll: boolean;
  tellsCover: boolean;
  /** On the network its status comes by SNMP. Otherwise it comes over the connection that prints. */
  usesSnmp: boolean;
  /** It brings a label out foot first, so a nudge counts from the edge that comes last. */
  footFirst?: true;
  tunable: Tunable;
  /** Those offered by name. */
  media: readonly Roll[];
  custom?: CustomSizes<Roll>;
  /** What an emulated one holds when nobody has chosen. */
  usualMediumId: string;
}

/** One spelling for each size, since rolls are compared by their ids. */
const CUSTOM_ID = /^custom-([1-9]\d{0,3}(?:\.[1-9])?)x([1-9]\d{0,3}(?:\.[1-9])?)$/;

export function isWithin(value: number, { min, max }: Range): boolean {
  return value >= min && value <= max;
}

export function mediumOf<Roll extends Medium>(
  { media, custom }: Model<Roll>,
  id: string | null,
): Roll | undefined {
  const listed = media.find((medium) => medium.id === id);
  if (listed || !custom) return listed;
  const [, width = NaN, length = NaN] = (CUSTOM_ID.exec(id ?? "") ?? []).map(Number);
  const fits = isWithin(width, custom.widthMm) && isWithin(length, custom.lengthMm);
  return fits ? custom.medium(width, length) : undefined;
}

/** Not rounded. */
export function dotsIn(mm: number, dpi: number): number {
  return (mm * dpi) / 25.4;
}

/** The printable area is in the middle of the label, unless `leftMm` or `leadMm` says where it begins. */
export function marginsOf(
  { dpi, widthMm, dots, leftMm }: { dpi: number; widthMm: number; dots: number; leftMm?: number },
  ends: { lengthMm: number; lines: number; leadMm?: number } | Pick<Margins, "lead" | "trail">,
): Margins {
  function split(wholeMm: number, printed: number, firstMm: number | undefined): [number, number] {
    const spare = dotsIn(wholeMm, dpi) - printed;
    const first = firstMm === undefined ? spare / 2 : dotsIn(firstMm, dpi);
    return [first, spare - first];
  }
  const [left, right] = split(widthMm, dots, leftMm);
  const [lead, trail] =
    "lead" in ends ? [ends.lead, ends.trail] : split(ends.lengthMm, ends.lines, ends.leadMm);
  return { left, right, lead, trail };
}

export function modelIn<Kind extends Model>(models: readonly Kind[], id: string | null): Kind {
  const model = models.find((candidate) => candidate.id.toLowerCase() === id?.toLowerCase());
  if (!model) throw new RangeError(`Unknown model ${id}. Known: ${models.map((one) => one.id).join(", ")}`);
  return model;
}

export function mediumIn<Roll extends Medium>(model: Model<Roll>, id: string): Roll {
  const medium = mediumOf(model, id);
  if (!medium) throw new RangeError(`The ${model.id} does not take ${id}. It takes: ${mediaOf(model)}`);
  return medium;
}

/** All that it takes, in words. */
export function mediaOf({ media, custom }: Model): string {
  const listed = media.map(({ id }) => id).join(", ");
  if (!custom) return listed;
  const { widthMm: width, lengthMm: length } = custom;
  return `${listed}, or any custom-<width>x<length> from ${width.min}x${length.min} to ${width.max}x${length.max}`;
}
