import { z } from "zod";
import { BUILT_IN_TEMPLATES, type BuiltInTemplate } from "@/label/template/built-in";
import { fieldsOf } from "@/label/template/fields";
import { GALLERY } from "@/label/template/gallery";
import { withSecretsMasked } from "@/label/template/secrets";
import { templateDefinition } from "@/label/template/template";
import type { Template } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { time } from "@/server/core/schemas";
import { withRelations } from "@/server/identity/access/decide";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { RELATIONS } from "@/server/identity/relations/relations";
import { DEPRECATED_TEMPLATES } from "./deprecated";

export const template = z.object({
  id: z.string(),
  key: z.string().describe("What a print request gives as `template_id`."),
  name: z.string(),
  source: z.enum(["seed", "user"]).describe("`seed` templates are built in."),
  media: z.string().nullable().describe("The roll it is made for. Null fits any."),
  relation: z.enum(RELATIONS.template).describe("The caller's. A key's scopes still limit what it can do."),
  definition: templateDefinition,
  fields: z.array(
    z.object({
      name: z.string(),
      label: z.string(),
      sample: z.string().nullable(),
      multiline: z.boolean(),
      optional: z.boolean(),
      default: z.string().nullable(),
      secret: z.boolean(),
      sequence: z.boolean(),
      numeric: z.boolean().describe("It gives a number of days or of millimetres."),
    }),
  ),
  deprecated: z.boolean().describe("Kept for scripts written for Label Printer Hub."),
  created_at: time.nullable(),
  updated_at: time.nullable(),
});

export type TemplateView = z.infer<typeof template>;

function shipped(
  { id, name, definition, media = null }: BuiltInTemplate & { media?: string | null },
  deprecated = false,
): TemplateView {
  return {
    ...{ id, key: id, name, definition, media, deprecated, fields: fieldsOf(definition) },
    ...{ source: "seed", relation: "viewer", created_at: null, updated_at: null },
  };
}

export const BUILT_IN: readonly TemplateView[] = [
  ...BUILT_IN_TEMPLATES.map((one) => shipped(one)),
  ...DEPRECATED_TEMPLATES.map((one) => shipped(one, true)),
];

/** No stored template's key has a colon. */
export const galleryId = (key: string): string => `gallery:${key}`;

/** They print as a built-in template does, but are listed apart. */
export const GALLERY_TEMPLATES: readonly TemplateView[] = GALLERY.map((one) =>
  shipped({ ...one, id: galleryId(one.key) }),
);

export function toTemplate({
  id,
  key,
  name,
  media,
  relation,
  ...row
}: Template & Pick<TemplateView, "relation">): TemplateView {
  const definition = templateDefinition.parse(row.definition);
  return {
    ...{ id, key, name, media, relation, definition, fields: fieldsOf(definition) },
    source: "user",
    deprecated: false,
    created_at: row.createdAt.toISOString(),
    updated_at: row.updatedAt.toISOString(),
  };
}

/** Whoever may print a template can read a secret field's default off the label. Nobody else is told it. */
function shownTo({ permissions }: Caller, template: TemplateView): TemplateView {
  const edits = template.relation !== "viewer" && permissions.has("templates:write");
  if (edits || permissions.has("labels:print")) return template;
  const definition = withSecretsMasked(template.definition);
  return { ...template, definition, fields: fieldsOf(definition) };
}

/** The organization's own, newest first, and then the built-in ones. */
export async function listTemplates(hub: Identity, caller: Caller): Promise<TemplateView[]> {
  const { organizationId } = caller;
  const own = await hub.db.template.findMany({ where: { organizationId }, orderBy: { id: "desc" } });
  const held = await withRelations(hub, caller, "template", own);
  return [...held.map((row) => shownTo(caller, toTemplate(row))), ...BUILT_IN];
}

const ENOUGH = { view: ["owner", "editor", "viewer"], edit: ["owner", "editor"], own: ["owner"] };

/** A stored template goes before a built-in one, so that a later release cannot take its key over. */
export async function templateFor(
  hub: Identity,
  caller: Caller,
  idOrKey: string,
  action: keyof typeof ENOUGH,
): Promise<TemplateView> {
  const own = await hub.db.template.findFirst({
    where: { organizationId: caller.organizationId, OR: [{ id: idOrKey }, { key: idOrKey }] },
  });
  if (own) {
    const [held] = await withRelations(hub, caller, "template", [own]);
    if (held && ENOUGH[action].includes(held.relation)) return shownTo(caller, toTemplate(held));
    throw new HubError(
      "template_not_allowed",
      `You may not ${action === "own" ? "manage" : action} that template. Its owner can share it with you.`,
    );
  }
  const builtIn = [...BUILT_IN, ...GALLERY_TEMPLATES].find(({ key }) => key === idOrKey);
  if (!builtIn)
    throw new HubError("template_not_found", "There is no such template. /api/templates lists them.");
  if (action !== "view")
    throw new HubError("invalid_state", "A built-in template cannot be changed. Make a copy of it.");
  return builtIn;
}
