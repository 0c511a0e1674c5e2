import { grayscale, PDFDocument, StandardFonts } from "pdf-lib";

export const A4 = [595.28, 841.89];
export const TRACKING = "00340434161094042557";

/** The widths of bars and spaces in turn that spell TRACKING in Code 128. */
const BARS = "2112322122221311231213221311231231222213121311411213223211223121131111432331112";

/** Each of `pages` is given a page and a font that the file does not embed. */
export async function pdfOf(pages, { size = A4, font = StandardFonts.Helvetica } = {}) {
  // Without a date the same pages are the same file, whose reader may still be there.
  const pdf = await PDFDocument.create({ updateMetadata: false });
  const face = await pdf.embedFont(font);
  for (const draw of pages) draw(pdf.addPage(size), face);
  return Buffer.from(await pdf.save());
}

export function barcode(page, x, y, { module = 0.94, height = 110 } = {}) {
  [...BARS].map(Number).forEach((width, at) => {
    if (at % 2 === 0) page.drawRectangle({ x, y, width: width * module, height });
    x += width * module;
  });
}

/** A label of 100 × 150 mm with bars of 0.33 mm, by default in the top left corner of an A4 page. */
export function shippingLabel(page, font, { left = 20, bottom = 396, framed = true } = {}) {
  if (framed)
    page.drawRectangle({
      x: left,
      y: bottom,
      width: 283,
      height: 425,
      borderWidth: 1,
      borderColor: grayscale(0),
    });
  ["Example Parcel", "Goods inwards", "1 Example Street", "12345 Exampleton"].forEach((line, at) =>
    page.drawText(line, { x: left + 20, y: bottom + 370 - at * 36, size: at ? 18 : 28, font }),
  );
  barcode(page, left + 73, bottom + 70);
  page.drawText(TRACKING, { x: left + 74, y: bottom + 50, size: 12, font });
}
