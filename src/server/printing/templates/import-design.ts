import { z } from "zod";
import type { Roll } from "@/label/designs/roll";
import { type Warning, warning } from "@/label/files/warnings";
import { MODELS } from "@/printer/families";
import type { Printer } from "@/server/core/database/generated/client";
import { name, slug } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { facesNamed } from "../fonts/faces";
import { printersFor } from "../printers/find";
import { loadedMedia } from "../printers/status";
import { surfacesAmong } from "../printers/surfaces";
import { requireMaker } from "./edit";
import type { TemplateView } from "./read";
import { importTemplate } from "./transfer";

export const designQuery = z.strictObject({
  name: name.optional().describe("Left out: the name of the file."),
  key: slug.optional().describe("Left out: made from the name. A key that is taken gets a number."),
});

export const designWarning = z.object({
  code: z
    .string()
    .describe("`roll`, `font`, `style`, `moved`, `code`, `value` or `dropped`. More may be added."),
  message: warning.shape.message,
});

/** Every roll once. Those that are loaded come first, since many sizes are sold under several numbers. */
export function rollsFor(printers: Printer[]): Roll[] {
  const rolls = new Map<string, Roll>();
  for (const model of MODELS)
    for (const medium of model.media)
      rolls.set(medium.id, { ...medium, models: [...(rolls.get(medium.id)?.models ?? []), model.id] });
  const loaded = new Set(printers.map(loadedMedia));
  return [...rolls.values()].sort((a, b) => Number(loaded.has(b.id)) - Number(loaded.has(a.id)));
}

function keyFrom(title: string): string {
  const plain = title.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const key = plain
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 56)
    .replace(/^-|-$/g, "");
  return slug.safeParse(key).data ?? "design";
}

/** Makes a template of another program's design, to fit the caller's printers. */
export async function importDesign(
  hub: Identity,
  caller: Caller,
  file: { bytes: Uint8Array; name: string | null },
  query: z.infer<typeof designQuery>,
): Promise<{ template: TemplateView; warnings: Warning[] }> {
  requireMaker(caller);
  const printers = await printersFor(hub, caller, "view");
  const { convertDesign } = await import("@/label/designs/convert");
  const { media, definition, warnings } = await convertDesign(file.bytes, {
    rolls: rollsFor(printers),
    surfacesOf: (roll) => surfacesAmong(printers, roll),
    fontsFor: (families, text) => facesNamed(hub, caller.organizationId, families, () => text),
  });
  const stem = file.name
    ?.replace(/^.*[/\\]|\.\w{1,5}$/g, "")
    .slice(0, 100)
    .toWellFormed();
  const title = query.name ?? name.safeParse(stem).data ?? "Imported design";
  const template = await importTemplate(hub, caller, {
    key: query.key ?? keyFrom(title),
    name: title,
    media,
    definition,
  });
  return { template, warnings };
}
