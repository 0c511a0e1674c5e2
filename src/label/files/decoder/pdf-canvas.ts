import { type Canvas, createCanvas, DOMMatrix, ImageData, Path2D, type SKRSContext2D } from "@napi-rs/canvas";
import { letteringFor } from "../../fonts/fonts";
import { isLabelError, LabelError } from "../../label-error";

/** What the pages have written in fonts that the file lacks. Any other text reaches the canvas as outlines. */
const written = new Set<string>();
let known = 0;
let families = { regular: "", bold: "" };

function standIn(context: SKRSContext2D, text: string): string {
  const visible = text.replace(/[\s\p{Cc}]/gu, " ");
  for (const character of visible) written.add(character);
  const family = /\b(bold|900)\b.*px/.test(context.font) ? families.bold : families.regular;
  if (family) context.font = context.font.replace(/px .*/s, `px ${family}`);
  return visible;
}

/** Finds fonts for the characters that are new since the last call. True if the page must be drawn again with them. */
export async function foundMoreFonts(): Promise<boolean> {
  if (written.size === known) return false;
  const text = [...written].join("");
  const [regular, bold] = await Promise.all([
    letteringFor(text, { weight: "regular" }, [], () => undefined),
    letteringFor(text, { weight: "bold" }, [], () => undefined),
  ]).catch((error: unknown) => {
    if (!isLabelError(error)) throw error;
    const [fact] = error.message.split(/(?<=\.) /);
    const message = `The PDF does not hold its font. ${fact} Save the PDF with its fonts embedded.`;
    throw new LabelError("validation_error", message, "file");
  });
  families = { regular: regular.families, bold: bold.families };
  known = written.size;
  return true;
}

interface Sheet {
  canvas: Canvas;
  context: SKRSContext2D;
}

/** PDF.js brings another version of the canvas, which would not know the hub's fonts. */
export class HubCanvases {
  /** PDF.js takes these from the globals, so this comes before it is loaded. */
  static install(): void {
    Object.assign(globalThis, { DOMMatrix, ImageData, Path2D });
  }

  create(width: number, height: number): Sheet {
    const canvas = createCanvas(width, height);
    const context = canvas.getContext("2d");
    const { fillText, strokeText, measureText } = context;
    context.fillText = (text, x, y) => fillText.call(context, standIn(context, text), x, y);
    context.strokeText = (text, x, y) => strokeText.call(context, standIn(context, text), x, y);
    context.measureText = (text) => measureText.call(context, standIn(context, text));
    return { canvas, context };
  }

  reset({ canvas }: Sheet, width: number, height: number): void {
    [canvas.width, canvas.height] = [width, height];
  }

  destroy(sheet: Sheet): void {
    this.reset(sheet, 1, 1);
  }
}
