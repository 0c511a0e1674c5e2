import { LRUCache } from "lru-cache";
import { z } from "zod";
import { EXAMPLES } from "@/label/template/examples";
import { fieldsOf } from "@/label/template/fields";
import { GALLERY } from "@/label/template/gallery";
import { invalid } from "@/server/core/errors";
import { id } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { picture } from "../rolls/picture";
import { galleryId, template } from "../templates/read";
import { clockOf } from "../templates/stamp";
import { FORMAT, templateFile } from "../templates/transfer";
import { drawDraft, surfaceFor } from "./draft";

export const galleryQuery = z
  .strictObject({
    media: id.optional().describe("The roll. Left out: the designer's six examples for the 62 mm roll."),
    model: id.optional().describe("Left out: one that takes the roll."),
  })
  .optional();

export const galleryEntry = z.object({
  description: z.string(),
  template_id: z.string().nullable().describe("Prints the design without saving it. Null for an example."),
  fields: template.shape.fields,
  picture: picture.nullable().describe("With its example values. Null without `media`."),
  file: templateFile,
});

type Entry = z.infer<typeof galleryEntry>;

/** The Print page asks at every visit. Only the examples' serial numbers can be a few minutes old. */
const recent = new WeakMap<Identity, LRUCache<string, Entry[]>>();
const RECENT = { max: 8, ttl: 10 * 60_000 };

export async function listGallery(
  hub: Identity,
  caller: Caller,
  { media, model }: z.infer<typeof galleryQuery> = {},
): Promise<Entry[]> {
  if (!media) {
    if (model) throw invalid("media", "is required with a model");
    return EXAMPLES.map(({ description, ...file }) => ({
      ...{ description, template_id: null, fields: fieldsOf(file.definition), picture: null },
      file: { ...FORMAT, ...file },
    }));
  }
  const { modelId } = await surfaceFor(hub, caller, { media, model });
  const today = (await clockOf(hub, caller.organizationId)).slice(0, "2030-01-31".length);
  const key = JSON.stringify([caller.organizationId, modelId, media, today]);
  const known = recent.get(hub) ?? new LRUCache<string, Entry[]>(RECENT);
  const entries = known.get(key) ?? (await drawnOn(hub, caller, modelId, media));
  if (!known.has(key)) recent.set(hub, known.set(key, entries));
  return entries;
}

/** Every design is tried on the roll, and only those that can be drawn are offered. */
async function drawnOn(hub: Identity, caller: Caller, model: string, media: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const { key, name, description, fallbacks, definition: usual } of GALLERY) {
    for (const samples of [{}, ...fallbacks]) {
      const hints = usual.fields.map((hint) => ({ ...hint, sample: samples[hint.name] ?? hint.sample }));
      const definition = { ...usual, fields: hints };
      const { picture, fields } = await drawDraft(hub, caller, { definition, media, model, data: {} });
      if (!picture) continue;
      const file = { ...FORMAT, key, name, media, definition };
      entries.push({ description, template_id: galleryId(key), fields, picture, file });
      break;
    }
  }
  return entries;
}
