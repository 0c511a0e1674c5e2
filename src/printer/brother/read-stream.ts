import { setImmediate as yieldToOthers } from "node:timers/promises";
import { type StreamPage, UnreadableStream } from "../stream";
import { CommandReader, type ParsedCommand } from "./emulator/commands";
import { isForOtherMedium } from "./emulator/page-rules";
import { type Page, PageBuilder, StreamError } from "./emulator/pages";
import { BROTHER_MODELS, type BrotherMedium, type BrotherModel } from "./models";
import { unpackLine } from "./packbits";
import { Check, Command, Compression, MediaType } from "./protocol";
import { fromRaster, isSet, type Raster } from "./raster";

const BYTES_A_TURN = 16 * 1024;
/** Clients are often set to a near model, so every command is taken, whichever model has it. */
const ANY_COMMAND = [...new Set(BROTHER_MODELS.flatMap(({ can }) => can))];

const cutShort = (): UnreadableStream => new UnreadableStream("The data ended in the middle of a job.");

async function* commandsIn(bytes: Uint8Array): AsyncGenerator<ParsedCommand[]> {
  const reader = new CommandReader();
  for (let at = 0; at < bytes.length; at += BYTES_A_TURN) {
    const commands = reader.push(bytes.subarray(at, at + BYTES_A_TURN));
    if (commands.some(({ name }) => name === "unknown"))
      throw new UnreadableStream(
        "The data is not a Brother raster job, or has a command that is not for printing.",
      );
    yield commands;
    await yieldToOthers();
  }
  // Half a command at the end would swallow or spoil this one.
  if (reader.push(Uint8Array.from(Command.initialise))[0]?.name !== "initialise") throw cutShort();
}

/** A stream names no model, but its first line shows the width of the head. The printer's own comes first. */
async function modelsBehind(bytes: Uint8Array, modelId: string | null): Promise<BrotherModel[]> {
  const models = BROTHER_MODELS.toSorted((a, b) => Number(b.id === modelId) - Number(a.id === modelId));
  let packed = false;
  for await (const commands of commandsIn(bytes)) {
    for (const { name, args } of commands) {
      if (name === "compression") packed = args[0] === Compression.packBits;
      if (name !== "qlLine" && name !== "colourLine" && name !== "ptLine") continue;
      const line = packed ? unpackLine(args.subarray(2)) : args.subarray(2);
      return models.filter(({ bytesPerLine }) => bytesPerLine === line?.length);
    }
  }
  return models;
}

/** Programs differ in where they take some rolls to lie on the head. The roll moves as little as keeps all the ink. */
function offsetOf({ lines, black, red }: Raster, medium: BrotherMedium, dpi: number): number {
  const { offset, printDots, widthMm } = medium;
  const inked = new Uint8Array(black.length / lines);
  for (const plane of red ? [black, red] : [black])
    for (let at = 0; at < plane.length; at++)
      if (plane[at]) inked[at % inked.length] = (inked[at % inked.length] ?? 0) | (plane[at] ?? 0);
  const pins = Array.from({ length: 8 * inked.length }, (_, pin) => isSet(inked, pin));
  const [most, least] = [pins.indexOf(true), pins.lastIndexOf(true) + 1 - printDots];
  const inkMm = Math.round(((least + printDots - most) * 25.4) / dpi);
  if (inkMm > widthMm)
    throw new UnreadableStream(
      `The picture is ${inkMm} mm wide, but the job is for a roll of ${widthMm} mm.`,
    );
  return most < 0 || least > most ? offset : Math.max(least, Math.min(most, offset));
}

function pageOn(page: Page, models: BrotherModel[], chain: boolean): StreamPage {
  const { declared, raster } = page;
  const isEndless = declared.mediaType === MediaType.continuous;
  const checks = Check.type | Check.width | (isEndless ? 0 : Check.length);
  for (const { media, dpi } of models) {
    const medium = media.find(
      (one) =>
        one.twoColour === Boolean(raster.red) &&
        !isForOtherMedium({ ...page, declared: { ...declared, checks } }, one),
    );
    if (!medium) continue;
    return {
      mediumId: medium.id,
      dpi,
      label: {
        bitmap: fromRaster(raster, { ...medium, offset: offsetOf(raster, medium, dpi) }, "across"),
        direction: "across",
        feedScale: page.highResolution ? 2 : 1,
      },
      cut: { autoCut: page.autoCut, every: page.cutEvery, halfCut: page.halfCut, chain },
    };
  }
  throw new UnreadableStream(`The job is for a roll of ${declared.width} mm that the hub does not know.`);
}

/** The labels in what a program would send to the printer itself. */
export async function* readStream(bytes: Uint8Array, modelId: string | null): AsyncGenerator<StreamPage> {
  const models = await modelsBehind(bytes, modelId);
  const [head] = models;
  if (!head) throw new UnreadableStream("The job's lines fit no print head that the hub knows.");
  const fresh = (): PageBuilder => new PageBuilder({ ...head, can: ANY_COMMAND });
  let [builder, isOpen, saysCutAtEnd] = [fresh(), false, false];
  try {
    for await (const commands of commandsIn(bytes)) {
      for (const command of commands) {
        if (command.name === "initialise") {
          if (isOpen) throw cutShort();
          [builder, saysCutAtEnd] = [fresh(), false];
        }
        saysCutAtEnd ||= command.name === "expandedMode";
        const page = builder.take(command);
        isOpen = page ? !page.last : isOpen || builder.isMidPage;
        if (page) yield pageOn(page, models, saysCutAtEnd && !page.cutAtEnd);
      }
    }
  } catch (error) {
    throw error instanceof StreamError
      ? new UnreadableStream(`The job is damaged. ${error.message}.`)
      : error;
  }
  if (isOpen) throw cutShort();
}
