import type { Link, Said } from "../answering/link";
import { TIMING } from "../driver";
import { ZEBRA_MODELS } from "./models";
import { parseCounter, parseDensity, parseReport, Question, type Report } from "./status";

const ANSWER_MS = 1_000;
/** A question that went unanswered so often on a sound printer is asked again only after `againMs`. */
const UNANSWERED = { status: 2, counter: 1, identity: 1, againMs: 600_000 };

export interface Look extends Report {
  said: Said;
  /** Labels in the printer's life, where it counts them. Read before the rest. */
  count: number | null;
}

/** Follows one printer, during jobs and between them, and remembers which questions it knows. */
export class Watch {
  last: Look | undefined;
  /** How many looks in a row have found it with nothing to do, and the same count. */
  restingLooks = 0;
  /** When a label was last left to the printer without word that it is out. */
  unaccountedAt = -Infinity;

  #density: number | null = null;
  #unchangedSince = 0;
  readonly #misses = new Map<keyof typeof Question, { times: number; at: number }>();

  constructor(private readonly link: Link) {}

  /** Null without an answer. One that works for longer than `patienceMs` without progress gets `printer_busy`. */
  async look(patienceMs = TIMING.stall): Promise<Look | null> {
    const { last, link } = this;
    const isSound = (report?: Report | null): boolean => report?.faults.length === 0;
    // Only a printer that has just answered in ZPL is asked more: to a clone, "!" may open another language.
    const counter = last ? await this.#optional("counter", parseCounter, isSound(last)) : null;
    const report = await this.#report();
    if (!report) {
      [this.last, this.restingLooks] = [undefined, 0];
      return null;
    }
    if (isSound(report)) this.#density ??= await this.#optional("identity", parseDensity, true);

    const count = typeof counter === "number" ? counter : null;
    const { queue, waiting } = report;
    const isSame =
      isSound(report) && count === last?.count && queue === last.queue && waiting === last.waiting;
    const isResting = isSound(report) && (queue ?? "empty") === "empty";
    this.restingLooks = isResting ? 1 + (isSame ? this.restingLooks : 0) : 0;
    if (!isSame || queue !== "busy") this.#unchangedSince = link.clock.now();

    const model = ZEBRA_MODELS.find(({ dpi }) => Math.round(dpi / 25.4) === this.#density);
    const faults = [...report.faults];
    if (this.#density && !model) faults.push("unsupported_model");
    if (link.clock.now() - this.#unchangedSince > patienceMs) faults.push("printer_busy");
    return (this.last = { ...report, count, said: { faults, modelId: model?.id ?? null } });
  }

  /** What the counter stands at before a label. Null where its next step could be an earlier label's. */
  get countBefore(): number | null {
    const mayHoldOne = !this.last?.queue && this.link.clock.now() - this.unaccountedAt < TIMING.silence;
    return mayHoldOne ? null : (this.last?.count ?? null);
  }

  /** Another printer may be there when it is back. */
  forget(): void {
    [this.last, this.restingLooks, this.#density] = [undefined, 0, null];
  }

  /** Many printers do not answer `~HS` during an error, and old ones do not know `~HQES`. */
  async #report(): Promise<Report | null> {
    const ask = (name: "status" | "errors"): Promise<Report | null> =>
      this.link.ask(Buffer.from(Question[name]), parseReport, ANSWER_MS);
    const { last } = this;
    if (last && !last.queue && (last.faults.length > 0 || !this.#isWorthAsking("status"))) {
      const errors = await ask("errors");
      if (errors && (errors.faults.length > 0 || !this.#isWorthAsking("status"))) return errors;
    }
    const report = (await ask("status")) ?? (await ask("errors"));
    if (report?.faults.length === 0) this.#note("status", report.queue !== undefined);
    return report;
  }

  async #optional<Answer>(
    name: "counter" | "identity",
    parse: (bytes: Buffer) => Answer | null,
    isOwed: boolean,
  ): Promise<Answer | null> {
    const isProven = name === "counter" && this.link.learnt.counts;
    if (!isProven && !this.#isWorthAsking(name)) return null;
    const answer = await this.link.ask(Buffer.from(Question[name]), parse, ANSWER_MS / 2);
    if (isOwed) this.#note(name, answer !== null);
    return answer;
  }

  #isWorthAsking(name: "status" | "counter" | "identity"): boolean {
    const missed = this.#misses.get(name);
    return (
      !missed || missed.times < UNANSWERED[name] || this.link.clock.now() - missed.at > UNANSWERED.againMs
    );
  }

  #note(name: keyof typeof Question, answered: boolean): void {
    const times = answered ? 0 : (this.#misses.get(name)?.times ?? 0) + 1;
    this.#misses.set(name, { times, at: this.link.clock.now() });
  }
}
