import { Mutex } from "async-mutex";
import type { Driver } from "@/printer/driver";

/** One machine. It may have been added twice, and each entry would count the other's labels if they did not take turns. */
export class Device {
  /** A label that nobody has accounted for may still be in it. */
  inDoubt = false;
  readonly #turn = new Mutex();
  #user: Driver | undefined;

  /** Whoever had the last turn lets go first, since a printer that is plugged in can be open only once. */
  use<Result>(driver: Driver, work: () => Promise<Result>): Promise<Result> {
    return this.#turn.runExclusive(async () => {
      if (this.#user !== driver) await this.#user?.close();
      this.#user = driver;
      return work();
    });
  }
}
