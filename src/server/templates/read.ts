import { z } from "zod";
import { BUILT_IN_TEMPLATES } from "@/label/built-in";
import { fieldsOf } from "@/label/fields";
import { templateDefinition } from "@/label/template";
import type { Caller } from "../auth/caller";
import type { Template } from "../database/generated/client";
import { HubError } from "../errors";
import type { Store } from "../runtime";
import { time } from "../schemas";

export const template = z
  .object({
    id: z.string(),
    key: z.string().describe("What a print request gives as `template_id`."),
    name: z.string(),
    source: z.enum(["seed", "user"]).describe("`seed` templates are built in."),
    media: z.string().nullable().describe("The roll it is made for. Null fits any."),
    definition: templateDefinition,
    fields: z.array(
      z.object({
        name: z.string(),
        label: z.string(),
        sample: z.string().nullable(),
        multiline: z.boolean(),
        optional: z.boolean(),
      }),
    ),
    created_at: time.nullable(),
    updated_at: time.nullable(),
  })
  .meta({ id: "Template" });

export type TemplateView = z.infer<typeof template>;

export const BUILT_IN: readonly TemplateView[] = BUILT_IN_TEMPLATES.map(({ id, name, definition }) => ({
  ...{ id, key: id, name, definition, fields: fieldsOf(definition) },
  ...{ source: "seed", media: null, created_at: null, updated_at: null },
}));

export function toTemplate({ id, key, name, media, ...row }: Template): TemplateView {
  const definition = templateDefinition.parse(row.definition);
  return {
    ...{ id, key, name, media, definition, fields: fieldsOf(definition) },
    source: "user",
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
  };
}

/** The organization's own, newest first, and then the built-in ones. */
export async function listTemplates(hub: Store, { organizationId }: Caller): Promise<TemplateView[]> {
  const own = await hub.db.template.findMany({ where: { organizationId }, orderBy: { id: "desc" } });
  return [...own.map(toTemplate), ...BUILT_IN];
}

/** A stored template goes before a built-in one, so that a later release cannot take its key over. */
export async function templateFor(
  hub: Store,
  { organizationId }: Caller,
  idOrKey: string,
  action: "view" | "edit",
): Promise<TemplateView> {
  const own = await hub.db.template.findFirst({
    where: { organizationId, OR: [{ id: idOrKey }, { key: idOrKey }] },
  });
  if (own) return toTemplate(own);
  const builtIn = BUILT_IN.find(({ key }) => key === idOrKey);
  if (!builtIn)
    throw new HubError("template_not_found", "There is no such template. /api/templates lists them.");
  if (action !== "view")
    throw new HubError("invalid_state", "A built-in template cannot be changed. Make a copy of it.");
  return builtIn;
}
