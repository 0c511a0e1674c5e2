import { MM_PER_INCH } from "@/label/surface";
import type { Medium, Model } from "@/printer/model";
import { collection, integer, keyword, type Listing, noValue, range } from "./values";

// Lengths are in hundredths of a millimetre, and x runs across the roll.

/** iOS takes no custom size, so an endless roll is offered in these. The first is the default. */
const FIXED_LENGTHS_MM = { across: [50, 29, 100, 150], along: [90, 40, 60, 150] };
/** Windows and Android offer only sizes that they know. Such a page is trimmed and fitted to the roll. */
const OFFICE = [
  { name: "na_index-4x6_4x6in", x: 10160, y: 15240 },
  { name: "iso_a4_210x297mm", x: 21000, y: 29700 },
  { name: "na_letter_8.5x11in", x: 21590, y: 27940 },
];
const SOURCE = "main-roll";
const SIDES = ["bottom", "left", "right", "top"] as const;

interface Sheet {
  name: string;
  x: number;
  /** A pair is any length between the two. */
  y: number | [number, number];
  margins: Record<(typeof SIDES)[number], number>;
  type: string;
}

const sizeName = (kind: string, x: number, y: number): string => `${kind}_${x / 100}x${y / 100}mm`;

function sheetsOf(medium: Medium, { dpi }: Model): Sheet[] {
  const units = (dots: number): number => Math.round((dots * MM_PER_INCH * 100) / dpi);
  // CUPS takes a size without margins for a borderless one, and then loses its default.
  const margin = (dots: number): number => Math.max(1, units(dots));
  const { left, right, lead, trail } = medium.margins;
  const margins = { left: margin(left), right: margin(right), top: margin(lead), bottom: margin(trail) };
  const x = Math.round(medium.widthMm * 100);
  const sheet = (y: number, type: string): Sheet => ({
    name: sizeName("om_label", x, y),
    x,
    y,
    margins,
    type,
  });
  if (medium.lengthMm !== null) return [sheet(Math.round(medium.lengthMm * 100), "labels")];
  const [least, most] = [units(medium.minLines + lead + trail), units(medium.maxLines + lead + trail)];
  const fixed = FIXED_LENGTHS_MM[medium.direction]
    .map((mm) => mm * 100)
    .filter((y) => y >= least && y <= most);
  return [
    ...fixed.map((y) => sheet(y, "labels-continuous")),
    { ...sheet(0, "labels-continuous"), y: [least, most] },
  ];
}

function sizeOf({ x, y }: Sheet): Listing {
  // CUPS sees custom sizes only where both sides are ranges.
  return typeof y === "number"
    ? { "x-dimension": integer(x), "y-dimension": integer(y) }
    : { "x-dimension": range(x, x), "y-dimension": range(...y) };
}

function columnOf(sheet: Sheet, source?: string): Listing {
  return {
    "media-size": collection(sizeOf(sheet)),
    ...Object.fromEntries(SIDES.map((side) => [`media-${side}-margin`, integer(sheet.margins[side])])),
    ...(source && { "media-source": keyword(source), "media-type": keyword(sheet.type) }),
  };
}

/** Every roll that the model takes is offered, since a computer keeps the list that it first got. The loaded one is ready. */
export function mediaAttributes(
  model: Model | undefined,
  roll: Medium | undefined,
  isLoaded: boolean,
): Listing {
  const own = model && roll ? sheetsOf(roll, model) : [];
  const others = model?.media.flatMap((medium) => sheetsOf(medium, model)) ?? [];
  const office = OFFICE.map((size) => ({
    ...size,
    type: "labels",
    margins: own[0]?.margins ?? { bottom: 1, left: 1, right: 1, top: 1 },
  }));
  const all = [...own, ...others, ...office].filter(
    (sheet, at, list) => list.findIndex(({ name }) => name === sheet.name) === at,
  );
  const isFixed = ({ y }: Sheet): boolean => typeof y === "number";
  const ready = isLoaded ? own.filter(isFixed) : [];
  // iOS shows only one ready size for each source.
  const sources = ready.map((_, at) => (at === 0 ? SOURCE : `${SOURCE}.${at + 1}`));
  const usual = all.find(isFixed);
  const limits = all.flatMap(({ x, y }) =>
    typeof y === "number" ? [] : [sizeName("roll_min", x, y[0]), sizeName("roll_max", x, y[1])],
  );
  return {
    "media-default": usual ? keyword(usual.name) : noValue,
    "media-ready": ready.length > 0 ? keyword(...ready.map(({ name }) => name)) : noValue,
    "media-supported": keyword(...all.filter(isFixed).map(({ name }) => name), ...limits.slice(0, 2)),
    "media-col-default": usual ? collection(columnOf(usual, SOURCE)) : noValue,
    "media-col-ready":
      ready.length > 0 ? collection(...ready.map((sheet, at) => columnOf(sheet, sources[at]))) : noValue,
    "media-col-database": collection(...all.map((sheet) => columnOf(sheet))),
    "media-col-supported": keyword(
      "media-size",
      "media-source",
      "media-type",
      ...SIDES.map((side) => `media-${side}-margin`),
    ),
    "media-size-supported": collection(...all.map(sizeOf)),
    "media-source-supported": keyword(SOURCE),
    "media-type-supported": keyword("labels", "labels-continuous"),
    ...Object.fromEntries(
      SIDES.map((side) => [
        `media-${side}-margin-supported`,
        integer(...new Set(all.map(({ margins }) => margins[side]))),
      ]),
    ),
  };
}
