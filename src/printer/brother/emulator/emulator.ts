import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Direction, Label } from "@/bitmap/bitmap";
import { brotherMedium, type BrotherMedium, brotherModel, type BrotherModel } from "../models";
import {
  ErrorBit,
  ExtendedError,
  Notification,
  Phase,
  RollColours,
  STATUS_BYTES,
  STATUS_HEADER,
  StatusAt,
  StatusPush,
  StatusType,
} from "../protocol";
import { fromRaster } from "../raster";
import { CommandReader, type ParsedCommand } from "./commands";
import { brokenRule, isForOtherMedium, mediaTypeOf } from "./page-rules";
import { type Page, PageBuilder, StreamError } from "./pages";

export interface EmulatorOptions {
  model: string;
  medium: string | null;
  /** Refuse what Brother's reference forbids, even where real printers let it pass. On unless false. */
  strict?: boolean;
  /** How long a label takes. */
  labelMs?: number;
}

export interface PrintedPage extends Page {
  medium: BrotherMedium;
}

interface Events {
  /** A label starts. A fault caused by a listener strikes in mid-label. */
  printing: [];
  printed: [PrintedPage];
  refused: [reason: string];
  /** A block that a USB host would read. */
  status: [Uint8Array];
  power: [on: boolean];
  cooled: [];
}

const WHITE_TAPE = 0x01;
const BLACK_INK = 0x08;

/** The picture on a printed page. */
export function pictureOf(page: PrintedPage, direction: Direction = page.medium.direction): Label {
  return {
    bitmap: fromRaster(page.raster, page.medium, direction),
    direction,
    feedScale: page.highResolution ? 2 : 1,
  };
}

/** A Brother printer in software: it takes the real byte stream, prints pages and can be made to fail. */
export class Emulator extends EventEmitter<Events> {
  readonly model: BrotherModel;
  pagesPrinted = 0;
  labelMs: number;
  /** A pause before each piece of input is taken. */
  readDelayMs = 0;
  powered = true;

  readonly #strict: boolean;
  #medium: BrotherMedium | null = null;
  #labelsLeft = Infinity;
  #coverOpen = false;
  #cooling = false;
  #pushing = true;
  #phase: number = Phase.ready;
  /** The roll ended or the cutter jammed. A person has to clear it. */
  #mechanicalErrors = 0;
  /** The last job was refused. A reset clears it. */
  #refusal: { errors: number; colour: number } | null = null;
  /** After any error, input is thrown away up to the next reset. */
  #discarding = false;
  #commands = new CommandReader();
  #pages: PageBuilder;
  #work: Promise<void> = Promise.resolve();

  constructor({ model, medium, strict = true, labelMs = 0 }: EmulatorOptions) {
    super();
    this.model = brotherModel(model);
    this.labelMs = labelMs;
    this.#strict = strict;
    this.#pages = new PageBuilder(this.model);
    this.load(medium);
  }

  /** Resolves once the bytes are taken. Like a real printer, it takes none while it prints. */
  receive(bytes: Uint8Array): Promise<void> {
    const taken = this.#work.then(() => (this.readDelayMs ? sleep(this.readDelayMs) : undefined));
    this.#work = taken.then(async () => {
      for (const command of this.#commands.push(bytes)) if (this.powered) await this.#obey(command);
    });
    return taken;
  }

  /** Resolves once all input so far is dealt with. */
  idle(): Promise<void> {
    return this.#work;
  }

  /** Loads a roll with so many labels on it, or takes the roll out. */
  load(mediumId: string | null, labels = Infinity): void {
    this.#medium = mediumId === null ? null : brotherMedium(this.model, mediumId);
    this.#labelsLeft = labels;
    this.#mechanicalErrors = 0;
    this.#refusal = null;
    if (this.#phase === Phase.printing) this.#fail(ErrorBit.noMedia);
  }

  setCover(open: boolean): void {
    if (open === this.#coverOpen) return;
    this.#coverOpen = open;
    this.#refusal = null;
    if (open) this.#fail();
  }

  setJam(jammed: boolean): void {
    this.#mechanicalErrors = jammed ? ErrorBit.cutterJam : 0;
    if (jammed) this.#fail();
  }

  /** While it cools, the label in progress waits. */
  setCooling(cooling: boolean): void {
    this.#cooling = cooling;
    const block = this.statusBlock(StatusType.notification);
    block[StatusAt.notification] = cooling ? Notification.coolingBegan : Notification.coolingEnded;
    this.#push(block);
    if (!cooling) this.emit("cooled");
  }

  /** Switching off drops every connection, and the label in progress. */
  setPower(on: boolean): void {
    this.powered = on;
    this.#discarding = true;
    this.#pushing = true;
    this.#phase = Phase.ready;
    this.#commands = new CommandReader();
    this.emit("power", on);
  }

  statusBlock(type: number = this.#inError ? StatusType.error : StatusType.reply): Buffer {
    const block = Buffer.alloc(STATUS_BYTES);
    block.set(STATUS_HEADER);
    block.writeUInt16BE(this.model.statusCode, StatusAt.model);
    const cover = this.#coverOpen ? ErrorBit.coverOpen : 0;
    block.writeUInt16BE(cover | this.#mechanicalErrors | (this.#refusal?.errors ?? 0), StatusAt.errors);
    block[StatusAt.type] = type;
    block[StatusAt.phase] = this.#phase;
    block[StatusAt.notification] = this.#cooling ? Notification.coolingBegan : 0;
    block[StatusAt.colourRefusal] = this.#refusal?.colour ?? 0;
    const medium = this.#coverOpen ? null : this.#medium;
    if (medium) {
      const rollColours = medium.twoColour ? RollColours.blackAndRed : RollColours.black;
      block[StatusAt.width] = medium.widthCode;
      block[StatusAt.length] = medium.lengthCode;
      block[StatusAt.mediaType] = mediaTypeOf(medium);
      block[StatusAt.tapeColour] = medium.kind === "roll" ? 0 : WHITE_TAPE;
      block[StatusAt.inkColour] = medium.kind === "roll" ? rollColours : BLACK_INK;
    }
    return block;
  }

  get #inError(): boolean {
    return this.#coverOpen || this.#mechanicalErrors !== 0 || this.#refusal !== null;
  }

  async #obey(command: ParsedCommand): Promise<void> {
    if (command.name === "initialise") {
      this.#pages = new PageBuilder(this.model);
      this.#refusal = null;
      this.#discarding = false;
    } else if (command.name === "statusRequest") {
      this.emit("status", this.statusBlock());
    } else if (!this.#discarding) {
      try {
        const page = this.#pages.take(command);
        if (command.name === "statusPush") this.#pushing = command.args[0] === StatusPush.on;
        if (page) await this.#print(page);
      } catch (error) {
        if (!(error instanceof StreamError)) throw error;
        this.#refuse(error.message, ErrorBit.communication);
      }
    }
  }

  async #print(page: Page): Promise<void> {
    const medium = this.#medium;
    if (this.#inError || !medium) return this.#fail(medium ? 0 : ErrorBit.noMedia);
    if (isForOtherMedium(page, medium))
      return this.#refuse(`Not made for ${medium.name}`, ErrorBit.wrongMedia);
    if (page.raster.red && !medium.twoColour) {
      return this.#refuse("Two colours on a black roll", 0, ExtendedError.notTwoColour);
    }
    const broken = this.#strict && brokenRule(page, this.model, medium);
    if (broken) throw new StreamError(broken);

    this.#enter(Phase.printing);
    this.emit("printing");
    if (this.labelMs) await sleep(this.labelMs);
    if (this.#cooling) await once(this, "cooled");
    if (this.#discarding) return;
    if (this.#labelsLeft === 0) return this.#fail(ErrorBit.endOfMedia);

    this.#labelsLeft--;
    this.pagesPrinted++;
    this.#push(this.statusBlock(StatusType.completed));
    this.#enter(Phase.ready);
    this.emit("printed", { ...page, medium });
  }

  #enter(phase: number): void {
    this.#phase = phase;
    this.#push(this.statusBlock(StatusType.phaseChange));
  }

  #refuse(reason: string, errors: number, colour = 0): void {
    this.#refusal = { errors, colour };
    this.#fail();
    this.emit("refused", reason);
  }

  #fail(mechanicalErrors = 0): void {
    this.#mechanicalErrors |= mechanicalErrors;
    this.#discarding = true;
    this.#phase = Phase.ready;
    this.#push(this.statusBlock(StatusType.error));
    // "No media" is said once, in answer to the job. With a roll back in, there is nothing left to clear.
    this.#mechanicalErrors &= ~ErrorBit.noMedia;
  }

  #push(block: Uint8Array): void {
    if (this.#pushing && this.powered) this.emit("status", block);
  }
}
