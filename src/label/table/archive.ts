import { setImmediate as yieldToOthers } from "node:timers/promises";
import { SaxesParser } from "saxes";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { badFile, overLimit } from "./sheet";

const MEGABYTE = 1024 * 1024;
const MAX_UNPACKED_BYTES = 100 * MEGABYTE;
const MAX_PARTS = 5000;
const MAX_DEPTH = 32;
/** No tag or text of a workbook is near this long, and the parser would hold all of one. */
const MAX_PIECE_BYTES = MEGABYTE;
const SLICE_BYTES = 32 * 1024;

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix. `path` holds the elements around. */
export interface XmlListener {
  open?(name: string, attributes: Attributes, path: string[]): void;
  text?(text: string, path: string[]): void;
  close?(name: string): void;
  /** Ends the reading early. Only what was read until then counts against the limit. */
  enough?(): boolean;
}

/** A ZIP file of XML parts, read as streams. */
export class Archive {
  #unpacked = 0;
  readonly #counted = new Set<Entry>();

  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: Map<string, Entry>,
  ) {}

  static async open(file: Uint8Array): Promise<Archive> {
    const zip = await fromBufferPromise(Buffer.from(file.buffer, file.byteOffset, file.length), {
      lazyEntries: true,
    });
    if (zip.entryCount > MAX_PARTS)
      throw overLimit(`The workbook has over ${MAX_PARTS} parts, which is the limit.`);
    const parts = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
    return new Archive(zip, parts);
  }

  has(part: string): boolean {
    return this.parts.has(part.toLowerCase());
  }

  async read(part: string, listener: XmlListener): Promise<void> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw badFile("The workbook is damaged: a part of it is missing.");
    // The library stops a part that turns out larger than it says.
    if (!listener.enough && !this.#counted.has(entry)) {
      this.#counted.add(entry);
      this.#count(entry.uncompressedSize);
    }

    const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
    const path: string[] = [];
    let pieceBytes = 0;
    parser.on("opentag", (tag) => {
      const name = tag.name.slice(tag.name.indexOf(":") + 1);
      listener.open?.(name, tag.attributes, path);
      if (path.push(name) > MAX_DEPTH) throw new Error("Nested too deeply");
      pieceBytes = 0;
    });
    parser.on("text", (text) => listener.text?.(text, path));
    parser.on("cdata", (text) => listener.text?.(text, path));
    parser.on("closetag", () => {
      const name = path.pop() ?? "";
      listener.close?.(name);
    });
    const decoder = new TextDecoder("utf-8", { fatal: true });
    const chunks: AsyncIterable<Buffer> = await this.zip.openReadStreamPromise(entry);
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        const slice = chunk.subarray(at, at + SLICE_BYTES);
        if ((pieceBytes += slice.length) > MAX_PIECE_BYTES)
          throw overLimit("A cell of the workbook is over 1 MB long.");
        parser.write(decoder.decode(slice, { stream: true }));
        await yieldToOthers();
        if (listener.enough) this.#count(slice.length);
        if (listener.enough?.()) return;
      }
    }
    parser.close();
  }

  #count(bytes: number): void {
    if ((this.#unpacked += bytes) > MAX_UNPACKED_BYTES)
      throw overLimit("The workbook unpacks to over 100 MB, which is the limit. Save the sheet as CSV.");
  }
}
