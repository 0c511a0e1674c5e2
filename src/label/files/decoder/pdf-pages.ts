import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Size } from "../../surface";
import type { Box } from "../box";
import type { PageView } from "./messages";
import { blackenPaleMarks } from "./pale-marks";
import { foundMoreFonts, HubCanvases } from "./pdf-canvas";

export async function openPdf(file: Uint8Array): Promise<PDFDocumentProxy> {
  HubCanvases.install();
  const { getDocument, VerbosityLevel } = await import("pdfjs-dist/legacy/build/pdf.mjs");
  const folder = dirname(createRequire(import.meta.url).resolve("pdfjs-dist/package.json"));
  return getDocument({
    data: new Uint8Array(file),
    standardFontDataUrl: `${folder}/standard_fonts/`,
    cMapUrl: `${folder}/cmaps/`,
    iccUrl: `${folder}/iccs/`,
    wasmUrl: `${folder}/wasm/`,
    CanvasFactory: HubCanvases,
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

/** The programs that wrote the file, without their versions. */
export async function makerOf(pdf: PDFDocumentProxy): Promise<string> {
  const { info } = await pdf.getMetadata();
  const names = Object.entries(info).flatMap(([key, name]) =>
    /^(Creator|Producer)$/.test(key) ? [name] : [],
  );
  return names
    .join(" ")
    .replace(/\P{L}+/gu, " ")
    .slice(0, 100)
    .toWellFormed()
    .trim();
}

interface CanvasFactory {
  create(width: number, height: number): { canvas: HTMLCanvasElement; context: CanvasRenderingContext2D };
}

function makesCanvases(factory: object): factory is CanvasFactory {
  return "create" in factory;
}

type Cutting = PageView & Size & { box: Box };

/** Draws the box at exactly this size, so that no bar of a barcode is resampled. Four bytes a pixel. */
export async function drawBox(pdf: PDFDocumentProxy, cutting: Cutting): Promise<Uint8Array> {
  const { box, width, height, ...view } = cutting;
  const page = await pdf.getPage(view.page);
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
  if (await foundMoreFonts()) return drawBox(pdf, cutting);
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
}

/** The same in three bytes a pixel. */
export async function pagePixels(
  pdf: PDFDocumentProxy,
  { threshold, ...cutting }: Cutting & { threshold?: number },
): Promise<Uint8Array> {
  const data = await drawBox(pdf, cutting);
  const rgb = new Uint8Array(cutting.width * cutting.height * 3);
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    rgb[to] = data[from] ?? 0;
    rgb[to + 1] = data[from + 1] ?? 0;
    rgb[to + 2] = data[from + 2] ?? 0;
  }
  if (threshold) blackenPaleMarks(rgb, cutting, threshold);
  return rgb;
}
