import { imageOptions } from "@/label/files/image";
import { countPages, isPdf, pagesIn } from "@/label/files/pdf";
import { pdfOfRaster } from "@/label/raster/as-pdf";
import { windowOn } from "@/label/raster/draw";
import { checkRoomFor, isRaster, PWG, readRaster } from "@/label/raster/read";
import { pwgPageOf } from "@/label/raster/write";
import type { Size } from "@/label/surface";
import { findMedium, findModel, streamReaderOf } from "@/printer/families";
import { type StreamPage, UnreadableStream } from "@/printer/stream";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError, invalid } from "@/server/core/errors";
import { imageOrder, imageQuery } from "./from-file";
import type { Order, Upload } from "./schemas";
import { surfaceFor } from "./target";

/** What a print dialog asks for. */
export interface Wishes {
  copies: number;
  dither: boolean;
  /** First and last page of each. They may reach past the document's end. None stands for all. */
  ranges: [number, number][];
}

type Query = ReturnType<typeof imageQuery.parse>;

function rasterOrder({ bytes, name }: Upload, pages: number[], query: Query): Order {
  const {
    printer,
    media,
    on_tape_mismatch,
    priority,
    copies,
    auto_cut,
    half_cut,
    chain,
    high_resolution,
    cut_every,
  } = query;
  return {
    ...{ printer, media, on_tape_mismatch, priority },
    options: { copies, auto_cut, half_cut, chain, high_resolution, cut_every },
    content: { document: { type: "raster", options: imageOptions.parse(query), name, pages }, file: bytes },
    request: query,
  };
}

function chosenOf(count: number, { ranges }: Wishes): number[] {
  const all = pagesIn(undefined, count);
  const chosen =
    ranges.length > 0 ? all.filter((page) => ranges.some(([from, to]) => page >= from && page <= to)) : all;
  if (chosen.length === 0) throw invalid("page-ranges", `the document ends with page ${count}`);
  return chosen;
}

/** A document from a print dialog: a raster, a PDF or a picture. */
export async function dialogOrder(printer: Printer, upload: Upload, wishes: Wishes): Promise<Order> {
  const query = imageQuery.parse({ printer: printer.id, copies: wishes.copies, dither: wishes.dither });
  if (!isRaster(upload.bytes)) {
    const isPart = wishes.ranges.length > 0 && isPdf(upload.bytes);
    const pages = isPart ? chosenOf(await countPages(upload.bytes), wishes).join() : undefined;
    return (await imageOrder(upload, { ...query, pages })).order;
  }
  const all = readRaster(upload.bytes);
  const [numbers, surface] = [chosenOf(all.length, wishes), surfaceFor(printer, null, query)];
  const pages = all.filter((_, at) => numbers.includes(at + 1));
  if (!surface || pages.some((page) => windowOn(page, surface))) return rasterOrder(upload, numbers, query);
  return (await imageOrder({ ...upload, bytes: await pdfOfRaster(pages) }, query)).order;
}

/** What a program would have sent to the printer itself. Only its pictures and its cuts are kept. Undefined without a label. */
export async function streamOrder(
  printer: Printer,
  stream: Uint8Array,
  name: string,
): Promise<Order | undefined> {
  const read = streamReaderOf(printer.model);
  if (!read)
    throw new HubError("validation_error", `The hub cannot read jobs that are encoded for ${printer.model}.`);
  const [parts, sizes]: [Buffer[], Size[]] = [[Buffer.from(PWG.start)], []];
  let last: StreamPage | undefined;
  let isFine = false;
  try {
    for await (const page of read(stream, printer.model)) {
      const { bitmap, feedScale } = page.label;
      if (last && last.mediumId !== page.mediumId)
        throw new UnreadableStream("The job's labels are for different rolls.");
      checkRoomFor(bitmap, sizes);
      sizes.push({ width: bitmap.width, height: bitmap.height });
      parts.push(pwgPageOf(bitmap, page.dpi, page.dpi * feedScale));
      [last, isFine] = [page, isFine || feedScale > 1];
    }
  } catch (error) {
    throw error instanceof UnreadableStream ? new HubError("validation_error", error.message) : error;
  }
  if (!last) return undefined;

  // The program may be set to a model that can do more than this one.
  const [model, { cut, mediumId }] = [findModel(printer.model), last];
  const query = imageQuery.parse({
    printer: printer.id,
    media: mediumId,
    on_tape_mismatch: "queue",
    auto_cut: cut.autoCut,
    half_cut: cut.halfCut && Boolean(model?.halfCut),
    chain: cut.chain,
    cut_every: model?.cutEvery && cut.every > 1 ? Math.min(cut.every, 99) : undefined,
    high_resolution: isFine && Boolean(findMedium(printer.model, mediumId)?.highResolution),
  });
  return rasterOrder({ bytes: Buffer.concat(parts), name }, pagesIn(undefined, sizes.length), query);
}
