import type { Question } from "./messages";
import { makerOf, openPdf, pageBox, pagePixels } from "./pdf-pages";
import { codesOn, survey } from "./survey";

type PdfQuestion = Exclude<Question, { ask: "picture" | "sheet_list" | "sheet_rows" | "scan" }>;

let opened: ReturnType<typeof openPdf> | undefined;
/** Each preview of a file asks about all its pages again. */
const surveys = new Map<string, ReturnType<typeof survey>>();

export async function aboutPdf(file: Uint8Array, question: PdfQuestion): Promise<unknown> {
  const pdf = await (opened ??= openPdf(file));
  if (question.ask === "page_count") return pdf.numPages;
  if (question.ask === "pixels") return pagePixels(pdf, question);
  if (question.ask === "maker") return makerOf(pdf);
  if (question.ask === "page_box") return pageBox(pdf, question);
  if (question.ask === "page_codes") return codesOn(pdf, question, question.box);
  const key = JSON.stringify(question);
  if (!surveys.has(key)) surveys.set(key, survey(pdf, question));
  return surveys.get(key);
}
