import { isDeepStrictEqual } from "node:util";
import type { Content } from "@/label/document";
import { wallClock } from "@/label/template/dates";
import { countersOf } from "@/label/template/fields";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { settingsOf } from "@/server/identity/policy";
import { facesFor } from "../fonts/faces";
import { nextSerials, reserve } from "./counters";

/** Now, for the dates on an organization's labels. */
export async function clockOf(hub: Identity, organizationId: string): Promise<string> {
  return wallClock(new Date(), (await settingsOf(hub.db, organizationId)).time_zone);
}

/** Adds today's date, the next serial numbers and the fonts. A past job's content has its own, and keeps them. */
export async function stamped(
  hub: Identity,
  { organizationId }: Caller,
  content: Content,
  copies: number,
): Promise<Content> {
  const { document } = content;
  if (document.type !== "template" || document.stamp) return content;
  const serials = await nextSerials(hub.db, organizationId, countersOf(document.definition));
  return {
    ...content,
    document: {
      ...document,
      stamp: { now: await clockOf(hub, organizationId), serials, copies: serials.length ? copies : 1 },
    },
    fonts: await facesFor(hub, organizationId, document.definition, document.rows),
    unreserved: true,
  };
}

/** Call it in the transaction of the jobs that use them. */
export async function requireFonts(db: Tables, used: string[]): Promise<void> {
  const ids = [...new Set(used)];
  if (ids.length > 0 && (await db.font.count({ where: { id: { in: ids } } })) < ids.length)
    throw new HubError("invalid_state", "A font that the label needs has just been deleted. Send it again.");
}

/** Call it in the job's transaction, where it takes the serial numbers. Null if they are those of its stamp. */
export async function numbered(
  db: Tables,
  organizationId: string,
  { document, unreserved }: Content,
): Promise<Content["document"] | null> {
  if (document.type !== "template" || !document.stamp || !unreserved) return null;
  const count = document.rows.length * document.stamp.copies;
  const serials = [];
  for (const { counter } of document.stamp.serials)
    serials.push({ counter, first: await reserve(db, organizationId, counter, count) });
  return isDeepStrictEqual(serials, document.stamp.serials)
    ? null
    : { ...document, stamp: { ...document.stamp, serials } };
}
