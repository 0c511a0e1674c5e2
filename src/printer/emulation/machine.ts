import { EventEmitter } from "node:events";
import { type Clock, systemClock } from "../clock";
import { type Medium, mediumIn, type Model } from "../model";
import type { Emulator, EmulatorEvents, EmulatorSetup, Printed } from "./emulator";

export type MachineSetup = EmulatorSetup & {
  /** It never answers, like some clones and print servers. */
  mute?: boolean;
};

/** The roll, cover, switch and motor of an emulated printer. A make adds what it does with bytes. */
export abstract class Machine<Roll extends Medium> extends EventEmitter<EmulatorEvents> implements Emulator {
  pagesPrinted = 0;
  /** On the roll. */
  labelsLeft = Infinity;
  /** It has tried to print, and found no label. */
  ranOut = false;
  coverOpen = false;
  powered = true;
  mute: boolean;

  protected medium: Roll | null;
  protected readonly clock: Clock;
  readonly #labelMs: number;
  #reading: Promise<void> = Promise.resolve();
  #cutShort: (() => void) | undefined;
  #switchings = 0;

  constructor(
    readonly model: Model<Roll>,
    { medium, clock = systemClock, labelMs = 0, mute = false }: MachineSetup,
  ) {
    super();
    this.medium = medium === null ? null : mediumIn(model, medium);
    [this.clock, this.#labelMs, this.mute] = [clock, labelMs, mute];
  }

  /** A label is moving, or will without another byte. */
  abstract get hasPages(): boolean;
  /** Each step that has to be waited for. It is not resumed once the printer has been off. */
  protected abstract take(bytes: Uint8Array): Iterable<Promise<unknown> | undefined>;
  /** What switching off does to its memory. */
  protected abstract forget(): void;
  /** Somebody has done something to it. */
  protected handled(): void {}

  get mediumId(): string | null {
    return this.medium?.id ?? null;
  }

  receive(bytes: Uint8Array): Promise<void> {
    const switchings = this.#switchings;
    const isOn = (): boolean => this.powered && switchings === this.#switchings;
    return (this.#reading = this.#reading.then(async () => {
      for (const step of isOn() ? this.take(bytes) : []) {
        await step;
        if (!isOn()) return;
      }
    }));
  }

  hangUp(): void {}

  load(mediumId: string | null, labels = Infinity): void {
    this.medium = mediumId === null ? null : mediumIn(this.model, mediumId);
    [this.labelsLeft, this.ranOut] = [labels, false];
    if (!this.medium) this.spoil();
    this.handled();
  }

  setCover(open: boolean): void {
    this.coverOpen = open && this.model.tellsCover;
    if (this.coverOpen) this.spoil();
    this.handled();
  }

  setPower(on: boolean): void {
    this.powered = on;
    this.#switchings++;
    this.spoil();
    this.forget();
    this.emit("power", on);
    this.handled();
  }

  protected say(answer: Uint8Array): void {
    if (!this.mute) this.emit("status", answer);
  }

  /** Cuts the label in progress short. */
  protected spoil(): void {
    this.#cutShort?.();
  }

  /** Moves one label past the head. False unless it came out whole. */
  protected async print(pictureOn: (medium: Roll) => ReturnType<Printed["picture"]>): Promise<boolean> {
    const { medium } = this;
    const label = { isSpoilt: false };
    const spoilt = new Promise<void>(
      (resolve) => (this.#cutShort = () => resolve(void (label.isSpoilt = true))),
    );
    this.emit("printing");
    if (this.#labelMs) await this.clock.wait(this.#labelMs, spoilt);
    this.#cutShort = undefined;
    if (!this.medium || this.labelsLeft === 0) this.ranOut = true;
    if (label.isSpoilt || this.ranOut || !medium) return false;
    this.labelsLeft--;
    this.pagesPrinted++;
    this.emit("printed", { medium, picture: () => pictureOn(medium) });
    return true;
  }
}
