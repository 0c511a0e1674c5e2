import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createDeflate } from "node:zlib";
import { POINTS_PER_INCH } from "../files/box";
import { linesOf, type RasterPage } from "./read";

const BAND_BYTES = 256 * 1024;

function* bandsOf(page: RasterPage): Generator<Buffer> {
  let band: Buffer[] = [];
  for (const line of linesOf(page)) {
    if (band.push(Buffer.from(line)) * line.length < BAND_BYTES) continue;
    yield Buffer.concat(band);
    band = [];
  }
  yield Buffer.concat(band);
}

function streamOf(entries: string, data: Buffer): Buffer {
  return Buffer.concat([
    Buffer.from(`<<${entries}/Length ${data.length}>>\nstream\n`),
    data,
    Buffer.from("\nendstream"),
  ]);
}

/** The pages at their own size, so that all that finds, trims and fits a PDF's labels serves a raster too. */
export async function pdfOfRaster(pages: RasterPage[]): Promise<Buffer<ArrayBuffer>> {
  const kids = pages.map((_, at) => `${3 + 3 * at} 0 R`).join(" ");
  const objects: (string | Buffer)[] = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Count ${pages.length}/Kids[${kids}]>>`,
  ];
  for (const page of pages) {
    const { width, height, bits } = page;
    const [wide, high] = [width / page.dpi, height / page.feedDpi].map((inches) =>
      (inches * POINTS_PER_INCH).toFixed(4),
    );
    const colour = `/ColorSpace/Device${bits === 24 ? "RGB" : "Gray"}/BitsPerComponent ${Math.min(bits, 8)}`;
    const packed = await buffer(
      Readable.from(bandsOf(page), { objectMode: false }).compose(createDeflate({ level: 3 })),
    );
    const own = objects.length + 1;
    objects.push(
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 ${wide} ${high}]/Contents ${own + 1} 0 R/Resources<</XObject<</I ${own + 2} 0 R>>>>>>`,
      streamOf("", Buffer.from(`${wide} 0 0 ${high} 0 0 cm /I Do`)),
      streamOf(`/Subtype/Image/Width ${width}/Height ${height}${colour}/Filter/FlateDecode`, packed),
    );
  }

  const parts = [Buffer.from("%PDF-1.4\n")];
  let [length, table] = [parts[0]?.length ?? 0, `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`];
  objects.forEach((object, at) => {
    const whole = Buffer.concat([`${at + 1} 0 obj\n`, object, "\nendobj\n"].map((part) => Buffer.from(part)));
    table += `${String(length).padStart(10, "0")} 00000 n \n`;
    length += whole.length;
    parts.push(whole);
  });
  const trailer = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${length}\n%%EOF\n`;
  return Buffer.concat([...parts, Buffer.from(table + trailer)]);
}
