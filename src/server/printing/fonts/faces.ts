import { LRUCache } from "lru-cache";
import { printable } from "@/label/draw/text";
import { readFont, registerFace, type UploadedFace } from "@/label/fonts/font-face";
import { beyondBundled } from "@/label/fonts/fonts";
import { dateWords } from "@/label/template/dates";
import { familiesOf, type LabelData, patternsOf } from "@/label/template/fields";
import type { TemplateDefinition } from "@/label/template/template";
import type { Core } from "@/server/core/core";
import { HubError } from "@/server/core/errors";

/** A font's file never changes, and its id is only ever taken from a row of the caller's organization. */
const opened = new LRUCache<string, UploadedFace>({ maxSize: 128 * 1024 * 1024 });

async function faceOf(hub: Core, id: string): Promise<UploadedFace> {
  const known = opened.get(id);
  if (known) return known;
  const row = await hub.db.font.findUnique({ where: { id } });
  if (!row)
    throw new HubError("invalid_state", "A font that the label needs has just been deleted. Send it again.");
  const file = Buffer.from(row.file);
  const face = Object.assign(registerFace((await readFont(file)).facts, file), { id });
  opened.set(id, face, { size: file.length });
  return face;
}

/** Oldest first, which is the order they are tried in. */
export async function facesWith(hub: Core, ids: string[]): Promise<UploadedFace[]> {
  const faces = [];
  for (const id of ids.toSorted()) faces.push(await faceOf(hub, id));
  return faces;
}

/** The uploaded families that the template names, and those with a character that the bundled fonts lack. */
export function facesFor(
  hub: Core,
  organizationId: string,
  definition: TemplateDefinition,
  rows: LabelData[],
): Promise<UploadedFace[]> {
  return facesNamed(hub, organizationId, familiesOf(definition), () => {
    const texts = [...patternsOf(definition), ...rows.flatMap((row) => Object.values(row).flat())];
    if (definition.locale) texts.push(dateWords(definition.locale));
    return texts.join("\n");
  });
}

/** The text is asked for only if there are uploaded fonts, since that of a table is long. */
export async function facesNamed(
  hub: Core,
  organizationId: string,
  families: string[],
  text: () => string,
): Promise<UploadedFace[]> {
  const all = await hub.db.font.findMany({
    where: { organizationId, deletedAt: null },
    select: { id: true, family: true },
    orderBy: { id: "asc" },
  });
  if (all.length === 0) return [];
  const wanted = new Set(families);
  let missing = await beyondBundled(printable(text()));
  for (const { id, family } of all) {
    if (missing.length === 0) break;
    const face = await faceOf(hub, id);
    if (missing.some(face.has)) wanted.add(family);
    missing = missing.filter((character) => !face.has(character));
  }
  return facesWith(
    hub,
    all.flatMap(({ id, family }) => (wanted.has(family) ? id : [])),
  );
}
