import { z } from "zod";
import { countersOf } from "@/label/template/fields";
import { COUNTER_NAME } from "@/label/template/placeholders";
import type { Stamp } from "@/label/template/stamp";
import { templateDefinition } from "@/label/template/template";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { heldOn } from "@/server/identity/access/decide";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";

/** Far below 2^53, up to which the column counts exactly. */
const MAX_NUMBER = 1e14;

export const counter = z.strictObject({
  name: z.string().regex(COUNTER_NAME, "must be up to 64 lower-case letters, digits, - and _"),
  next: z.int().min(1).max(MAX_NUMBER).describe("The number that the next label gets."),
});

export const counterView = z.object({ name: z.string(), next: z.int() }).meta({ id: "Counter" });

type Counter = z.infer<typeof counter>;

export function listCounters(hub: Identity, { organizationId }: Caller): Promise<Counter[]> {
  return hub.db.counter.findMany({
    where: { organizationId },
    select: { name: true, next: true },
    orderBy: { name: "asc" },
  });
}

/** The numbers that the next label would get. It takes none. */
export async function nextSerials(
  db: Tables,
  organizationId: string,
  names: string[],
): Promise<Stamp["serials"]> {
  const rows = names.length
    ? await db.counter.findMany({ where: { organizationId, name: { in: names } } })
    : [];
  return names.map((name) => ({ counter: name, first: rows.find((row) => row.name === name)?.next ?? 1 }));
}

/** Takes `count` numbers in one statement, so that no other transaction can come between, and answers the first. */
export async function reserve(
  db: Tables,
  organizationId: string,
  name: string,
  count: number,
): Promise<number> {
  const { next } = await db.counter.upsert({
    where: { organizationId_name: { organizationId, name } },
    create: { organizationId, name, next: 1 + count },
    update: { next: { increment: count } },
  });
  return next - count;
}

/** A move cannot be undone, and changes what each of those templates prints. */
async function requireItsTemplates(hub: Identity, caller: Caller, name: string): Promise<void> {
  const all = await hub.db.template.findMany({ where: { organizationId: caller.organizationId } });
  const users = all.filter(({ definition }) =>
    countersOf(templateDefinition.parse(definition)).includes(name),
  );
  if ((await heldOn(hub, caller, "editor", "template", users)).size < users.length) {
    const message = `The counter ${name} numbers a template that you may not edit. Ask an admin to move it.`;
    throw new HubError("template_not_allowed", message);
  }
}

export async function advanceCounter(
  hub: Identity,
  caller: Caller,
  { name, next }: Counter,
): Promise<Counter> {
  const { organizationId } = caller;
  await requireItsTemplates(hub, caller, name);
  return change(hub, async (tx) => {
    const from = await reserve(tx.db, organizationId, name, 0);
    if (next < from) {
      const message = `The counter ${name} is at ${from}. It only moves forward, so that no number repeats.`;
      throw new HubError("invalid_state", message, { field: "next", next: from });
    }
    await reserve(tx.db, organizationId, name, next - from);
    await audit(tx, caller, "counter.advanced", { id: name, name }, { from, next });
    return { name, next };
  });
}
