import type { Label } from "@/bitmap/bitmap";
import type { Page } from "../answering/dialect";
import type { PrintRun } from "../driver";
import { dotsIn, mediumIn, modelIn } from "../model";
import { type Rows, toRows } from "../rows";
import { frameOf, ZEBRA_MODELS } from "./models";

/** `^GF` cuts a larger picture down to this many bytes, counted before packing. */
export const MAX_GRAPHIC_BYTES = 99_999;

/** These outlive a format, also another program's: no shift, turn, mirror or reverse, a clean page, and a spoilt label again. */
const PLAIN = "^LH0,0^LS0^PON^PMN^LRN^MCY^JZY";

const CAUTIOUS_INCHES_A_SECOND = 3;
const START_MS = 500;

export type Job = Pick<PrintRun, "modelId" | "mediumId" | "cut" | "nudge" | "tuning" | "count">;

/** A count before a digit repeats it: `g` to `z` are twenties, and `G` to `Y` are 1 to 19. A row is shorter than 420. */
function repeated(run: string): string {
  const [twenties, ones] = [Math.floor(run.length / 20), run.length % 20];
  const letter = (first: string, count: number): string =>
    count ? String.fromCharCode(first.charCodeAt(0) + count - 1) : "";
  return letter("g", twenties) + letter("G", ones) + run.charAt(0);
}

/** Packed hex, which more clones read than Z64. `,` ends a row in white, and `:` repeats the row before. */
export function packed(rows: Rows): string {
  const lines = rows.map((row) => Buffer.from(row).toString("hex").toUpperCase());
  const pack = (line: string): string => {
    let end = line.length;
    while (end > 0 && line.startsWith("00", end - 2)) end -= 2;
    return line.slice(0, end).replace(/(.)\1{2,}/g, repeated) + (end < line.length ? "," : "");
  };
  return lines.map((line, at) => (line === lines[at - 1] ? ":" : pack(line))).join("");
}

function bands(rows: Rows): string {
  const width = rows[0]?.length ?? 1;
  const height = Math.floor(MAX_GRAPHIC_BYTES / width);
  let fields = "";
  for (let top = 0; top < rows.length; top += height) {
    const band = rows.slice(top, top + height);
    fields += `^FO0,${top}^GFA,${band.length * width},${band.length * width},${width},${packed(band)}^FS`;
  }
  return fields;
}

function isCutAfter(index: number, { cut, count }: Job): boolean {
  return index === count - 1 ? !cut.chain : cut.autoCut && (index + 1) % (cut.every ?? 1) === 0;
}

/** One label as one format. It holds numbers and the picture, and no text of anybody's. */
export function encodeLabel(label: Label, job: Job, index: number): Page {
  const model = modelIn(ZEBRA_MODELS, job.modelId);
  const medium = mediumIn(model, job.mediumId);
  const { darkness, speed, ribbon, cutter, tearOff } = job.tuning ?? {};
  const frame = frameOf(medium);
  const digits = (value: number, count: number): string =>
    (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(count, "0");
  const commands = [
    darkness !== undefined && `~SD${digits(darkness, 2)}`,
    tearOff !== undefined && `~TA${digits(Math.round(dotsIn(tearOff, model.dpi)), 3)}`,
    `^XA^PW${frame.dots}^LL${frame.lines}${PLAIN}`,
    // Relative darkness adds to the absolute.
    darkness !== undefined && "^MD0",
    speed !== undefined && `^PR${speed}`,
    ribbon !== undefined && (ribbon ? "^MTT" : "^MTD"),
    cutter !== undefined && (cutter && isCutAfter(index, job) ? "^MMC" : "^MMT"),
    bands(toRows(label, { medium, dpi: model.dpi, nudge: job.nudge }, frame)),
    "^PQ1^XZ",
  ];
  const inchesASecond = Math.min(speed ?? Infinity, CAUTIOUS_INCHES_A_SECOND);
  return {
    pieces: [Buffer.from(commands.filter(Boolean).join(""), "latin1")],
    printMs: START_MS + (1000 * frame.lines) / model.dpi / inchesASecond,
  };
}
