import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type Content, drawPage, variantsOf } from "./document";
import { fillingOf } from "./draw/draw-template";
import { type Labels, labelsInDoubt } from "./draw/screening";
import { isLabelError } from "./label-error";
import type { Surface } from "./surface";
import { stampedOn } from "./template/stamp";

/** Throws the error of a label that cannot be drawn. Of a PDF, only the first page is tried. */
export async function checkContent(
  content: Content,
  surface: Surface,
  { fit }: { fit: boolean },
): Promise<void> {
  const variants = variantsOf(content);
  const labels = labelsOf(content, variants);
  for await (const index of labels ? labelsInDoubt(labels, fit ? surface : null) : [0]) {
    await drawPage(content, Math.floor(index / variants), surface, index % variants).catch(
      (error: unknown) => {
        if (fit || !isLabelError(error) || error.code !== "label_does_not_fit") throw error;
      },
    );
    await yieldToOthers();
  }
}

function labelsOf({ document, fonts }: Content, variants: number): Labels | null {
  if (document.type !== "template") return null;
  const { definition: template, rows, stamp } = document;
  return {
    template,
    count: rows.length * variants,
    fillingAt(index) {
      const row = Math.floor(index / variants);
      return fillingOf(template, rows[row] ?? {}, {
        ...(stamp && stampedOn(stamp, row, index % variants)),
        fonts,
      });
    },
  };
}
