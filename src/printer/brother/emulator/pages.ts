import type { Capability } from "../model-table";
import type { BrotherModel } from "../models";
import { unpackLine } from "../packbits";
import { Compression, Expanded, Mode, Plane } from "../protocol";
import type { Raster } from "../raster";
import type { ParsedCommand } from "./commands";

/** A stream that the printer does not understand. */
export class StreamError extends Error {}

export interface Page {
  raster: Raster;
  first: boolean;
  last: boolean;
  /** From the print information command. */
  declared: {
    checks: number;
    mediaType: number;
    width: number;
    length: number;
    lines: number;
    index: number;
  };
  margin: number;
  autoCut: boolean;
  cutEvery: number;
  halfCut: boolean;
  cutAtEnd: boolean;
  highResolution: boolean;
  packed: boolean;
  /** The longest line as it was sent. */
  longestPayload: number;
}

const NEEDS: Partial<Record<ParsedCommand["name"], Capability>> = {
  switchMode: "modeSwitch",
  statusPush: "statusPush",
  variousMode: "autoCut",
  cutEach: "cutEach",
  expandedMode: "expandedMode",
  compression: "compressionCommand",
  colourLine: "twoColour",
};

/** Puts commands together into pages. Make a new one to reset it. */
export class PageBuilder {
  #declared: Page["declared"] | undefined;
  #black: Uint8Array[] = [];
  #red: Uint8Array[] = [];
  #longestPayload = 0;
  #mode = 0;
  #expanded = 0;
  #margin = 0;
  #cutEvery = 1;
  #packed = false;
  #first = true;

  constructor(private readonly model: BrotherModel) {}

  get isMidPage(): boolean {
    return this.#declared !== undefined;
  }

  /** Answers with the page that this command ends, if any. */
  take({ name, args }: ParsedCommand): Page | undefined {
    const needed = NEEDS[name];
    if (needed) this.#require(needed);
    switch (name) {
      case "unknown":
        throw new StreamError(`Unknown command byte ${args.toString("hex")}`);
      case "printInformation":
        this.#declared = {
          checks: args.readUInt8(0),
          mediaType: args.readUInt8(1),
          width: args.readUInt8(2),
          length: args.readUInt8(3),
          lines: args.readUInt32LE(4),
          index: args.readUInt8(8),
        };
        break;
      case "variousMode":
        this.#mode = args.readUInt8(0);
        break;
      case "expandedMode":
        this.#expanded = args.readUInt8(0);
        if (this.#expanded & Expanded.highResolution) this.#require("highResolution");
        break;
      case "cutEach":
        this.#cutEvery = args.readUInt8(0);
        break;
      case "margin":
        this.#margin = args.readUInt16LE(0);
        break;
      case "compression":
        this.#packed = args.readUInt8(0) === Compression.packBits;
        if (this.#packed) this.#require("packBits");
        break;
      case "qlLine":
      case "ptLine":
        if ((name === "qlLine") !== (this.model.series === "QL") || this.#twoColour) {
          throw new StreamError("A raster line of the wrong kind");
        }
        this.#addLine(this.#black, args.subarray(2));
        break;
      case "colourLine": {
        const due = this.#black.length === this.#red.length ? Plane.black : Plane.red;
        if (!this.#twoColour || args.readUInt8(0) !== due) throw new StreamError("A colour line out of turn");
        this.#addLine(due === Plane.black ? this.#black : this.#red, args.subarray(2));
        break;
      }
      case "blankLine":
        if (!this.#packed) throw new StreamError("A blank-line command without PackBits");
        this.#addLine(this.#black, null);
        if (this.#twoColour) this.#addLine(this.#red, null);
        break;
      case "print":
      case "printLast":
        return this.#finish(name === "printLast");
    }
    return undefined;
  }

  get #twoColour(): boolean {
    return this.model.series === "QL" && (this.#expanded & Expanded.twoColour) !== 0;
  }

  #require(capability: Capability): void {
    if (!this.model.can.includes(capability))
      throw new StreamError(`The ${this.model.id} lacks ${capability}`);
  }

  #addLine(plane: Uint8Array[], payload: Uint8Array | null): void {
    const width = this.model.bytesPerLine;
    const line = payload ? (this.#packed ? unpackLine(payload) : payload) : new Uint8Array(width);
    if (line?.length !== width) throw new StreamError(`A raster line that is not ${width} bytes`);
    if (plane.length >= 2 * this.model.length[1])
      throw new StreamError("A page longer than the printer's memory");
    this.#longestPayload = Math.max(this.#longestPayload, payload?.length ?? 0);
    plane.push(line);
  }

  #finish(last: boolean): Page {
    const lines = this.#black.length;
    if (!this.#declared || lines === 0) throw new StreamError("A page without print information or lines");
    if (this.#twoColour && this.#red.length !== lines)
      throw new StreamError("A black line without its red one");
    const page = {
      raster: {
        lines,
        black: Buffer.concat(this.#black),
        red: this.#twoColour ? Buffer.concat(this.#red) : null,
      },
      first: this.#first,
      last,
      declared: this.#declared,
      margin: this.#margin,
      autoCut: (this.#mode & Mode.autoCut) !== 0,
      cutEvery: this.#cutEvery,
      halfCut: (this.#expanded & Expanded.halfCut) !== 0,
      cutAtEnd: (this.#expanded & Expanded.cutAtEnd) !== 0,
      highResolution: (this.#expanded & Expanded.highResolution) !== 0,
      packed: this.#packed,
      longestPayload: this.#longestPayload,
    };
    this.#declared = undefined;
    this.#black = [];
    this.#red = [];
    this.#longestPayload = 0;
    this.#first = last;
    return page;
  }
}
