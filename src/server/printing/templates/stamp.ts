import type { Content } from "@/label/document";
import { wallClock } from "@/label/template/dates";
import { countersOf } from "@/label/template/fields";
import type { Prisma } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { facesFor } from "../fonts/faces";
import { nextSerials, reserve } from "./counters";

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
    document: { ...document, stamp: { now: wallClock(), serials, copies: serials.length ? copies : 1 } },
    fonts: await facesFor(hub, organizationId, document.definition, document.rows),
    unreserved: true,
  };
}

/** The row that keeps a job's content. Call it in the job's transaction, where it takes the serial numbers. */
export async function keptContent(
  db: Tables,
  { organizationId }: Caller,
  { document, file, fonts = [], unreserved }: Content,
): Promise<Prisma.JobContentCreateWithoutJobInput> {
  if (document.type !== "template" || !document.stamp) return { document, file };
  const ids = fonts.map(({ id }) => id);
  if (ids.length > 0 && (await db.font.count({ where: { id: { in: ids } } })) < ids.length)
    throw new HubError("invalid_state", "A font that the label needs has just been deleted. Send it again.");

  const count = document.rows.length * document.stamp.copies;
  const serials = [];
  for (const { counter, first } of document.stamp.serials)
    serials.push({ counter, first: unreserved ? await reserve(db, organizationId, counter, count) : first });
  return {
    document: { ...document, stamp: { ...document.stamp, serials } },
    file,
    fonts: { create: ids.map((fontId) => ({ fontId })) },
  };
}
