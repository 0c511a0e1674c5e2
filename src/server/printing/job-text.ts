import type { Content } from "@/label/document";
import { takingTurns } from "@/label/turns";
import { hasSecret, titleOf, wordsOf } from "@/label/words";
import type { Job } from "@/server/core/database/generated/client";

/** SQL's LIKE reads these three, and no other text folds to their full-width forms. */
const WILDCARDS = /[%_\\]/g;
const TO_FULL_WIDTH = 0xfee0;

/** The same for every case and every Unicode form of a text, so the database compares it without knowing either. */
export function fold(text: string): string {
  return (
    text
      .toWellFormed()
      .normalize("NFKD")
      // By way of capitals, ẞ, ß and ss meet. The lower case keeps a dot from İ, and has two sigmas.
      .toLowerCase()
      .toUpperCase()
      .toLowerCase()
      .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
      .replaceAll("i\u0307", "i")
      .replaceAll("ς", "σ")
      .normalize("NFKC")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .replace(WILDCARDS, (one) => String.fromCharCode(one.charCodeAt(0) + TO_FULL_WIDTH))
  );
}

/** A folded text has no line break, so nothing is found across two values. */
export async function foldedText(title: string, document: Content["document"] | undefined): Promise<string> {
  const [folded, found, turn] = [fold(title), new Map<string, string>(), takingTurns()];
  for (const word of document ? wordsOf(document) : []) {
    if (!found.has(word)) found.set(word, fold(word));
    await turn();
  }
  const words = [...found.values()];
  return (words[0]?.startsWith(folded) ? words : [folded, ...words]).filter(Boolean).join("\n");
}

/** What a new job's row says of its content. A refused job may have none. */
export async function describing(
  document: Content["document"] | undefined,
  title = document ? titleOf(document) : "",
): Promise<Pick<Job, "title" | "documentType" | "secret"> & { folded: string }> {
  return {
    title,
    documentType: document?.type === "template" && document.given ? "sequence" : (document?.type ?? null),
    secret: document !== undefined && hasSecret(document),
    folded: await foldedText(title, document),
  };
}
