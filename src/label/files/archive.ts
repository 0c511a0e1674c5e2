import { buffer } from "node:stream/consumers";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { LabelError } from "../label-error";
import { MEGABYTE, type PieceLimit, readXml, type XmlListener } from "./xml";

const MAX_PARTS = 5000;

/** A kind of ZIP file: what a user calls it, and its limits. */
export interface ArchiveKind {
  name: string;
  /** Unpacked, of the parts that are read. */
  megabytes: number;
  ifTooLarge: string;
  piece: PieceLimit;
}

const overLimit = (message: string): LabelError => new LabelError("limit_exceeded", message, "file");

/** A ZIP file whose XML parts are read as streams. */
export class Archive {
  #unpacked = 0;
  readonly #counted = new Set<Entry>();

  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: Map<string, Entry>,
    private readonly kind: ArchiveKind,
  ) {}

  static async open(file: Uint8Array, kind: ArchiveKind): Promise<Archive> {
    const zip = await fromBufferPromise(Buffer.from(file.buffer, file.byteOffset, file.length), {
      lazyEntries: true,
    });
    if (zip.entryCount > MAX_PARTS)
      throw overLimit(`The ${kind.name} has over ${MAX_PARTS} parts, which is the limit.`);
    const parts = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
    return new Archive(zip, parts, kind);
  }

  has(part: string): boolean {
    return this.parts.has(part.toLowerCase());
  }

  async bytes(part: string): Promise<Buffer> {
    const entry = this.#entry(part);
    this.#count(entry.uncompressedSize);
    return buffer(await this.zip.openReadStreamPromise(entry));
  }

  /** Of a part that the listener may leave early, only what was read counts against the limit. */
  async read(part: string, listener: XmlListener): Promise<void> {
    const entry = this.#entry(part);
    // The library stops a part that turns out larger than it says.
    if (!listener.enough && !this.#counted.has(entry)) {
      this.#counted.add(entry);
      this.#count(entry.uncompressedSize);
    }
    const enough = (bytes: number): boolean => {
      if (listener.enough) this.#count(bytes);
      return listener.enough?.(bytes) ?? false;
    };
    await readXml(await this.zip.openReadStreamPromise(entry), { ...listener, enough }, this.kind.piece);
  }

  #entry(part: string): Entry {
    const entry = this.parts.get(part.toLowerCase());
    if (entry) return entry;
    const message = `The ${this.kind.name} is damaged: a part of it is missing.`;
    throw new LabelError("validation_error", message, "file");
  }

  #count(bytes: number): void {
    const { name, megabytes, ifTooLarge } = this.kind;
    if ((this.#unpacked += bytes) > megabytes * MEGABYTE)
      throw overLimit(`The ${name} unpacks to over ${megabytes} MB, which is the limit. ${ifTooLarge}`);
  }
}
