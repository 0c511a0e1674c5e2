import { z } from "zod";
import { LabelError, onPage } from "../label-error";
import { around } from "./box";
import { cropBox } from "./crop";
import { askDecoder } from "./decoder/ask";
import { ANSWERS, box, type Survey } from "./decoder/messages";
import type { ImageOptions } from "./image";
import type { Warning } from "./warnings";

const PLAN_SECONDS = 120;

/** What of a page makes one label, whatever the roll. It is stored with the job. */
export const pdfPart = z.object({
  /** The ink of all pages that share a scale. */
  ink: box.nullable(),
  /** It is a label that was found on the page. */
  found: z.boolean(),
});

export type PdfPart = z.infer<typeof pdfPart>;

export interface Plan {
  /** The page of each label, and its part of it. */
  pages: number[];
  parts: PdfPart[];
  warnings: Warning[];
}

export function surveyOf(file: Uint8Array, page: number, crop: string, rotate = 0): Promise<Survey> {
  return askDecoder(file, { ask: "survey", page, rotate, crop }, ANSWERS.survey);
}

/** Looks at each chosen page, to tell which labels they make. A blank one counts only if it is `named`. */
export async function planOf(
  file: Uint8Array,
  chosen: number[],
  named: number[],
  options: ImageOptions,
): Promise<Plan> {
  const crop = options.crop ?? (options.trim === false ? "none" : "auto");
  const deadline = performance.now() + PLAN_SECONDS * 1000;
  const surveys: (Survey & { number: number; size: string; found: boolean })[] = [];
  for (const number of chosen) {
    if (performance.now() > deadline) {
      const message = `Reading the pages takes more than ${PLAN_SECONDS} seconds. Choose fewer at a time.`;
      throw new LabelError("limit_exceeded", message, "pages");
    }
    const survey = await surveyOf(file, number, crop, options.rotate).catch((error: unknown) => {
      throw onPage(error, number);
    });
    const size = `${Math.round(survey.page.width)} ${Math.round(survey.page.height)}`;
    surveys.push({
      ...survey,
      number,
      size,
      found: survey.labels.length > 0 && !cropBox(options, survey.page),
    });
  }

  const plan: Plan = { pages: [], parts: [], warnings: [] };
  for (const { number: page, ink, size, found, labels, cropped } of surveys) {
    if (!ink && !named.includes(page)) {
      plan.warnings.push({
        code: "blank_page",
        page,
        message: `Page ${page} has nothing to print, and is left out.`,
      });
      continue;
    }
    const inks = surveys.flatMap((other) => (other.size === size && !other.found && other.ink) || []);
    const parts = found
      ? labels.map((label) => ({ ink: label, found }))
      : [{ ink: inks[0] ? around(inks) : null, found }];
    plan.parts.push(...parts);
    plan.pages.push(...parts.map(() => page));
    const what = !found ? "the crop box" : labels.length > 1 ? `its ${labels.length} labels` : "its label";
    if (cropped)
      plan.warnings.push({
        code: "cropped",
        page,
        message: `Page ${page} has more on it than ${what}. The rest is cropped away.`,
      });
  }
  if (plan.pages.length === 0)
    throw new LabelError("validation_error", "Every page is blank, or blank within the crop box.", "file");
  return plan;
}
