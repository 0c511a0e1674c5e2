import { LabelError } from "../label-error";
import type { Surface } from "../surface";
import type { Paper, Warnings } from "./design";

export interface Roll extends Pick<Surface, "name" | "form" | "widthMm" | "lengthMm" | "twoColour"> {
  id: string;
  parts: readonly string[];
  /** The ids of the models that take it. */
  models: string[];
}

/** Files round their sizes, so rolls that are this near are equally good. */
const SAME_MM = { width: 0.3, length: 0.8 };
/** The size on a box and that in a file differ by up to this. */
const NEAR_MM = 2;
/** What each kind of mismatch weighs, as a difference in millimetres. */
const COST = { otherModels: 3, cutToLength: 4, swapped: 1, wrongForm: 1000 };

/** How far the roll's width and length are from the paper's. */
function gapsTo(paper: Paper, { widthMm, lengthMm }: Roll): [number, number] {
  return [
    Math.abs(widthMm - (paper.stripMm ?? paper.widthMm)),
    Math.abs((lengthMm ?? paper.lengthMm ?? 0) - (paper.lengthMm ?? lengthMm ?? 0)),
  ];
}

function costOf(paper: Paper, roll: Roll): number {
  const [across, along] = gapsTo(paper, roll);
  const isContinuous = roll.form === "continuous";
  return (
    Math.max(0, across - SAME_MM.width) +
    Math.max(0, along - SAME_MM.length) +
    (roll.models.some((id) => paper.models.test(id)) ? 0 : COST.otherModels) +
    (paper.continuous ? (isContinuous ? 0 : COST.wrongForm) : isContinuous ? COST.cutToLength : 0)
  );
}

/** Some files call a label that is wider than long a landscape one, though its text runs across the roll. */
function swapped(paper: Paper): Paper {
  if (paper.continuous !== false || paper.lengthMm === null) return paper;
  return {
    ...paper,
    widthMm: paper.lengthMm,
    lengthMm: paper.widthMm,
    direction: paper.direction === "along" ? "across" : "along",
  };
}

/** The roll with the part number that the file names, or else the nearest in size. Of equals, the first. */
export function recogniseRoll(
  given: Paper,
  rolls: Roll[],
  wantsRed: boolean,
  warnings: Warnings,
): { roll: Roll; paper: Paper } {
  const hasSize = given.widthMm > 0 && (given.lengthMm ?? 1) > 0;
  const numbers: string[] = given.name?.toUpperCase().match(/S\d{7}|\d{5,7}/g) ?? [];
  const named = rolls.filter(({ parts }) => parts.some((part) => numbers.includes(part)));
  if (!hasSize && !named[0])
    throw new LabelError("validation_error", "The design does not say what size its label is.", "file");
  const [best] = (named[0] ? named : rolls)
    .flatMap((roll) => [
      { roll, paper: given, cost: costOf(given, roll) },
      { roll, paper: swapped(given), cost: costOf(swapped(given), roll) + COST.swapped },
    ])
    .sort(
      (a, b) =>
        a.cost - b.cost || Number(a.roll.twoColour !== wantsRed) - Number(b.roll.twoColour !== wantsRed),
    );
  if (!best) throw new Error("There are no rolls to choose from");
  const { roll, paper } = best;
  if (!hasSize) return { roll, paper: { ...given, widthMm: roll.widthMm, lengthMm: roll.lengthMm } };
  if (
    !named[0] &&
    (Math.max(...gapsTo(paper, roll)) > NEAR_MM || (paper.continuous === false && roll.form === "continuous"))
  ) {
    const size = [paper.widthMm, ...(paper.lengthMm ? [paper.lengthMm] : [])].map(Math.round).join(" × ");
    warnings.add(
      "roll",
      `No known roll has the design's size, ${size} mm. It is now for ${roll.name}, which is the nearest.`,
    );
  }
  return { roll, paper };
}
