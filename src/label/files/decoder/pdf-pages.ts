import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Size } from "../../surface";
import type { Box, PageView } from "./messages";

/** The longer side of the rough picture in which the margins are looked for. */
const SEARCH_PIXELS = 1200;
/** Anything lighter is paper. */
const PAPER = 235;
/** Of the content's shorter side. It stays blank all round, so that a barcode at the edge has a quiet zone. */
const MARGIN_SHARE = 0.015;

export async function openPdf(file: Uint8Array): Promise<PDFDocumentProxy> {
  const { getDocument, VerbosityLevel } = await import("pdfjs-dist/legacy/build/pdf.mjs");
  const folder = dirname(createRequire(import.meta.url).resolve("pdfjs-dist/package.json"));
  return getDocument({
    data: new Uint8Array(file),
    standardFontDataUrl: `${folder}/standard_fonts/`,
    cMapUrl: `${folder}/cmaps/`,
    iccUrl: `${folder}/iccs/`,
    wasmUrl: `${folder}/wasm/`,
    useSystemFonts: false,
    isEvalSupported: false,
    verbosity: VerbosityLevel.ERRORS,
  }).promise;
}

export async function pageBox(pdf: PDFDocumentProxy, view: PageView): Promise<Box> {
  const page = await pdf.getPage(view.page);
  const { width, height } = page.getViewport({ scale: 1, rotation: page.rotate + view.rotate });
  return { left: 0, top: 0, width, height };
}

/** The page without its white margins. A blank page stays whole. */
export async function inkBox(pdf: PDFDocumentProxy, view: PageView): Promise<Box> {
  const box = await pageBox(pdf, view);
  const scale = SEARCH_PIXELS / Math.max(box.width, box.height);
  const [width, height] = [Math.ceil(box.width * scale), Math.ceil(box.height * scale)];
  const whole = { ...box, width: width / scale, height: height / scale };
  const rgb = await pagePixels(pdf, { ...view, box: whole, width, height });
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let i = 0; i < rgb.length; i++) {
    if ((rgb[i] ?? 0) >= PAPER) continue;
    const [x, y] = [Math.floor(i / 3) % width, Math.floor(i / 3 / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), y + 1];
  }
  if (right === 0) return box;
  const margin = MARGIN_SHARE * Math.min(right - left, bottom - top);
  return {
    left: (left - margin) / scale,
    top: (top - margin) / scale,
    width: (right - left + 2 * margin) / scale,
    height: (bottom - top + 2 * margin) / scale,
  };
}

interface CanvasFactory {
  create(width: number, height: number): { canvas: HTMLCanvasElement; context: CanvasRenderingContext2D };
}

function makesCanvases(factory: object): factory is CanvasFactory {
  return "create" in factory;
}

/** Draws the box at exactly this size, so that no bar of a barcode is resampled. Three bytes a pixel. */
export async function pagePixels(
  pdf: PDFDocumentProxy,
  { box, width, height, ...view }: PageView & Size & { box: Box },
): Promise<Uint8Array> {
  const page = await pdf.getPage(view.page);
  // The library brings its own version of the canvas, and draws on no other.
  if (!makesCanvases(pdf.canvasFactory)) throw new Error("The PDF library has no canvas");
  const { canvas, context } = pdf.canvasFactory.create(width, height);
  const [x, y] = [width / box.width, height / box.height];
  await page.render({
    canvas,
    intent: "print",
    viewport: page.getViewport({ scale: 1, rotation: page.rotate + view.rotate }),
    transform: [x, 0, 0, y, -box.left * x, -box.top * y],
  }).promise;
  const { data } = context.getImageData(0, 0, width, height);
  page.cleanup();
  [canvas.width, canvas.height] = [1, 1];
  const rgb = new Uint8Array(width * height * 3);
  for (let i = 0; i < rgb.length; i++) rgb[i] = data[i + Math.floor(i / 3)] ?? 0;
  return rgb;
}
