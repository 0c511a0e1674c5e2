import { Mutex } from "async-mutex";
import type { Core } from "../core";
import { change } from "../database/change";
import type { HubError } from "../errors";
import { type Actor, DEFAULT_ORGANIZATION } from "./actor";
import { audit } from "./record";

const SUMMARY_MS = 60_000;
/** Beyond this many kinds of refusal in a minute, addresses are no longer told apart. */
const MAX_TALLIES = 100;

const UNKNOWN = {
  organizationId: DEFAULT_ORGANIZATION,
  name: "unknown",
  key: null,
  userId: null,
  sourceIp: null,
};

interface Tally {
  actor: Actor;
  detail: { error_code: string; limit: unknown };
  count: number;
  writtenAt: number;
}

/** Audits refusals in summary, a row a minute for each kind, so that a flood cannot fill the disk. */
export class Refusals {
  readonly #tallies = new Map<string, Tally>();
  readonly #writing = new Mutex();

  constructor(private readonly hub: Core) {}

  note({ status, code, detail }: HubError, who: { actor?: Actor; sourceIp: string }): void {
    if (![401, 403, 429].includes(status) || code === "missing_credentials" || code === "session_expired")
      return;
    const actor = who.actor ?? UNKNOWN;
    const nameWith = (ip: string | null): string =>
      [actor.organizationId, actor.key?.id ?? actor.userId ?? actor.name, code, detail?.limit, ip].join(" ");
    const roomy = this.#tallies.size < MAX_TALLIES || this.#tallies.has(nameWith(who.sourceIp));
    const sourceIp = roomy ? who.sourceIp : null;
    const fresh = {
      actor: { ...actor, sourceIp },
      detail: { error_code: code, limit: detail?.limit },
      count: 0,
      writtenAt: 0,
    };
    const tally = this.#tallies.get(nameWith(sourceIp)) ?? fresh;
    tally.count++;
    this.#tallies.set(nameWith(sourceIp), tally);
  }

  flushDue(): Promise<void> {
    return this.flush(Date.now() - SUMMARY_MS);
  }

  flush(writtenBefore = Infinity): Promise<void> {
    return this.#writing.runExclusive(async () => {
      for (const [name, tally] of this.#tallies) {
        if (tally.writtenAt > writtenBefore) continue;
        const { actor, detail, count } = tally;
        const { key } = actor;
        if (count === 0) {
          this.#tallies.delete(name);
          continue;
        }
        const action =
          key && detail.error_code === "rate_limit_exceeded" ? "api_key.rate_limited" : "request.refused";
        await change(this.hub, (tx) => audit(tx, actor, action, key, { ...detail, count }));
        tally.count -= count;
        tally.writtenAt = Date.now();
      }
    });
  }
}
