import { STATUS_BYTES, STATUS_HEADER, StatusAt } from "./protocol";

/** The fields of a 32-byte status block. Codes we do not know stay numbers and never make it unreadable. */
export type StatusBlock = Record<keyof typeof StatusAt, number>;

export function parseStatusBlock(bytes: Uint8Array): StatusBlock | null {
  if (bytes.length < STATUS_BYTES || STATUS_HEADER.some((byte, at) => bytes[at] !== byte)) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, STATUS_BYTES);
  return {
    model: view.getUint16(StatusAt.model),
    extendedError: view.getUint8(StatusAt.extendedError),
    errors: view.getUint16(StatusAt.errors),
    width: view.getUint8(StatusAt.width),
    mediaType: view.getUint8(StatusAt.mediaType),
    length: view.getUint8(StatusAt.length),
    type: view.getUint8(StatusAt.type),
    phase: view.getUint8(StatusAt.phase),
    phaseNumber: view.getUint16(StatusAt.phaseNumber),
    notification: view.getUint8(StatusAt.notification),
    tapeColour: view.getUint8(StatusAt.tapeColour),
    inkColour: view.getUint8(StatusAt.inkColour),
    colourRefusal: view.getUint8(StatusAt.colourRefusal),
  };
}

/** Finds status blocks in reads that may be split, joined or preceded by noise. */
export class StatusBlockReader {
  #pending = Buffer.alloc(0);

  push(bytes: Uint8Array): StatusBlock[] {
    const blocks: StatusBlock[] = [];
    let rest = Buffer.concat([this.#pending, bytes]);
    while (rest.length >= STATUS_BYTES) {
      const block = parseStatusBlock(rest);
      if (block) blocks.push(block);
      rest = rest.subarray(block ? STATUS_BYTES : 1);
    }
    this.#pending = rest;
    return blocks;
  }
}
