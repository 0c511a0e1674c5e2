import { z } from "zod";
import { lastDaysIn, todayIn } from "@/calendar/zones";
import type { Tables } from "@/server/core/database/open";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { dayZoneOf } from "@/server/identity/policy";
import { mediaName } from "../rolls/surface";
import { printersFor } from "./find";

export async function recordLabel(
  db: Tables,
  { organizationId, printerId }: { organizationId: string; printerId: string },
  media: string,
  millimetres: number,
): Promise<void> {
  const row = { printerId, day: todayIn(await dayZoneOf(db, organizationId)), media };
  await db.printerUsage.upsert({
    where: { printerId_day_media: row },
    create: { ...row, labels: 1, millimetres },
    update: { labels: { increment: 1 }, millimetres: { increment: millimetres } },
  });
}

export const printerUsage = z.object({
  printer_id: z.string(),
  name: z.string(),
  days: z
    .array(z.object({ day: z.iso.date(), labels: z.int() }))
    .describe("In the organization's `time_zone` or else UTC, oldest first."),
  rolls: z.array(
    z.object({
      media: z.string(),
      media_name: z.string(),
      labels: z.int(),
      metres: z.number().describe("The labels' own length, without what a printer feeds between jobs."),
    }),
  ),
});

export async function usageOfPrinters(
  hub: Identity,
  caller: Caller,
  count: number,
): Promise<z.infer<typeof printerUsage>[]> {
  const days = lastDaysIn(await dayZoneOf(hub.db, caller.organizationId), count);
  const printers = await printersFor(hub, caller, "view");
  const rows = await hub.db.printerUsage.findMany({
    where: { printerId: { in: printers.map(({ id }) => id) }, day: { gte: days[0] } },
  });
  const sum = (some: typeof rows, column: "labels" | "millimetres"): number =>
    some.reduce((total, row) => total + row[column], 0);
  return printers.map(({ id, name, model }) => {
    const own = rows.filter(({ printerId }) => printerId === id);
    const rolls = [...new Set(own.map(({ media }) => media))].map((media) => {
      const used = own.filter((row) => row.media === media);
      return {
        media,
        media_name: mediaName(model, media),
        labels: sum(used, "labels"),
        metres: Math.round(sum(used, "millimetres")) / 1000,
      };
    });
    return {
      printer_id: id,
      name,
      rolls,
      days: days.map((day) => ({
        day,
        labels: sum(
          own.filter((row) => row.day === day),
          "labels",
        ),
      })),
    };
  });
}
