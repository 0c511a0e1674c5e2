import { z } from "zod";
import { templateDefinition } from "@/label/template/template";
import { modelFor } from "@/printer/families";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { id, name, slug, time } from "@/server/core/schemas";
import { adopt, changeGrants } from "@/server/identity/access/grants";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { BUILT_IN, templateFor, type TemplateView, toTemplate } from "./read";

export const newTemplate = z.strictObject({
  key: slug,
  name,
  media: id.refine((text) => modelFor(text), "is not a known roll").nullish(),
  definition: templateDefinition,
});

export const templateChanges = newTemplate.partial().extend({
  id,
  if_updated_at: time
    .optional()
    .describe("The `updated_at` that was read. If it has changed since, the answer is 409."),
});

async function requireFreeKey(db: Tables, { organizationId }: Caller, key: string): Promise<void> {
  if (
    BUILT_IN.some((one) => one.key === key) ||
    (await db.template.findFirst({ where: { organizationId, key } }))
  ) {
    throw new HubError("already_exists", `Another template has the key ${key}. Choose a different one.`, {
      field: "key",
    });
  }
}

export function requireMaker({ role }: Caller): void {
  if (role === "viewer")
    throw new HubError("insufficient_scope", "Only members and admins can make templates.");
}

export function createTemplate(
  hub: Identity,
  caller: Caller,
  input: z.infer<typeof newTemplate>,
): Promise<TemplateView> {
  requireMaker(caller);
  return change(hub, async (tx) => {
    await requireFreeKey(tx.db, caller, input.key);
    const row = await tx.db.template.create({
      data: { ...input, id: newId(), organizationId: caller.organizationId },
    });
    await audit(tx, caller, "template.created", row, { key: row.key });
    await adopt(hub, tx, caller, "template", row.id, caller.role === "member" ? caller.userId : null);
    return toTemplate({ ...row, relation: "owner" });
  });
}

export async function updateTemplate(
  hub: Identity,
  caller: Caller,
  { id: named, if_updated_at, ...data }: z.infer<typeof templateChanges>,
): Promise<TemplateView> {
  const { id, key, relation } = await templateFor(hub, caller, named, "edit");
  return change(hub, async (tx) => {
    const before = await tx.db.template.findUnique({ where: { id }, select: { updatedAt: true } });
    if (!before) throw new HubError("template_not_found", "The template has just been deleted.");
    if (if_updated_at && Date.parse(if_updated_at) !== before.updatedAt.getTime()) {
      throw new HubError(
        "changed_meanwhile",
        "The template has been changed since you read it. Read it again.",
      );
    }
    if (data.key && data.key !== key) await requireFreeKey(tx.db, caller, data.key);
    // No two versions share a time, whatever the clock does.
    const updatedAt = new Date(Math.max(Date.now(), before.updatedAt.getTime() + 1));
    const row = await tx.db.template.update({ where: { id }, data: { ...data, updatedAt } });
    await audit(tx, caller, "template.updated", row, { changed: Object.keys(data) });
    return toTemplate({ ...row, relation });
  });
}

export async function deleteTemplate(hub: Identity, caller: Caller, named: string): Promise<void> {
  const template = await templateFor(hub, caller, named, "own");
  await change(hub, async (tx) => {
    const deletes = await hub.relations.within(tx).read({ object: `template:${template.id}` });
    await changeGrants(hub, tx, caller, { deletes });
    await tx.db.template.deleteMany({ where: { id: template.id } });
    await audit(tx, caller, "template.deleted", template, { key: template.key });
  });
}
