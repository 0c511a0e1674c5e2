import type { Nudge } from "../driver";
import type { BrotherMedium, BrotherModel } from "./models";
import { isSet, type Raster } from "./raster";

const within = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

/**
 * Moves the print on the head, past the printable area if need be, since that is where an off-centre printer
 * has its roll. It stops short where ink would fall off the head or off a die-cut label.
 */
export function nudged(
  raster: Raster,
  { model, medium, nudge }: { model: BrotherModel; medium: BrotherMedium; nudge?: Nudge },
  feedScale: number,
): Raster {
  if (!nudge?.across && !nudge?.along) return raster;
  const pins = model.bytesPerLine * 8;
  const inked = { firstPin: pins, lastPin: -1, firstLine: raster.lines, lastLine: -1 };
  for (const plane of [raster.black, raster.red]) {
    eachDot(plane, pins, (line, pin) => {
      inked.firstPin = Math.min(inked.firstPin, pin);
      inked.lastPin = Math.max(inked.lastPin, pin);
      inked.firstLine = Math.min(inked.firstLine, line);
      inked.lastLine = Math.max(inked.lastLine, line);
    });
  }
  if (inked.lastLine < 0) return raster;

  const dots = (mm: number): number => Math.round((mm * model.dpi) / 25.4);
  // The head's first pin is at the right.
  const byPins = within(-dots(nudge.across), -inked.firstPin, pins - 1 - inked.lastPin);
  // A continuous label grows by what its blank end does not give.
  const wanted = dots(nudge.along * feedScale);
  const blank = wanted < 0 ? inked.firstLine : raster.lines - 1 - inked.lastLine;
  const added = within(Math.abs(wanted) - blank, 0, medium.maxLines * feedScale - raster.lines);
  const byLines = within(wanted, -blank, blank + added);
  const lines = raster.lines + added;

  function moved(plane: Uint8Array): Uint8Array {
    const target = new Uint8Array(lines * model.bytesPerLine);
    eachDot(plane, pins, (line, pin) => {
      const bit = (line + byLines) * pins + pin + byPins;
      target[bit >> 3] = (target[bit >> 3] ?? 0) | (0x80 >> (bit & 7));
    });
    return target;
  }
  return { lines, black: moved(raster.black), red: raster.red && moved(raster.red) };
}

function eachDot(plane: Uint8Array | null, pins: number, visit: (line: number, pin: number) => void): void {
  plane?.forEach((byte, at) => {
    for (let bit = at * 8; byte !== 0 && bit < at * 8 + 8; bit++) {
      if (isSet(plane, bit)) visit(Math.floor(bit / pins), bit % pins);
    }
  });
}
