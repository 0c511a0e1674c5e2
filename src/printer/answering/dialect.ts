import type { Label } from "@/bitmap/bitmap";
import type { PrintRun, RunOutcome } from "../driver";
import type { Said } from "./link";

export interface Page {
  /** The printer is asked how it is between two of these. */
  pieces: readonly Uint8Array[];
  /** A cautious estimate. */
  printMs: number;
}

/** What became of a label: it is out, or the run ends. */
export type Fate = { confirmed: boolean } | RunOutcome;

/** One run's exchange with a printer. A call rejects where the printer is gone and nothing more can be learnt. */
export interface Conversation {
  encode(label: Label, index: number): Page;
  /** Waits until the printer can take a label, or gives a reason not to send one. */
  ready(): Promise<RunOutcome | null>;
  /** Learns what becomes of a page that was sent, or was being sent when the connection broke. */
  follow(page: Page): Promise<Fate>;
  /** The bytes that end the job. `isSound`: labels were sent, and no fault ended it. */
  closing(isSound: boolean): Uint8Array;
}

/** A protocol in which the printer answers questions over the connection that prints. */
export interface Dialect {
  /** Some printers of it never answer. Present: the bytes that clear half a label out of such a one. */
  ifMute?: { recovery: Uint8Array };
  /** Null without an answer. */
  ask(): Promise<Said | null>;
  converse(run: PrintRun): Conversation;
}
