import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type Content, pageCount, renderPage, variantsOf } from "./document";
import { isLabelError } from "./label-error";
import type { Surface } from "./surface";

/** Throws the error of a label that cannot be drawn. Of a PDF, only the first page is tried. */
export async function checkContent(
  content: Content,
  surface: Surface,
  { fit }: { fit: boolean },
): Promise<void> {
  for (let page = 0; page < (content.document.type === "pdf" ? 1 : pageCount(content)); page++) {
    for (let copy = 0; copy < variantsOf(content); copy++) {
      await renderPage(content, page, surface, copy).catch((error: unknown) => {
        if (fit || !isLabelError(error) || error.code !== "label_does_not_fit") throw error;
      });
      await yieldToOthers();
    }
  }
}
