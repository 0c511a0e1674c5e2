import { setImmediate as yieldToOthers } from "node:timers/promises";
import { SaxesParser } from "saxes";
import { LabelError } from "../label-error";

export const MEGABYTE = 1024 * 1024;
const MAX_DEPTH = 32;
const SLICE_BYTES = 32 * 1024;

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix. `path` holds the elements around. */
export interface XmlListener {
  doctype?(): void;
  open?(name: string, attributes: Attributes, path: string[]): void;
  text?(text: string, path: string[]): void;
  close?(name: string): void;
  /** Ends the reading early. It is told how many more bytes have been read. */
  enough?(bytes: number): boolean;
}

/** The parser holds all of one tag or text, so their length has a limit. */
export interface PieceLimit {
  /** What a user would call one. */
  name: string;
  megabytes: number;
}

/** Reads UTF-8 a slice at a time. It expands no entity but XML's own, and opens nothing. */
export async function readXml(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  listener: XmlListener,
  piece: PieceLimit,
): Promise<void> {
  const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
  const path: string[] = [];
  let pieceBytes = 0;
  parser.on("doctype", () => listener.doctype?.());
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
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      const slice = chunk.subarray(at, at + SLICE_BYTES);
      if ((pieceBytes += slice.length) > piece.megabytes * MEGABYTE)
        throw new LabelError("limit_exceeded", `${piece.name} is over ${piece.megabytes} MB long.`, "file");
      parser.write(decoder.decode(slice, { stream: true }));
      await yieldToOthers();
      if (listener.enough?.(slice.length)) return;
    }
  }
  parser.close();
}
