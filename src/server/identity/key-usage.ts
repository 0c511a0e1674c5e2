import { Mutex } from "async-mutex";
import { todayIn } from "@/calendar/zones";
import type { Core } from "@/server/core/core";
import { change } from "@/server/core/database/change";
import { maskKeys } from "@/server/core/key-format";
import { dayZoneOf } from "./policy";

interface Tally {
  requests: number;
  lastUsedAt: Date;
  lastUsedIp: string;
  userAgent: string | null;
}

/** Counts each key's requests in memory, so that no request waits for a write. A crash loses the last seconds. */
export class KeyUsage {
  #tallies = new Map<string, Tally>();
  readonly #writing = new Mutex();

  constructor(private readonly hub: Core) {}

  note(keyId: string, lastUsedIp: string, userAgent: string | null): void {
    const requests = (this.#tallies.get(keyId)?.requests ?? 0) + 1;
    this.#tallies.set(keyId, { requests, lastUsedAt: new Date(), lastUsedIp, userAgent });
  }

  flush(): Promise<void> {
    return this.#writing.runExclusive(async () => {
      const written = [...this.#tallies];
      if (written.length === 0) return;
      await change(this.hub, async ({ db }) => {
        for (const [keyId, { requests, userAgent, ...last }] of written) {
          const lastUserAgent = userAgent && maskKeys(userAgent).slice(0, 300);
          const { organizationId } = await db.apiKey.update({
            where: { id: keyId },
            data: { ...last, lastUserAgent, useCount: { increment: requests } },
          });
          const row = { keyId, day: todayIn(await dayZoneOf(db, organizationId), last.lastUsedAt) };
          await db.keyUsage.upsert({
            where: { keyId_day: row },
            create: { ...row, requests },
            update: { requests: { increment: requests } },
          });
        }
      });
      for (const [keyId, { requests }] of written) {
        const now = this.#tallies.get(keyId);
        if (now && now.requests > requests) now.requests -= requests;
        else this.#tallies.delete(keyId);
      }
    });
  }
}
