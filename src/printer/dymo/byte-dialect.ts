import type { Conversation, Dialect, Fate, Page } from "../answering/dialect";
import type { Link } from "../answering/link";
import { TROUBLE_POLL_MS } from "../answering/send-run";
import { patienceFor, type PrintRun, type RunOutcome, TIMING } from "../driver";
import { mediumIn } from "../model";
import { Pace } from "../pace";
import { NO_BYTES } from "../transports/port";
import { encodeLabel } from "./encode";
import type { DymoModel } from "./models";
import { command, SYNC } from "./protocol";
import { type Brief, parseLabelByte, parseTapeByte } from "./status";

const POLL_MS = 100;
/** At first contact, when it may be behind a print server that passes no answer back. */
const FIRST_ANSWER_MS = 2_000;

type Look = (waitMs?: number) => Promise<Brief | null>;

/** The 400, 450 and 4XL, and the tape printers. They answer with one byte, once they have read all that came before. */
export function byteDialect(link: Link, model: DymoModel, isOnNetwork: boolean): Dialect {
  const isTape = model.protocol === "d1";
  const sync = isTape ? new Uint8Array(model.headDots / 8) : SYNC;
  // After a job that was cut off, the question would be read as dots.
  const look: Look = (waitMs = link.learnt.reports ? TIMING.statusReply : FIRST_ANSWER_MS) =>
    link.ask(
      Buffer.concat([link.isUnsure ? sync : NO_BYTES, command("status")]),
      isTape ? parseTapeByte : parseLabelByte,
      waitMs,
    );
  return {
    ifMute: isOnNetwork
      ? { recovery: isTape ? NO_BYTES : Buffer.concat([SYNC, command("nextLabel")]) }
      : undefined,
    ask: () => look().then((brief) => brief && { faults: brief.faults }),
    converse: (run) => converse(run, link, model, look),
  };
}

function converse(run: PrintRun, link: Link, model: DymoModel, ask: Look): Conversation {
  const { clock } = link;
  const pace = new Pace(clock, POLL_MS);
  const isTape = model.protocol === "d1";
  /** Continuous paper has no top of form, so the printer cannot say that it stands still. */
  const showsRest = isTape || mediumIn(model, run.mediumId).feedLines !== null;
  let wasChanged = false;

  async function look(waitMs?: number): Promise<Brief> {
    const brief = await ask(waitMs);
    run.onStatus(link.statusFrom(brief && { faults: brief.faults }));
    return brief
      ? { ...brief, moving: brief.moving && showsRest }
      : { faults: ["printer_silent"], moving: false };
  }

  async function ready(): Promise<RunOutcome | null> {
    for (let [since, hasFed] = [clock.now(), false]; !run.stopRequested(); await clock.wait(POLL_MS)) {
      const {
        faults: [fault],
        moving,
        rollChanged = false,
      } = await look();
      wasChanged = rollChanged;
      if (fault) return { end: "blocked", fault };
      if (!moving) return null;
      if (clock.now() - since < (isTape ? TIMING.stall : TIMING.printStart)) continue;
      if (hasFed || isTape) return { end: "blocked", fault: isTape ? "printer_busy" : "printer_error" };
      // Half a label is in the way, from a job that was cut off.
      await link.tell(command("feed"));
      [since, hasFed] = [clock.now(), true];
    }
    return { end: "stopped" };
  }

  /** A fault makes the printer throw the label away. Only at the end of a roll is it taken that it did not come out. */
  async function follow({ printMs }: Page): Promise<Fate> {
    const [sentAt, patience] = [clock.now(), patienceFor(printMs)];
    pace.begin(printMs);
    for (let hasMoved = false; ;) {
      const {
        faults: [fault],
        moving,
        rollChanged,
      } = await look(patience);
      const elapsed = clock.now() - sentAt;
      if (fault) return { end: fault === "tape_empty" && !isTape ? "blocked" : "in_doubt", fault };
      if (rollChanged && !wasChanged && model.twoRolls) return { end: "in_doubt", fault: "tape_empty" };
      if (moving && elapsed > patience) return { end: "in_doubt", fault: "printer_busy" };
      hasMoved ||= moving;
      if (!moving && (hasMoved || elapsed > printMs))
        return { confirmed: hasMoved || (showsRest && !isTape) };
      await (elapsed > 2 * printMs ? clock.wait(TROUBLE_POLL_MS) : pace.pause());
    }
  }

  return {
    encode: (label, index) => encodeLabel(label, { ...run, id: 0 }, index),
    ready,
    follow,
    closing: (isSound) => (isSound && !isTape && !run.cut.chain ? command("feed") : NO_BYTES),
  };
}
