import { blankBitmap, type Direction, Ink, type Label } from "@/bitmap/bitmap";
import type { Nudge } from "./driver";
import { dotsIn, type Medium } from "./model";

/** A page in lines as they pass the head, a bit for each dot. The top bit is the leftmost, and 1 is ink. */
export type Rows = readonly Uint8Array[];

/** The area that a printer can be sent, and where in it the printable area begins. In dots. */
export interface Frame {
  dots: number;
  /** Left out: as many as the picture needs. */
  lines?: number;
  left: number;
  top: number;
}

/** Dot `d` of line `l` is bitmap dot `first + l * perLine + d * perDot`. A picture along the roll is turned clockwise. */
function walk(
  direction: Direction,
  width: number,
  height: number,
): { first: number; perLine: number; perDot: number } {
  return direction === "across"
    ? { first: 0, perLine: width, perDot: 1 }
    : { first: (height - 1) * width, perLine: 1, perDot: -width };
}

function eachInk(
  { bitmap, direction }: Label,
  span: number,
  visit: (line: number, dot: number) => void,
): void {
  const { first, perLine, perDot } = walk(direction, bitmap.width, bitmap.height);
  const { dots } = bitmap;
  for (let line = 0; line < dots.length / span; line++) {
    for (let dot = 0, at = first + line * perLine; dot < span; dot++, at += perDot)
      if (dots[at] !== Ink.none) visit(line, dot);
  }
}

/** Where the picture begins once it is nudged. That stops short where ink would leave the frame. */
function placed(
  label: Label,
  span: number,
  frame: Required<Frame>,
  by: Nudge,
): { left: number; top: number } {
  if (!by.across && !by.along) return frame;
  const ink = { left: Infinity, right: 0, top: Infinity, bottom: 0 };
  eachInk(label, span, (line, dot) => {
    ink.left = Math.min(ink.left, dot);
    ink.right = Math.max(ink.right, dot + 1);
    ink.top = Math.min(ink.top, line);
    ink.bottom = line + 1;
  });
  return {
    left: Math.max(-ink.left, Math.min(frame.left + by.across, frame.dots - ink.right)),
    top: Math.max(-ink.top, Math.min(frame.top + by.along, frame.lines - ink.bottom)),
  };
}

/** Pads a short continuous label to the roll's minimum. Any ink is black. */
export function toRows(
  label: Label,
  { medium, dpi, nudge }: { medium: Medium; dpi: number; nudge?: Nudge },
  frame: Frame,
): Rows {
  const { width, height } = label.bitmap;
  const [span, given] = label.direction === "across" ? [width, height] : [height, width];
  const isShort = medium.form !== "continuous" && given < medium.minLines;
  if (span !== medium.printDots || isShort || given > medium.maxLines)
    throw new RangeError(`A bitmap of ${width} × ${height} dots does not fit ${medium.name}`);

  const dots = (mm = 0): number => Math.round(dotsIn(mm, dpi));
  const by = { across: dots(nudge?.across), along: dots(nudge?.along) };
  const { lines = Math.min(medium.maxLines, Math.max(medium.minLines, given + Math.max(0, by.along))) } =
    frame;
  const { left, top } = placed(label, span, { ...frame, lines }, by);
  const perLine = Math.ceil(frame.dots / 8);
  const bytes = new Uint8Array(lines * perLine);
  eachInk(label, span, (line, dot) => {
    const at = (top + line) * perLine + ((left + dot) >> 3);
    bytes[at] = (bytes[at] ?? 0) | (0x80 >> ((left + dot) & 7));
  });
  return Array.from({ length: lines }, (_, line) => bytes.subarray(line * perLine, (line + 1) * perLine));
}

export function isInked(row: Uint8Array | undefined, dot: number): boolean {
  return ((row?.[dot >> 3] ?? 0) & (0x80 >> (dot & 7))) !== 0;
}

/** The printable area, the way that text runs on the roll. `inkAt` counts from its corner. */
export function pictureOf(
  medium: Medium,
  lines: number,
  inkAt: (line: number, dot: number) => boolean,
): Label {
  const { direction, printDots: span } = medium;
  const bitmap = direction === "across" ? blankBitmap(span, lines) : blankBitmap(lines, span);
  const { first, perLine, perDot } = walk(direction, bitmap.width, bitmap.height);
  for (let line = 0; line < lines; line++) {
    for (let dot = 0; dot < span; dot++)
      if (inkAt(line, dot)) bitmap.dots[first + line * perLine + dot * perDot] = Ink.black;
  }
  return { bitmap, direction, feedScale: 1 };
}
