import { Machine, type MachineSetup } from "../../emulation/machine";
import { modelIn } from "../../model";
import { ZEBRA_MODELS, type ZebraMedium } from "../models";
import { DROP_HALF, ErrorBit, Field, Question } from "../status";
import { type Format, parseFormat, pictureOn } from "./format";

/** The ways in which real printers differ, or in which Zebra's manuals do. */
interface Habits {
  /** When `~HS` is answered. Today's manual says not during an error, and the old one says always. */
  answersStatus: "always" | "when sound" | "never";
  /** Old firmware lacks `~HQES`. */
  answersErrors: boolean;
  /** `dead`: it is there and never moves. */
  counter: boolean | "dead";
  /** Its counter also counts a label that was spoilt. */
  countsSpoilt: boolean;
  /** After an error it waits for the pause button. */
  pausesAfterError: boolean;
  /** From the arrival of a format until `~HS` shows it. */
  parseMs: number;
}

const HABITS: Habits = {
  answersStatus: "when sound",
  answersErrors: true,
  counter: true,
  countsSpoilt: false,
  pausesAfterError: false,
  parseMs: 0,
};

/** A full printer stops reading. */
const BUFFERED_FORMATS = 8;
const MAX_FORMAT_BYTES = 8 * 1024 * 1024;
const COMMAND = /\^X[AZ]|~(?:H[SI]|HQES|J[AX]|P[PS])|! U1 getvar "[^"]{0,60}"\r?\n/gi;
/** The start of a command whose rest is still to come. */
const BEGUN = /(?:\^X?|~[A-Z]{0,3}|!(?: [^^~\n]{0,80})?)$/i;

const framed = (...strings: string[]): Buffer =>
  Buffer.from(strings.map((text) => `\x02${text}\x03\r\n`).join(""));

/** A ZPL printer. It keeps its queue through a fault, and prints a spoilt label again. Only switching off loses any. */
export class ZebraEmulator extends Machine<ZebraMedium> {
  readonly habits: Habits;
  #ribbonOut = false;
  #paused = false;
  #spoilt = 0;
  #unread = "";
  /** The format that is coming in. */
  #text: string | undefined;
  /** Oldest first. A format leaves it once its last label is out. */
  #queue: (Format & { showsAt: number })[] = [];
  #isWorking = false;
  #onRoom: (() => void) | undefined;

  constructor(setup: MachineSetup & Partial<Habits>) {
    super(modelIn(ZEBRA_MODELS, setup.model), setup);
    this.habits = { ...HABITS, ...setup };
  }

  get hasPages(): boolean {
    return this.#queue.length > 0;
  }

  setRibbon(loaded: boolean): void {
    this.#ribbonOut = !loaded;
    if (!loaded) this.spoil();
    this.handled();
  }

  /** The label in progress is finished first. */
  setPaused(paused: boolean): void {
    this.#paused = paused;
    this.handled();
  }

  /** The cancel button, or `~JA`. */
  cancelAll(): void {
    this.spoil();
    this.#queue = [];
    this.#onRoom?.();
  }

  protected forget(): void {
    [this.#unread, this.#text, this.#paused] = ["", undefined, false];
    this.cancelAll();
  }

  protected override handled(): void {
    if (this.#errors() && this.habits.pausesAfterError) this.#paused = true;
    if (!this.#isWorking) void this.#work();
  }

  protected *take(bytes: Uint8Array): Iterable<Promise<unknown> | undefined> {
    const input = this.#unread + Buffer.from(bytes).toString("latin1");
    let from = 0;
    for (const { 0: command, index } of input.matchAll(COMMAND)) {
      this.#add(input.slice(from, index));
      from = index + command.length;
      this.#obey(command.startsWith("!") ? command : command.toUpperCase());
      while (this.#queue.length > BUFFERED_FORMATS)
        yield new Promise<void>((resolve) => (this.#onRoom = resolve));
    }
    this.#unread = BEGUN.exec(input.slice(Math.max(from, input.length - 100)))?.[0] ?? "";
    this.#add(input.slice(from, input.length - this.#unread.length));
  }

  #add(text: string): void {
    if (this.#text !== undefined && this.#text.length < MAX_FORMAT_BYTES) this.#text += text;
  }

  #obey(command: string): void {
    const { answersStatus, answersErrors, counter } = this.habits;
    // It breaks off a picture that is coming in.
    if (command.startsWith("~")) this.#add("~");
    if (command === "^XA") this.#text = "";
    else if (command === "^XZ") this.#accept();
    else if (command === DROP_HALF) this.#text = undefined;
    else if (command === "~JA") this.cancelAll();
    else if (command === "~PP" || command === "~PS") this.setPaused(command === "~PP");
    else if (command === Question.identity)
      this.say(framed(`${this.model.id},V1.0,${Math.round(this.model.dpi / 25.4)},8176KB`));
    else if (command === Question.status) {
      if (answersStatus === "always" || (answersStatus === "when sound" && !this.#errors()))
        this.say(this.#status());
    } else if (command === Question.errors) {
      const bits = this.#errors();
      const line = `ERRORS: ${Number(bits > 0)} 00000000 ${bits.toString(16).padStart(8, "0")}`;
      if (answersErrors)
        this.say(framed(`\r\nPRINTER STATUS\r\n ${line}\r\n WARNINGS: 0 00000000 00000000\r\n`));
    } else if (counter) {
      const count = counter === "dead" ? 0 : this.pagesPrinted + this.#spoilt;
      this.say(Buffer.from(`"${command.trim() === Question.counter.trim() ? count : "?"}"`));
    }
  }

  #accept(): void {
    const text = this.#text ?? "";
    this.#text = undefined;
    try {
      const format = parseFormat(text);
      if (!format) return;
      this.#queue.push({ ...format, showsAt: this.clock.now() + this.habits.parseMs });
    } catch (error) {
      this.emit("refused", error instanceof Error ? error.message : String(error));
      return;
    }
    this.emit("page");
    this.handled();
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    for (let format; (format = this.#queue[0]) && !this.#errors() && !this.#paused;) {
      const [drawn, early] = [format, format.showsAt - this.clock.now()];
      if (early > 0) await this.clock.wait(early);
      else if (await this.print((medium) => pictureOn(medium, drawn))) {
        if (--format.copies === 0) this.#queue.shift();
        // Copies that take no time would keep the process from everything else.
        else await this.clock.wait(1);
        this.#onRoom?.();
      } else {
        this.#spoilt += Number(this.habits.countsSpoilt && this.powered);
        this.handled();
      }
    }
    this.#isWorking = false;
  }

  #errors(): number {
    return (
      (this.ranOut || !this.medium ? ErrorBit.paperOut : 0) |
      (this.#ribbonOut ? ErrorBit.ribbonOut : 0) |
      (this.coverOpen ? ErrorBit.headOpen : 0)
    );
  }

  #status(): Buffer {
    const strings = ["030,0,0,0000,000,0,0,0,000,0,0,0", "000,0,0,0,0,2,6,0,00000000,1,000"].map((text) =>
      text.split(","),
    );
    const set = ([string, field]: readonly [number, number], value: number | boolean): void => {
      const fields = strings[string] ?? [];
      fields[field] = String(Number(value)).padStart(fields[field]?.length ?? 0, "0");
    };
    const [first, ...waiting] = this.#queue.filter(({ showsAt }) => showsAt <= this.clock.now());
    set(Field.paperOut, (this.#errors() & ErrorBit.paperOut) > 0);
    set(Field.paused, this.#paused);
    set(Field.labelLength, this.medium?.format.length ?? 0);
    set(Field.formatsWaiting, waiting.length);
    set(Field.halfReceived, this.#text !== undefined);
    set(Field.headOpen, this.coverOpen);
    set(Field.ribbonOut, this.#ribbonOut);
    set(Field.usesRibbon, this.#ribbonOut);
    set(Field.labelsToGo, first?.copies ?? 0);
    return framed(...strings.map((fields) => fields.join(",")), "0000,0");
  }
}
