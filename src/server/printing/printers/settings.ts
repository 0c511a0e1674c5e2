import { z } from "zod";
import { findModel } from "@/printer/families";
import { isWithin, type Model, type Tuning } from "@/printer/model";
import type { Printer } from "@/server/core/database/generated/client";
import { invalid } from "@/server/core/errors";

const nudge = z.number().min(-10).max(10);

/** A printer's settings that a job can replace. */
export const adjustments = z.strictObject({
  nudge_across_mm: nudge.describe("Moves the print to the right, with the label's leading edge at the top."),
  nudge_along_mm: nudge.describe("Moves the print away from the label's leading edge."),
  cut_every: z.int().min(1).max(99).describe("Cut after every so many labels of a job."),
  mirror: z.boolean().describe("For clear tape that is read from behind."),
});

/** Null leaves it as the printer has it. */
const tuning = z.object({
  darkness: z.int().nullable().describe("Within the model's `settings.darkness`. Higher is darker."),
  speed: z.int().nullable().describe("Inches a second."),
  ribbon: z.boolean().nullable().describe("Thermal transfer with a ribbon, or direct thermal without."),
  cutter: z.boolean().nullable().describe("Labels are cut, or torn off."),
  tear_off_mm: z.number().nullable().describe("Brings a label to rest further out."),
});

type TuningName = keyof typeof tuning.shape;

const UNSET: Record<TuningName, null> = {
  darkness: null,
  speed: null,
  ribbon: null,
  cutter: null,
  tear_off_mm: null,
};

export const printerSettings = adjustments
  .extend({
    keep_awake: z.boolean().describe("Ask for its status also while nothing is to be printed."),
    ...tuning.shape,
  })
  .meta({ id: "PrinterSettings" });

export type PrinterSettings = z.infer<typeof printerSettings>;

const USUAL_SETTINGS = {
  nudge_across_mm: 0,
  nudge_along_mm: 0,
  cut_every: 1,
  mirror: false,
  keep_awake: true,
  ...UNSET,
};

export function settingsOf({ settings }: Pick<Printer, "settings">): PrinterSettings {
  return printerSettings.parse(Object.assign({}, USUAL_SETTINGS, settings));
}

export const range = z.object({ min: z.number(), max: z.number() });

export const tunable = z
  .object({
    darkness: range.nullable(),
    speed: range.nullable(),
    ribbon: z.boolean(),
    cutter: z.boolean(),
    tear_off_mm: range.nullable(),
  })
  .describe("Which of these settings it takes, and within what limits.");

export function toTunable(model: Model | undefined): z.infer<typeof tunable> {
  const {
    darkness = null,
    speed = null,
    ribbon = false,
    cutter = false,
    tearOff = null,
  } = model?.tunable ?? {};
  return { darkness, speed, ribbon, cutter, tear_off_mm: tearOff };
}

/** Null if the model takes this value. */
function objection(
  model: Model | undefined,
  name: TuningName,
  value: number | boolean | null = null,
): string | null {
  const limits = toTunable(model)[name];
  if (value === null || limits === true) return null;
  if (!limits) return model ? `is not a setting of ${model.id}` : "needs a `model`";
  return isWithin(Number(value), limits)
    ? null
    : `must be from ${limits.min} to ${limits.max} on ${model?.id}`;
}

/** What a printer is sent. It may have said since that it is a model with other limits. */
export function tuningOf(printer: Pick<Printer, "settings" | "model">): Tuning {
  const [settings, model] = [settingsOf(printer), findModel(printer.model)];
  const taken = <Name extends TuningName>(name: Name): NonNullable<PrinterSettings[Name]> | undefined =>
    objection(model, name, settings[name]) ? undefined : (settings[name] ?? undefined);
  return {
    darkness: taken("darkness"),
    speed: taken("speed"),
    ribbon: taken("ribbon"),
    cutter: taken("cutter"),
    tearOff: taken("tear_off_mm"),
  };
}

/** Null if a printer can cut after every so many labels. */
export function objectionToCuts(modelId: string | null, { cutter }: PrinterSettings): string | null {
  const model = findModel(modelId);
  if (model?.cutEvery === false) return `${model.id} cuts after every label or not at all`;
  return model?.tunable.cutter && !cutter ? "needs the printer's setting `cutter`" : null;
}

/** Darkness means something else on each make, so a printer that changes its make starts afresh. */
export function changedSettings(
  before: Pick<Printer, "settings" | "model">,
  modelId: string | null,
  changes: Partial<PrinterSettings> = {},
): PrinterSettings {
  const model = findModel(modelId);
  for (const name of tuning.keyof().options) {
    const problem = objection(model, name, changes[name]);
    if (problem) throw invalid(`settings.${name}`, problem);
  }
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const isSameMake = findModel(before.model)?.make === model?.make;
  const settings = { ...settingsOf(before), ...(!isSameMake && UNSET), ...Object.fromEntries(given) };
  const problem = (changes.cut_every ?? 1) > 1 && objectionToCuts(modelId, settings);
  if (problem) throw invalid("settings.cut_every", problem);
  return settings;
}
