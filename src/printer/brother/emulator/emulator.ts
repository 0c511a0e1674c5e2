import { EventEmitter } from "node:events";
import type { Direction, Label } from "@/bitmap/bitmap";
import { type Clock, systemClock } from "../../clock";
import type { EmulatorEvents, Printed, Way } from "../../emulation/emulator";
import { brotherMedium, type BrotherMedium, brotherModel, type BrotherModel } from "../models";
import { ErrorBit, ExtendedError, Notification, Phase, StatusAt, StatusPush, StatusType } from "../protocol";
import { fromRaster } from "../raster";
import { CommandReader, type ParsedCommand } from "./commands";
import { Condition } from "./condition";
import { brokenRule, inkOutside, isForOtherMedium } from "./page-rules";
import { type Page, PageBuilder, StreamError } from "./pages";

/** The ways in which real printers differ, or in which reports of them do. */
const HABITS = {
  /** Refuse what Brother's reference forbids, even where real printers let it pass. */
  strict: true,
  /** Let ink outside the printable area pass all the same. */
  takesNudge: false,
  labelMs: 0,
  /** From the end of a fault to the start of a page that was held. */
  resumeMs: 0,
  /** A pause before each piece of input is taken. */
  readDelayMs: 0,
  /** On the network, a fault loses the job instead of holding it. */
  losesPages: false,
  /** On the network, pages that were taken print after the printer has been off. */
  keepsPagesWhenOff: false,
  /** On USB, an unpacked page is called completed while it still moves. */
  reportsEarly: true,
  pushesStatus: true,
  /** In P-touch Template command mode, a raster job is taken and nothing prints. */
  templateMode: false,
};

export type EmulatorOptions = Partial<typeof HABITS> & {
  model: string;
  medium: string | null;
  clock?: Clock;
};

export interface PrintedPage extends Page, Printed {
  medium: BrotherMedium;
}

/** With the one that is printing. A full printer stops reading. */
const BUFFERED_PAGES = 2;

/** The picture on a printed page. */
export function pictureOf(
  page: Omit<PrintedPage, "picture">,
  direction: Direction = page.medium.direction,
): Label {
  return {
    bitmap: fromRaster(page.raster, page.medium, direction),
    direction,
    feedScale: page.highResolution ? 2 : 1,
  };
}

/**
 * A Brother printer in software: it takes the real byte stream, prints pages and can be made to fail.
 * At a fault it throws away what came by USB, and holds what came by the network until the fault is cleared.
 */
export class Emulator extends EventEmitter<EmulatorEvents<PrintedPage>> {
  readonly model: BrotherModel;
  readonly habits: typeof HABITS;
  readonly condition: Condition;
  pagesPrinted = 0;
  /** On the roll. */
  labelsLeft = Infinity;
  powered = true;

  readonly #clock: Clock;
  #pushing = true;
  /** After an error, input is thrown away up to the next reset. */
  #discarding = false;
  /** A network job was cut off in mid-page. Only switching off ends that. */
  #stuck = false;
  #way: Way = "usb";
  #commands = new CommandReader();
  #builder: PageBuilder;
  /** Oldest first. A page leaves it once it is out. */
  #buffer: Page[] = [];
  /** Goes up whenever the label in progress is cut short. */
  #breaks = 0;
  #reading: Promise<void> = Promise.resolve();
  #printing: Promise<void> | undefined;
  #waiting: (() => void)[] = [];

  constructor({ model, medium, clock = systemClock, ...habits }: EmulatorOptions) {
    super();
    this.model = brotherModel(model);
    this.habits = { ...HABITS, ...habits };
    this.condition = new Condition(this.model);
    this.#clock = clock;
    this.#builder = new PageBuilder(this.model);
    this.load(medium);
  }

  get mediumId(): string | null {
    return this.condition.medium?.id ?? null;
  }

  get hasPages(): boolean {
    return this.#buffer.length > 0;
  }

  /** Resolves once the bytes are taken, which waits while the buffer is full. */
  receive(bytes: Uint8Array, way: Way = "usb"): Promise<void> {
    return (this.#reading = this.#reading.then(async () => {
      if (this.habits.readDelayMs) await this.#clock.wait(this.habits.readDelayMs);
      this.#way = way;
      const commands = this.#commands;
      for (const command of commands.push(bytes)) {
        if (this.powered && !this.#stuck && commands === this.#commands) await this.#obey(command);
      }
    }));
  }

  /** A network connection has ended, and all that came over it has been taken. */
  hangUp(): void {
    if (!this.powered || this.#discarding || !this.#builder.isMidPage) return;
    this.#stuck = true;
    this.condition.phase = Phase.printing;
  }

  /** Resolves once all input so far is printed, refused or held. */
  async idle(): Promise<void> {
    await this.#reading;
    await this.#printing;
  }

  /** Loads a roll with so many labels on it, or takes the roll out. */
  load(mediumId: string | null, labels = Infinity): void {
    if (this.#printing && !this.condition.inError && this.#way === "usb") this.#fail(ErrorBit.noMedia);
    else if (this.#printing) this.#break();
    const medium = mediumId === null ? null : brotherMedium(this.model, mediumId);
    Object.assign(this.condition, { medium, mechanicalErrors: 0, refusal: null });
    this.labelsLeft = labels;
    this.#goOn();
  }

  setCover(open: boolean): void {
    if (open === this.condition.coverOpen) return;
    Object.assign(this.condition, { coverOpen: open, refusal: null });
    if (open) this.#fail();
    else this.#goOn();
  }

  setJam(jammed: boolean): void {
    this.condition.mechanicalErrors = jammed ? ErrorBit.cutterJam : 0;
    if (jammed) this.#fail();
    // It is cleared with the printer switched off.
    else this.#drop();
  }

  /** While it cools, the label in progress waits. */
  setCooling(cooling: boolean): void {
    this.condition.cooling = cooling;
    const block = this.condition.block(StatusType.notification);
    block[StatusAt.notification] = cooling ? Notification.coolingBegan : Notification.coolingEnded;
    this.#push(block);
    this.#changed();
  }

  /** Switching off drops every connection, and the label in progress. */
  setPower(on: boolean): void {
    this.powered = on;
    [this.#discarding, this.#pushing, this.#stuck] = [true, true, false];
    if (this.#way === "usb" || !this.habits.keepsPagesWhenOff) this.#drop();
    this.#breaks++;
    this.#changed();
    Object.assign(this.condition, { phase: Phase.ready, refusal: null });
    this.#commands = new CommandReader();
    this.emit("power", on);
    this.#goOn();
  }

  async #obey(command: ParsedCommand): Promise<void> {
    if (command.name === "initialise") {
      // On the network it clears neither pages nor a wrong roll.
      if (this.#way === "usb") this.#drop();
      if (this.#way === "usb" || this.condition.refusal?.errors === ErrorBit.communication)
        this.condition.refusal = null;
      this.#builder = new PageBuilder(this.model);
      this.#discarding = false;
    } else if (command.name === "statusRequest") {
      this.emit("status", this.condition.block());
    } else if (!this.#discarding && !this.habits.templateMode) {
      try {
        const page = this.#builder.take(command);
        if (command.name === "statusPush") this.#pushing = command.args[0] === StatusPush.on;
        if (page) await this.#accept(page);
      } catch (error) {
        if (!(error instanceof StreamError)) throw error;
        this.#refuse(error.message, ErrorBit.communication);
      }
    }
  }

  async #accept(page: Page): Promise<void> {
    this.emit("page");
    while (this.#buffer.length >= BUFFERED_PAGES && !this.#discarding) await this.#change();
    if (this.#discarding) return;
    this.#buffer.push(page);
    this.#printing ??= this.#printAll(0);
    // A label that takes no time is out before the next command is read.
    if (!this.habits.labelMs) await Promise.race([this.#printing, this.#change()]);
  }

  #goOn(): void {
    if (this.#buffer.length === 0 || this.condition.inError) return;
    this.condition.phase = Phase.ready;
    this.#printing ??= this.#printAll(this.habits.resumeMs);
  }

  async #printAll(afterMs: number): Promise<void> {
    await (afterMs ? this.#clock.wait(afterMs) : undefined);
    for (let page; this.powered && (page = this.#buffer[0]);) {
      const { medium, inError } = this.condition;
      if (inError || !medium) {
        this.#fail(medium ? 0 : ErrorBit.noMedia);
        break;
      }
      if (this.#passes(page, medium)) await this.#print(page, medium);
    }
    this.#printing = undefined;
  }

  #passes(page: Page, medium: BrotherMedium): boolean {
    const { strict, takesNudge } = this.habits;
    const broken =
      strict && (brokenRule(page, this.model, medium) ?? (!takesNudge && inkOutside(page, medium)));
    if (isForOtherMedium(page, medium)) this.#refuse(`Not made for ${medium.name}`, ErrorBit.wrongMedia);
    else if (page.raster.red && !medium.twoColour)
      this.#refuse("Two colours on a black roll", 0, ExtendedError.notTwoColour);
    else if (broken) this.#refuse(broken, ErrorBit.communication);
    return !this.condition.refusal;
  }

  async #print(page: Page, medium: BrotherMedium): Promise<void> {
    const breaks = this.#breaks;
    const moves = async (share: number): Promise<boolean> => {
      const until = this.#clock.now() + share * this.habits.labelMs;
      while (breaks === this.#breaks && (this.condition.cooling || this.#clock.now() < until)) {
        const change = this.#change();
        await (this.condition.cooling ? change : this.#clock.wait(until - this.#clock.now(), change));
      }
      return breaks === this.#breaks;
    };
    const report = (): void => {
      this.#push(this.condition.block(StatusType.completed));
      this.#enter(Phase.ready);
    };
    const early = this.#way === "usb" && !page.packed && this.habits.reportsEarly;

    this.#enter(Phase.printing);
    this.emit("printing");
    if (early && (await moves(0.5))) report();
    if (!(await moves(early ? 0.5 : 1))) return;
    if (this.labelsLeft === 0) return this.#fail(ErrorBit.endOfMedia);

    this.labelsLeft--;
    this.pagesPrinted++;
    this.#buffer.shift();
    if (!early) report();
    this.emit("printed", { ...page, medium, picture: () => pictureOf({ ...page, medium }) });
    this.#changed();
  }

  #enter(phase: number): void {
    this.condition.phase = this.#stuck ? Phase.printing : phase;
    this.#push(this.condition.block(StatusType.phaseChange));
  }

  #refuse(reason: string, errors: number, colour = 0): void {
    this.condition.refusal = { errors, colour };
    this.#drop();
    this.#discarding = true;
    this.#fail();
    this.emit("refused", reason);
  }

  #fail(mechanicalErrors = 0): void {
    const { condition } = this;
    condition.mechanicalErrors |= mechanicalErrors;
    this.#break();
    this.#discarding ||= this.#way === "usb";
    condition.phase = this.#buffer.length > 0 || this.#stuck ? Phase.printing : Phase.ready;
    this.#push(condition.block(StatusType.error));
    // On USB "no media" is said once, in answer to the job. With a roll back in, there is nothing left to clear.
    if (this.#buffer.length === 0) condition.mechanicalErrors &= ~ErrorBit.noMedia;
  }

  /** Cuts the label in progress short. */
  #break(): void {
    this.#breaks++;
    if (this.#way === "usb" || this.habits.losesPages) {
      this.#discarding ||= this.#buffer.length > 0;
      this.#drop();
    }
    this.#changed();
  }

  #drop(): void {
    this.#breaks++;
    this.#buffer = [];
    if (!this.#stuck) this.condition.phase = Phase.ready;
    this.#changed();
  }

  /** Resolves when something has happened that work may be waiting for. */
  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #changed(): void {
    for (const wake of this.#waiting.splice(0)) wake();
  }

  #push(block: Uint8Array): void {
    if (this.#pushing && this.habits.pushesStatus && this.powered) this.emit("status", block);
  }
}
