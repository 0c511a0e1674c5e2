import { z } from "zod";
import { version } from "@/package/version";
import { shippedMigrations } from "@/server/core/database/migrate";
import { toHubError } from "@/server/core/errors";
import type { Caller } from "@/server/identity/caller/caller";
import { printersFor } from "./printers/find";
import { holdUp } from "./printers/status";
import type { Printing } from "./printing";

const check = z.object({ status: z.enum(["ok", "fail"]), detail: z.string().optional() });

export const readiness = z.object({
  status: z
    .enum(["ready", "degraded", "not-ready"])
    .describe("`degraded`: a printer needs attention. `not-ready` is a 503."),
  checks: z.object({
    database: check,
    migrations: check,
    workers: check,
    printers: check,
    redis: check.optional(),
  }),
  version: z.string(),
});

/** `problems` answers with what is wrong, if anything. */
async function checked(problems: () => Promise<string[]>): Promise<z.infer<typeof check>> {
  const found = await problems().catch((error: unknown) => [toHubError(error).message]);
  return found.length > 0 ? { status: "fail", detail: found.join(" ") } : { status: "ok" };
}

export async function readinessOf(hub: Printing, caller: Caller): Promise<z.infer<typeof readiness>> {
  const printers = await printersFor(hub, caller, "view");
  const checks = {
    database: await checked(async () => {
      // Only a real write shows a full disk.
      await hub.db.$executeRaw`UPDATE _migrations SET checked_at = ${new Date().toISOString()}`;
      return [];
    }),
    migrations: await checked(async () => {
      const applied = await hub.db.$queryRaw<{ name: string }[]>`SELECT name FROM _migrations`;
      return shippedMigrations(hub.dialect).flatMap(({ name }) =>
        applied.some((row) => row.name === name) ? [] : `${name} is not applied.`,
      );
    }),
    workers: await checked(async () =>
      printers.flatMap(({ id, name }) =>
        hub.queue.isWorking(id) ? [] : `The worker of ${name} is failing.`,
      ),
    ),
    printers: await checked(async () =>
      printers.flatMap((printer) => {
        const held = holdUp(printer);
        return held ? `${printer.name}: ${held.message}` : [];
      }),
    ),
    ...(hub.limiter.shared && {
      redis: await checked(async () =>
        hub.limiter.shared?.isUp ? [] : ["Redis is down, so limits hold for each instance by itself."],
      ),
    }),
  };
  const failing = Object.entries(checks).flatMap(([name, { status }]) => (status === "fail" ? name : []));
  const vital = failing.includes("database") || failing.includes("migrations");
  return { status: vital ? "not-ready" : failing.length > 0 ? "degraded" : "ready", checks, version };
}
