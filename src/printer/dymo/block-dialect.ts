import { randomInt } from "node:crypto";
import type { Conversation, Dialect, Fate, Page } from "../answering/dialect";
import type { Link, Said } from "../answering/link";
import { TROUBLE_POLL_MS } from "../answering/send-run";
import { patienceFor, type PrintRun, type RunOutcome, TIMING } from "../driver";
import type { Fault } from "../faults";
import { Pace } from "../pace";
import { NO_BYTES } from "../transports/port";
import { encodeLabel } from "./encode";
import type { DymoModel } from "./models";
import { command, Lock, State } from "./protocol";
import { type Block, parseBlock, parseTag } from "./status";

const POLL_MS = 100;
/** The upper half of our job ids, by which a job that the hub left open is told from another program's. */
const OUR_JOBS = 0x4c48;

type Look = Block & { said: Said };

const isOurs = ({ jobId, state }: Block): boolean => jobId >>> 16 === OUR_JOBS && state !== State.notOurs;
/** In the answer to a request for the lock. */
const isGranted = ({ jobId, state }: Block): boolean =>
  jobId === 0 && (state === State.idle || state === State.error);

/** Follows a 550, 5XL or Wireless, which answers with a block. */
class Watch {
  /** How long the same job has been at the same label. */
  stillFor = 0;
  /** It has long refused us the lock. Only asking for that shows whether it still does. */
  isLockedOut = false;
  #last = { place: "", since: 0 };
  /** The roll of a part number that is not listed, by the size on its tag. */
  #bySize: { part: string; mediumId: string | null } | undefined;

  constructor(
    private readonly link: Link,
    private readonly model: DymoModel,
  ) {}

  async look(lock: number, waitMs = TIMING.statusReply): Promise<Look | null> {
    const { link, model } = this;
    const question = command("status", this.isLockedOut ? Lock.take : lock);
    const block = await link.ask(question, (bytes) => parseBlock(bytes, model), waitMs);
    if (!block) return null;
    if (this.isLockedOut && isGranted(block)) {
      this.isLockedOut = false;
      if (lock !== Lock.take) await link.tell(command("end"));
    }
    const [place, now] = [`${block.jobId} ${block.labelIndex}`, link.clock.now()];
    if (place !== this.#last.place) this.#last = { place, since: now };
    this.stillFor = now - this.#last.since;

    const said: Said = { faults: [...block.faults] };
    if (block.part) [said.mediumId, said.labelsLeft] = [await this.#mediumOf(block.part), block.labelsLeft];
    else if (model.readsTag && block.faults.length > 0) said.mediumId = null;
    if (said.mediumId === null && said.faults.length === 0) said.faults.push("unsupported_tape");
    const isStuck = block.jobId !== 0 && !isOurs(block) && this.stillFor > TIMING.stall;
    if (isStuck || this.isLockedOut) said.faults.push("printer_busy");
    return { ...block, said };
  }

  async #mediumOf(part: string): Promise<string | null> {
    const { link, model } = this;
    const listed = model.media.find(({ parts }) => parts.includes(part));
    if (listed) return listed.id;
    if (this.#bySize?.part !== part) {
      const tag = await link.ask(command("readTag"), (bytes) => parseTag(bytes, model), TIMING.statusReply);
      this.#bySize = { part, mediumId: tag?.medium?.id ?? null };
      // A tag may have one byte more, which must not pass for the start of a block.
      await link.clock.wait(POLL_MS);
      link.isUnsure = true;
    }
    return this.#bySize.mediumId;
  }
}

export function blockDialect(link: Link, model: DymoModel): Dialect {
  const watch = new Watch(link, model);
  return {
    ask: async () => (await watch.look(Lock.none))?.said ?? null,
    converse: (run) => converse(run, link, watch),
  };
}

/** The roll's tag counts its labels down, and that tells whether one came out. A fault throws the label away. */
function converse(run: PrintRun, link: Link, watch: Watch): Conversation {
  const { clock } = link;
  const pace = new Pace(clock, POLL_MS);
  const id = OUR_JOBS * 0x10000 + randomInt(1, 0x10000);
  /** Present while we hold the lock: the roll as the job found it. */
  let start: Look | undefined;
  let sent = 0;
  /** The tag's count has kept up with every label so far. */
  let isInStep = true;

  async function look(lock: number, waitMs?: number): Promise<Look | null> {
    const found = await watch.look(lock, waitMs);
    run.onStatus(link.statusFrom(found?.said ?? null));
    return found;
  }

  async function ready(): Promise<RunOutcome | null> {
    for (const since = clock.now(); !run.stopRequested(); await clock.wait(TROUBLE_POLL_MS)) {
      const found = await look(start ? Lock.keep : Lock.take);
      if (!found) return { end: "blocked", fault: "printer_silent" };
      const {
        faults: [fault],
        mediumId = run.mediumId,
      } = found.said;
      if (isGranted(found)) start ??= found;
      if (fault) return { end: "blocked", fault };
      if (mediumId !== run.mediumId) return { end: "blocked", fault: "tape_mismatch" };
      if (start) return null;
      // Another program can hold the lock without a job.
      if (Math.min(watch.stillFor, clock.now() - since) > TIMING.stall) watch.isLockedOut = true;
      // Ending another program's job makes the printer stop answering.
      if (isOurs(found) && watch.stillFor > TIMING.printStart) await link.tell(command("end"));
    }
    return { end: "stopped" };
  }

  function atFault(fault: Fault, { part, labelsLeft }: Block, expected: number): Fate {
    const counts = isInStep && Boolean(start?.part);
    // The roll's last label is whole. A spoilt one may be counted too.
    if (counts && labelsLeft === expected)
      return fault === "tape_empty" && part ? { confirmed: true } : { end: "in_doubt", fault };
    const isUnspent = counts && part !== "" && labelsLeft === expected + 1 && fault !== "printer_jam";
    return { end: isUnspent || fault === "tape_empty" ? "blocked" : "in_doubt", fault };
  }

  async function follow({ printMs }: Page): Promise<Fate> {
    const [sentAt, expected] = [clock.now(), (start?.labelsLeft ?? 0) - ++sent];
    pace.begin(printMs);
    for (;;) {
      const found = await look(sent === run.count ? Lock.none : Lock.keep, patienceFor(printMs));
      if (!found) return { end: "in_doubt", fault: "printer_silent" };
      const [fault] = found.faults;
      if (fault) return atFault(fault, found, expected);
      if (found.state === State.cancelled) return { end: "in_doubt", fault: "nothing_printed" };
      if (found.part && found.labelsLeft === expected) return { confirmed: true };
      if (clock.now() - sentAt > printMs + (isInStep && found.part ? TIMING.printStart : 0)) {
        isInStep = false;
        return { confirmed: false };
      }
      await pace.pause();
    }
  }

  return {
    encode: (label, index) => encodeLabel(label, { ...run, id }, index),
    ready,
    follow,
    closing: (isSound) =>
      start
        ? Buffer.concat([isSound && !run.cut.chain ? command("feed") : NO_BYTES, command("end")])
        : NO_BYTES,
  };
}
