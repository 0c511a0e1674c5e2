import type { Label } from "@/bitmap/bitmap";
import type { Page } from "../answering/dialect";
import type { PrintRun } from "../driver";
import { dotsIn, mediumIn, modelIn } from "../model";
import { type Frame, type Rows, toRows } from "../rows";
import { NO_BYTES } from "../transports/port";
import { DYMO_MODELS, type DymoMedium, type DymoModel, type Protocol, TAPE_MARGIN_LINES } from "./models";
import { command, CONTINUOUS, CUTTER_LINES, DARKNESS, ESC, LINE, littleEndian, SYNC } from "./protocol";

export type Job = Pick<PrintRun, "modelId" | "mediumId" | "cut" | "nudge" | "tuning" | "count"> & {
  id: number;
};

interface Setting {
  job: Job;
  model: DymoModel;
  medium: DymoMedium;
  index: number;
}

/** A tape printer's buffer is small, so it is asked how it is after so many lines. */
const TAPE_PIECE_LINES = 64;
const MAX_BLANK_RUN = 255;
const START_MS = 500;
/** Cautious. */
const MM_A_SECOND: Record<Protocol, number> = { lw450: 50, lw550: 50, d1: 8 };

/** A roll lies against the head's first dot, and a tape in its middle. Only a nudge to the right needs more of the head. */
export function frameOf({ protocol, headDots }: DymoModel, medium: DymoMedium, nudgeDots = 0): Frame {
  const lines = medium.lengthMm ? medium.maxLines : undefined;
  if (protocol === "d1") return { dots: headDots, left: (headDots - medium.printDots) / 2, top: 0 };
  return { dots: Math.min(headDots, medium.printDots + Math.max(0, nudgeDots)), lines, left: 0, top: 0 };
}

function darknessOf({ tuning }: Job): Uint8Array {
  const letter = DARKNESS[(tuning?.darkness ?? 0) - 1];
  return letter ? Uint8Array.of(ESC, letter) : NO_BYTES;
}

const lineOf = (row: Uint8Array): Uint8Array[] => [Uint8Array.of(LINE), row];

function for450(rows: Rows, { job, medium, index }: Setting): Uint8Array[] {
  const length = medium.feedLines ?? CONTINUOUS;
  const parts = index === 0 ? [SYNC, command("end", 0, 0), command("textMode"), darknessOf(job)] : [];
  parts.push(
    command("labelLength", length >> 8, length & 0xff),
    command("skipBytes", 0),
    command("data", rows[0]?.length ?? 0),
  );
  let blank = 0;
  const skip = (): void => {
    if (blank > 0) parts.push(command("blankLines", 1, blank));
    blank = 0;
  };
  for (const row of rows) {
    const isBlank = !row.some(Boolean);
    if (!isBlank || ++blank === MAX_BLANK_RUN) skip();
    if (!isBlank) parts.push(...lineOf(row));
  }
  skip();
  return [Buffer.concat([...parts, command("nextLabel")])];
}

function for550(rows: Rows, { job, medium, index }: Setting): Uint8Array[] {
  const size = [...littleEndian(rows.length, 4), ...littleEndian(8 * (rows[0]?.length ?? 0), 4)];
  const opening = [command("startJob", ...littleEndian(job.id, 4)), darknessOf(job), command("textMode")];
  return [
    Buffer.concat([
      ...(index === 0 ? opening : []),
      medium.feedLines ? NO_BYTES : command("labelLength", ...littleEndian(CONTINUOUS, 2)),
      command("labelIndex", ...littleEndian(index + 1, 2)),
      command("data", 1, 2, ...size),
      ...rows,
      command("nextLabel"),
    ]),
  ];
}

/** The tape between head and cutter is most of the margin before a label. After it, that much more has to be fed. */
function forTape(rows: Rows, { job: { cut, count }, model, index }: Setting): Uint8Array[] {
  const blank = (lines: number): Uint8Array[] => [command("data", 0), new Uint8Array(lines).fill(LINE)];
  const isLast = index === count - 1;
  const width = model.headDots / 8;
  const pieces: Uint8Array[][] = [];
  for (let top = 0; top < rows.length; top += TAPE_PIECE_LINES)
    pieces.push(rows.slice(top, top + TAPE_PIECE_LINES).flatMap(lineOf));
  const opening = [new Uint8Array(width), command("colours", 0), command("skipBytes", 0)];
  pieces[0]?.unshift(...opening, ...blank(TAPE_MARGIN_LINES - CUTTER_LINES), command("data", width));
  pieces
    .at(-1)
    ?.push(
      ...blank(TAPE_MARGIN_LINES + (isLast && cut.chain ? 0 : CUTTER_LINES)),
      model.cuts && (isLast ? !cut.chain : cut.autoCut) ? command("feed") : NO_BYTES,
    );
  return pieces.map((parts) => Buffer.concat(parts));
}

const ENCODERS = { lw450: for450, lw550: for550, d1: forTape };

export function encodeLabel(label: Label, job: Job, index: number): Page {
  const model = modelIn(DYMO_MODELS, job.modelId);
  const [medium, { dpi, protocol }, { nudge }] = [mediumIn(model, job.mediumId), model, job];
  const frame = frameOf(model, medium, Math.round(dotsIn(nudge?.across ?? 0, dpi)));
  const rows = toRows(label, { medium, dpi, nudge }, frame);
  const mm = (rows.length + medium.margins.lead + medium.margins.trail) / dotsIn(1, dpi);
  return {
    pieces: ENCODERS[protocol](rows, { job, model, medium, index }),
    printMs: START_MS + (1000 * mm) / MM_A_SECOND[protocol],
  };
}
