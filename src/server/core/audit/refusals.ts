import { Mutex } from "async-mutex";
import type { Core } from "../core";
import { change } from "../database/change";
import type { HubError } from "../errors";
import { type Actor, DEFAULT_ORGANIZATION } from "./actor";
import { audit, type AuditAction } from "./record";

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
  target: { id: string; name: string } | null;
  detail: { error_code: string; limit?: unknown };
  count: number;
  writtenAt: number;
}

/** These are no refusal of anybody, or are noted with the account that was tried. */
const PASSED_OVER = ["missing_credentials", "session_expired", "invalid_credentials"];

function actionOf({ actor, detail }: Tally): AuditAction {
  if (detail.error_code === "invalid_credentials") return "session.failed";
  return actor.key && detail.error_code === "rate_limit_exceeded"
    ? "api_key.rate_limited"
    : "request.refused";
}

/** Audits refusals in summary, a row a minute for each kind, so that a flood cannot fill the disk. */
export class Refusals {
  readonly #tallies = new Map<string, Tally>();
  readonly #writing = new Mutex();

  constructor(private readonly hub: Core) {}

  note(
    { status, code, detail }: HubError,
    { actor = UNKNOWN, sourceIp }: { actor?: Actor; sourceIp: string },
  ): void {
    if (![401, 403, 429].includes(status) || PASSED_OVER.includes(code)) return;
    this.#count({ actor, target: actor.key, detail: { error_code: code, limit: detail?.limit } }, sourceIp);
  }

  /** What was typed for a name that no account has may be a password, so it is never kept. */
  noteSignIn(
    account: { id: string; username: string } | null,
    organizationIds: string[],
    sourceIp: string,
  ): void {
    const target = account && { id: account.id, name: account.username };
    for (const organizationId of organizationIds.length > 0 ? organizationIds : [DEFAULT_ORGANIZATION])
      this.#count(
        { actor: { ...UNKNOWN, organizationId }, target, detail: { error_code: "invalid_credentials" } },
        sourceIp,
      );
  }

  #count({ actor, target, detail }: Pick<Tally, "actor" | "target" | "detail">, from: string): void {
    const who = target?.id ?? actor.userId ?? actor.name;
    const nameWith = (ip: string | null): string =>
      [actor.organizationId, who, detail.error_code, detail.limit, ip].join(" ");
    const sourceIp = this.#tallies.size < MAX_TALLIES || this.#tallies.has(nameWith(from)) ? from : null;
    const fresh = { actor: { ...actor, sourceIp }, target, detail, count: 0, writtenAt: 0 };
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
        const { actor, target, detail, count } = tally;
        if (count === 0) {
          this.#tallies.delete(name);
          continue;
        }
        await change(this.hub, (tx) => audit(tx, actor, actionOf(tally), target, { ...detail, count }));
        tally.count -= count;
        tally.writtenAt = Date.now();
      }
    });
  }
}
