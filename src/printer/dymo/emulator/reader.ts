import type { Rows } from "../../rows";
import { type DymoModel, type Protocol, TAPE_MARGIN_LINES } from "../models";
import { Command, CUTTER_LINES, DARKNESS, ESC, LINE, RUN_LINE } from "../protocol";

export type Order =
  | { name: "label"; rows: Rows }
  | { name: "status" | "readTag" | "endJob" }
  | { name: "startJob"; id: number }
  | { name: "refused"; reason: string };

const { reset, status, skipBytes, colours, data, feed, nextLabel, labelLength, textMode, end } = Command;
const ON_LABELS = {
  ...Object.fromEntries(DARKNESS.map((letter) => [letter, 0])),
  [feed]: 0,
  [nextLabel]: 0,
  [labelLength]: 2,
  [textMode]: 0,
};

/** The commands of each protocol, and how many bytes follow them. */
// prettier-ignore
const ARGUMENTS: Record<Protocol, Record<number, number>> = {
  lw450: { ...ON_LABELS, [reset]: 0, [status]: 0, [skipBytes]: 1, [data]: 1, [end]: 2, [Command.blankLines]: 2, [Command.roll]: 1 },
  lw550: {
    ...ON_LABELS, [status]: 1, [colours]: 1, [data]: 10, [end]: 0, [Command.mediaType]: 8, [Command.speed]: 1,
    [Command.readTag]: 0, [Command.labelIndex]: 2, [Command.startJob]: 4,
  },
  d1: { [status]: 0, [skipBytes]: 1, [colours]: 1, [data]: 1, [feed]: 0 },
};

/** Longer than any label. */
const MAX_LINES = 32_767;
const BLANK = new Uint8Array(0);

/** Reads the byte stream of one protocol, in pieces of any size. */
export class StreamReader {
  /** Half a label has been printed, and it has not been fed out. */
  isSpoilt = false;

  #unread: Buffer = Buffer.alloc(0);
  #rows: Uint8Array[] = [];
  #skip = 0;
  #width: number;
  /** On a 550: the lines of a picture that are still to come. */
  #linesDue = 0;

  constructor(private readonly model: DymoModel) {
    this.#width = model.headDots / 8;
  }

  *push(bytes: Uint8Array): Generator<Order> {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let taken; this.#unread.length > 0; this.#unread = this.#unread.subarray(taken)) {
      try {
        taken = yield* this.#step(this.#unread);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        [this.#unread, this.#rows, this.#linesDue] = [Buffer.alloc(0), [], 0];
        return yield { name: "refused", reason: error.message };
      }
      if (taken === 0) return;
    }
  }

  /** A tape without a cutter has no end of label but its margin. */
  *endTape(): Generator<Order> {
    const last = this.#rows.findLastIndex((row) => row !== BLANK);
    if (this.model.protocol !== "d1" || last < 0 || this.#rows.length - last <= TAPE_MARGIN_LINES) return;
    const lead = Math.min(
      TAPE_MARGIN_LINES - CUTTER_LINES,
      this.#rows.findIndex((row) => row !== BLANK),
    );
    yield { name: "label", rows: this.#rows.splice(0).slice(lead, last + 1) };
  }

  /** Answers how many bytes it has used: none while a command is not whole. */
  *#step(bytes: Buffer): Generator<Order, number> {
    const { protocol } = this.model;
    const [first, letter] = bytes;
    if (this.#linesDue > 0) return this.#line(bytes, 0);
    if (first === LINE && protocol !== "lw550") return this.#line(bytes, 1);
    if (first === RUN_LINE && protocol === "lw450") return this.#runLine(bytes);
    if (first === 0 && protocol === "d1") return 1;
    if (first !== ESC) throw new RangeError(`The byte ${first?.toString(16)} begins no command`);
    if (letter === undefined) return 0;
    if (letter === ESC && protocol === "lw450") {
      this.isSpoilt ||= this.#rows.splice(0).length > 0;
      return 1;
    }
    const count = ARGUMENTS[protocol][letter];
    if (count === undefined)
      throw new RangeError(`The ${this.model.id} has no command 1b ${letter.toString(16)}`);
    if (bytes.length < 2 + count) return 0;
    yield* this.#obey(letter, bytes.subarray(2, 2 + count));
    return 2 + count;
  }

  *#obey(letter: number, args: Buffer): Generator<Order> {
    const { protocol } = this.model;
    if (letter === status || letter === colours || letter === feed) yield* this.endTape();
    if (letter === status) yield { name: "status" };
    else if (letter === Command.readTag) yield { name: "readTag" };
    else if (letter === Command.startJob) yield { name: "startJob", id: args.readUInt32LE() };
    else if (letter === end && protocol === "lw550") yield { name: "endJob" };
    else if (letter === skipBytes) this.#skip = args.readUInt8();
    else if (letter === data && protocol !== "lw550") this.#width = args.readUInt8();
    else if (letter === data)
      [this.#linesDue, this.#width] = [args.readUInt32LE(2), Math.ceil(args.readUInt32LE(6) / 8) || 1];
    else if (letter === Command.blankLines)
      for (let left = args.readUInt8(1); left > 0; left--) this.#add(BLANK);
    else if (letter === reset || letter === colours) this.#rows = [];
    else if (letter === feed || letter === nextLabel) {
      const rows = this.#rows.splice(0);
      if (rows.length > 0 && !this.isSpoilt) yield { name: "label", rows };
      this.isSpoilt = false;
    }
  }

  #line(bytes: Buffer, from: number): number {
    if (8 * (this.#skip + this.#width) > this.model.headDots && this.#width > 0)
      throw new RangeError("A line is wider than the head");
    if (bytes.length < from + this.#width) return 0;
    this.#add(
      this.#width > 0
        ? Buffer.concat([Buffer.alloc(this.#skip), bytes.subarray(from, from + this.#width)])
        : BLANK,
    );
    this.#linesDue = Math.max(0, this.#linesDue - 1);
    return from + this.#width;
  }

  #runLine(bytes: Buffer): number {
    const row = Buffer.alloc(1 + this.#width);
    let at = 1;
    for (let dot = 0; dot < 8 * this.#width; at++) {
      const run = bytes[at];
      if (run === undefined) return 0;
      for (const last = dot + (run & 0x7f); dot <= last; dot++)
        if (run & 0x80) row[1 + (dot >> 3)] = (row[1 + (dot >> 3)] ?? 0) | (0x80 >> (dot & 7));
    }
    this.#line(row, 1);
    return at;
  }

  #add(row: Uint8Array): void {
    if (this.#rows.push(row) > MAX_LINES) throw new RangeError("The label has no end");
  }
}
