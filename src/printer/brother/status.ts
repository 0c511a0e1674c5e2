import type { PrinterStatus } from "../driver";
import type { Fault } from "../faults";
import { BROTHER_MODELS, type BrotherMedium, type BrotherModel } from "./models";
import {
  ErrorBit,
  ExtendedError,
  MediaType,
  Notification,
  PhaseNumber,
  RollColours,
  StatusType,
} from "./protocol";
import type { StatusBlock } from "./status-block";

/** What was configured or last seen. */
export interface Known {
  modelId: string | null;
  mediumId: string | null;
}

// prettier-ignore
const TAPE_COLOURS: Record<number, string> = {
  0x01: "white", 0x02: "other", 0x03: "clear", 0x04: "red", 0x05: "blue", 0x06: "yellow", 0x07: "green",
  0x08: "black", 0x09: "clear", 0x20: "matte white", 0x21: "matte clear", 0x22: "matte silver",
  0x23: "satin gold", 0x24: "satin silver", 0x30: "blue", 0x31: "red", 0x40: "fluorescent orange",
  0x41: "fluorescent yellow", 0x50: "berry pink", 0x51: "light grey", 0x52: "lime green", 0x60: "yellow",
  0x61: "pink", 0x62: "blue", 0x70: "white", 0x90: "white", 0x91: "yellow", 0xf0: "cleaning", 0xf1: "stencil",
};

// prettier-ignore
const INK_COLOURS: Record<number, string> = {
  0x01: "white", 0x02: "other", 0x04: "red", 0x05: "blue", 0x08: "black", 0x0a: "gold", 0x62: "blue",
};

/** Brother's reference gives the QL media types as 4A and 4B. Real printers send 0A and 0B. */
const ROLL_TYPE_MASK = 0x0f;

/** What a status block means. */
export function readStatus(block: StatusBlock, known: Known): PrinterStatus {
  const model = identifyModel(block, known.modelId);
  const loaded = block.width !== 0 && block.mediaType !== MediaType.none;
  const medium = model && loaded ? identifyMedium(block, model, known.mediumId) : undefined;
  const faults = faultsIn(block, model, loaded);
  if (model && loaded && !medium && faults.length === 0) faults.push("unsupported_tape");
  const hasColours = loaded && model?.series === "PT";
  return {
    online: !faults.includes("printer_offline"),
    reported: true,
    faults,
    modelId: model?.id ?? null,
    mediumId: medium?.id ?? null,
    tapeColour: hasColours ? (TAPE_COLOURS[block.tapeColour] ?? `code ${block.tapeColour}`) : null,
    inkColour: hasColours ? (INK_COLOURS[block.inkColour] ?? `code ${block.inkColour}`) : null,
    cooling: block.notification === Notification.coolingBegan,
    coarseTape: hasColours && block.mediaType !== MediaType.laminated,
  };
}

/** Unlike a roll that was taken out, this can only happen while a label is being fed. */
export function rollEnded({ errors, extendedError }: StatusBlock): boolean {
  return (
    (errors & (ErrorBit.endOfMedia | ErrorBit.cannotFeed)) !== 0 || extendedError === ExtendedError.tapeEnded
  );
}

function identifyModel(block: StatusBlock, knownId: string | null): BrotherModel | undefined {
  const reported = BROTHER_MODELS.filter((model) => model.statusCode === block.model);
  const known = BROTHER_MODELS.find((model) => model.id === knownId);
  return known && reported.includes(known) ? known : (reported[0] ?? known);
}

function identifyMedium(
  block: StatusBlock,
  model: BrotherModel,
  knownId: string | null,
): BrotherMedium | undefined {
  const distance = (medium: BrotherMedium): number =>
    Math.max(Math.abs(medium.widthCode - block.width), Math.abs(medium.lengthCode - block.length));
  const near = model.media
    .filter((medium) => distance(medium) <= 1)
    .sort((a, b) => distance(a) - distance(b));

  if (model.series === "QL") {
    const continuous = (block.mediaType & ROLL_TYPE_MASK) === MediaType.continuous;
    const rolls = near.filter((medium) => (medium.form === "continuous") === continuous);
    const twoColour = block.inkColour === RollColours.blackAndRed;
    return rolls.find((medium) => medium.twoColour === twoColour) ?? rolls[0];
  }
  switch (block.mediaType) {
    case MediaType.flagLabel:
    case MediaType.incompatible:
      return undefined;
    case MediaType.tube2to1:
      return near.find((medium) => medium.kind === "hs2");
    case MediaType.tube3to1:
      return near.find((medium) => medium.kind === "hs3");
    default: {
      // Some tube cassettes call themselves non-laminated tape, so a configured tube of that width stands.
      const configured = block.mediaType === MediaType.nonLaminated && near.find(({ id }) => id === knownId);
      return configured || near.find((medium) => medium.kind === "tze");
    }
  }
}

function faultsIn(block: StatusBlock, model: BrotherModel | undefined, loaded: boolean): Fault[] {
  const has = (bits: number): boolean => (block.errors & bits) !== 0;
  const extended = (...codes: number[]): boolean =>
    codes.includes(block.extendedError) ||
    (block.type === StatusType.error && codes.includes(block.colourRefusal));

  if (has(ErrorBit.turnedOff) || block.type === StatusType.turnedOff) return ["printer_offline"];
  // Some units blank the media fields while the cover is open, so nothing else can be concluded.
  if (has(ErrorBit.coverOpen) || block.phaseNumber === PhaseNumber.coverOpen) return ["printer_cover_open"];

  const faults: Fault[] = [];
  // An idle printer without a roll sets no error bit, and "cannot feed" is also how a roll ends.
  if (!loaded || has(ErrorBit.noMedia) || rollEnded(block)) faults.push("tape_empty");
  if (has(ErrorBit.cutterJam)) faults.push("printer_jam");
  if (has(ErrorBit.wrongMedia) || extended(ExtendedError.notTwoColour, ExtendedError.twoColourOnly)) {
    faults.push("tape_mismatch");
  }
  if (extended(ExtendedError.unsupportedMedia)) faults.push("unsupported_tape");
  if (has(ErrorBit.weakBattery | ErrorBit.wrongAdapter)) faults.push("printer_power");
  if (has(ErrorBit.overheated) && model?.series === "PT") faults.push("printer_overheated");
  // An error block is an error even with no bit set. "In use" alone only means busy.
  const otherError = has(~ErrorBit.inUse) || (block.type === StatusType.error && !has(ErrorBit.inUse));
  if (faults.length === 0 && otherError) faults.push("printer_error");
  return faults;
}
