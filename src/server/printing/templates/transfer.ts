import { z } from "zod";
import { isHubError } from "@/server/core/errors";
import { byId } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { createTemplate, newTemplate } from "./edit";
import { BUILT_IN, galleryId, templateFor, type TemplateView } from "./read";

export const FORMAT = { format: "label-hub-template", version: 1 } as const;

/** People keep these files, so every later release has to read them. */
export const templateFile = z.strictObject({
  format: z.literal(FORMAT.format, "must be label-hub-template. This is not an exported template"),
  version: z.literal(FORMAT.version, "must be 1. A later one needs a newer Label Hub"),
  ...newTemplate.shape,
});

type TemplateFile = z.infer<typeof templateFile>;

export async function exportTemplate(hub: Identity, caller: Caller, id: string): Promise<TemplateFile> {
  const { key, name, media, definition } = await templateFor(hub, caller, id, "view");
  return { ...FORMAT, key: key.replace(galleryId(""), ""), name, media, definition };
}

/** It never replaces a template. A key that is taken gets a number. */
export async function importTemplate(
  hub: Identity,
  caller: Caller,
  file: z.infer<typeof newTemplate>,
): Promise<TemplateView> {
  const { name, media, definition } = file;
  const rows = await hub.db.template.findMany({
    where: { organizationId: caller.organizationId },
    select: { key: true },
  });
  const taken = new Set([...rows, ...BUILT_IN].map(({ key }) => key));
  for (let number = 1; ; number++) {
    const key = number === 1 ? file.key : `${file.key.slice(0, 56)}-${number}`;
    if (taken.has(key)) continue;
    try {
      return await createTemplate(hub, caller, { key, name, media, definition });
    } catch (error) {
      if (!isHubError(error) || error.code !== "already_exists") throw error;
    }
  }
}

export const duplication = byId.extend({ name: newTemplate.shape.name.optional() });

export async function duplicateTemplate(
  hub: Identity,
  caller: Caller,
  { id, name }: z.infer<typeof duplication>,
): Promise<TemplateView> {
  const file = await exportTemplate(hub, caller, id);
  return importTemplate(hub, caller, {
    ...file,
    name: name ?? `${file.name.slice(0, 95).toWellFormed()} copy`,
  });
}
