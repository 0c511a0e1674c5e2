import type { Clock } from "../clock";
import { patienceFor, type PrintRun, type RunOutcome, TIMING } from "../driver";
import type { Fault } from "../faults";
import { Pace } from "../pace";
import { Transfer } from "../transports/port";
import { type Conversation, MAY_FOLLOW_A_WHOLE_LABEL, type Page } from "./print-run";
import { Notification, Phase, StatusType } from "./protocol";
import { type Known, readStatus, rollEnded } from "./status";
import type { StatusBlock } from "./status-block";
import { READ_PAUSE_MS, RESET, STATUS_REQUEST, type StatusLine } from "./status-line";

/** For "ready" after "completed". Not every model sends it. */
const READY_WAIT_MS = 2_000;
const ASK_AGAIN_MS = 250;

/** What the printer has said of one page. */
interface Said {
  begun?: boolean;
  completed?: boolean;
  ready?: boolean;
  /** It was asked, because it pushed nothing in time. */
  asked?: "waiting" | "printing" | "at rest";
  overdue?: boolean;
}

/**
 * The printer pushes three blocks for each page: printing, completed, ready. With unpacked lines the last two come
 * before the label is out. It is then `leaving` until the next one is printing, or its time has passed.
 */
export class DirectConversation implements Conversation {
  readonly caughtUp = true;
  readonly #pace: Pace;
  #said: Said = { ready: true };
  #leaving: { since: number; printMs: number; nextWaits?: boolean } | undefined;
  #cooling = false;
  #heardAt = 0;
  /** Once it reports a fault the printer has thrown away its buffer, and the job is over. */
  #trouble: { fault: Fault; block?: StatusBlock } | undefined;

  constructor(
    private readonly line: StatusLine,
    private readonly known: Known,
    private readonly run: PrintRun,
    private readonly clock: Clock,
    private readonly reportsEarly: boolean,
  ) {
    this.#pace = new Pace(clock, READ_PAUSE_MS);
  }

  async check(): Promise<RunOutcome | null> {
    // An empty read can take a tenth of a second, so what was heard a moment ago stands.
    if (this.clock.now() - this.#heardAt > READ_PAUSE_MS) while (await this.#listen());
    for (let attempt = 0; !this.#trouble && !this.#readyForMore(); attempt++) {
      if (!(await this.#listen())) await this.clock.wait(Math.min(READ_PAUSE_MS, 2 ** attempt));
    }
    if (this.#trouble) return this.#halt(this.#trouble);
    if (this.#hasLeft()) await this.#countLeaving();
    return null;
  }

  send({ bytes }: Page): Transfer {
    this.#said = {};
    return new Transfer(this.line.port, bytes, this.clock);
  }

  async follow(page: Page, transfer: Transfer): Promise<RunOutcome | null> {
    const [said, patience, sentAt] = [this.#said, patienceFor(page.printMs), this.clock.now()];
    this.#pace.begin(page.printMs);
    for (;;) {
      const isSent = transfer.state === "sent";
      const heard = await this.#listen();
      if (said.begun || said.completed || said.asked === "at rest") await this.#countLeaving();
      if (said.completed && (isSent || this.#trouble)) return this.#completed(page);
      if (this.#trouble) return this.#halt(this.#trouble);
      if (said.asked === "at rest") {
        await this.run.onPrinted(false);
        return null;
      }
      if (heard) continue;
      if (this.#leaving) this.#leaving.nextWaits = isSent;

      const quietFor = this.#cooling ? 0 : this.clock.now() - Math.max(this.#heardAt, transfer.progressAt);
      if (transfer.state === "failed" || quietFor > patience + TIMING.statusReply) {
        return this.#halt((this.#trouble = { fault: "printer_offline" }));
      }
      // A request in mid-job is against the rules, so a printer that pushes is asked only as a last resort.
      const pushes = said.begun || this.#leaving;
      const askAfter = said.asked ? ASK_AGAIN_MS : pushes ? patience : page.printMs;
      if (isSent && said.asked !== "waiting" && quietFor > askAfter) {
        if (said.overdue && !(await this.run.onHeld())) return { end: "held", fault: "printer_busy" };
        said.overdue = this.clock.now() - sentAt > patience;
        said.asked = "waiting";
        new Transfer(this.line.port, STATUS_REQUEST, this.clock);
      }
      await this.#pace.pause();
    }
  }

  async end(outcome: RunOutcome, jobOpen: boolean): Promise<RunOutcome> {
    const ending = "fault" in outcome ? outcome : ((await this.check()) ?? (await this.#seeOut()) ?? outcome);
    // A reset would cancel a label that may still be moving.
    const isStill = this.#trouble ? this.#trouble.block : !("fault" in ending);
    if (jobOpen && isStill)
      await new Transfer(this.line.port, RESET, this.clock).completes(TIMING.statusReply);
    return ending;
  }

  async #completed({ packed, printMs, last }: Page): Promise<RunOutcome | null> {
    if (packed || !this.reportsEarly) {
      await this.run.onPrinted(true);
      return null;
    }
    this.#leaving = { since: this.clock.now(), printMs };
    if (last) return this.#seeOut();
    await this.run.onLeaving();
    return null;
  }

  async #seeOut(): Promise<RunOutcome | null> {
    while (this.#leaving) {
      const hasLeft = this.#hasLeft();
      if (await this.#listen()) continue;
      if (this.#trouble) return this.#halt(this.#trouble);
      await (hasLeft ? this.#countLeaving() : this.clock.wait(READ_PAUSE_MS));
    }
    return null;
  }

  #hasLeft(): boolean {
    return (
      !!this.#leaving && !this.#cooling && this.clock.now() > this.#leaving.since + this.#leaving.printMs
    );
  }

  async #countLeaving(): Promise<void> {
    if (!this.#leaving) return;
    this.#leaving = undefined;
    await this.run.onPrinted(true);
  }

  /** A label is sent again only if the fault is sure to have kept it from coming out whole. */
  #halt({ fault, block }: { fault: Fault; block?: StatusBlock }): RunOutcome {
    const said = this.#said;
    const cutsShort = !MAY_FOLLOW_A_WHOLE_LABEL.includes(fault);
    let isSure: boolean;
    // Had the leaving label been out, the printer would have begun the page that it had waiting.
    if (this.#leaving) isSure = cutsShort && fault !== "tape_mismatch" && Boolean(this.#leaving.nextWaits);
    else if (said.completed || said.ready) isSure = true;
    else if (said.asked) isSure = fault === "tape_mismatch";
    else isSure = block !== undefined && (cutsShort || !said.begun);
    return { end: isSure || (block && rollEnded(block)) ? "blocked" : "in_doubt", fault };
  }

  #readyForMore(): boolean {
    if (this.#cooling) return this.run.stopRequested();
    return Boolean(this.#said.ready) || this.clock.now() - this.#heardAt > READY_WAIT_MS;
  }

  /** Whether there was anything to hear. */
  async #listen(): Promise<boolean> {
    if (this.#trouble) return false;
    const blocks = await this.line.read().catch(() => null);
    if (!blocks) this.#trouble = { fault: "printer_offline" };
    for (const block of blocks ?? []) if (!this.#trouble) this.#hear(block);
    return Boolean(blocks?.length);
  }

  #hear(block: StatusBlock): void {
    const [said, now] = [this.#said, this.clock.now()];
    const isAnswer = block.type === StatusType.reply && said.asked === "waiting";
    this.#heardAt = now;
    if (block.notification === Notification.coolingBegan) this.#cooling = true;
    if (block.notification === Notification.coolingEnded || isAnswer) this.#cooling = false;
    if (block.notification === Notification.coolingEnded && this.#leaving) this.#leaving.since = now;
    const status = { ...readStatus(block, this.known), cooling: this.#cooling };
    const [fault] = status.faults;

    if (fault && (isAnswer || block.type === StatusType.error || block.type === StatusType.turnedOff)) {
      this.#trouble = { fault, block };
    } else if (isAnswer) {
      said.asked = block.phase === Phase.printing ? "printing" : "at rest";
      said.ready = said.asked === "at rest";
      if (!said.ready && said.overdue) status.faults.push("printer_busy");
    } else if (block.type === StatusType.completed) {
      said.completed = true;
    } else if (block.type === StatusType.phaseChange) {
      if (block.phase === Phase.printing) said.begun = true;
      else said.ready = said.completed;
    }
    this.run.onStatus(status);
  }
}
