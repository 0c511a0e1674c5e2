import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type Content, drawPage, variantsOf } from "./document";
import { fillingOf } from "./draw/draw-template";
import { type Labels, labelsInDoubt } from "./draw/screening";
import { isLabelError } from "./label-error";
import type { Surface } from "./surface";
import { stampedOn } from "./template/stamp";

/** A page that cannot be drawn, if there is one. Of a PDF, only the first is tried. */
export async function badPageOf(
  content: Content,
  surface: Surface,
  { fit }: { fit: boolean },
): Promise<{ page: number; error: unknown } | null> {
  const variants = variantsOf(content);
  const labels = labelsOf(content, variants);
  for await (const index of labels ? labelsInDoubt(labels, fit ? surface : null) : [0]) {
    const page = Math.floor(index / variants);
    try {
      await drawPage(content, page, surface, index % variants);
    } catch (error) {
      if (fit || !isLabelError(error) || error.code !== "label_does_not_fit") return { page, error };
    }
    await yieldToOthers();
  }
  return null;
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
