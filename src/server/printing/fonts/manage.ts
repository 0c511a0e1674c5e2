import { z } from "zod";
import { readFont, registerFace } from "@/label/fonts/font-face";
import { BUNDLED_FAMILIES } from "@/label/fonts/fonts";
import { familiesOf } from "@/label/template/fields";
import { templateDefinition } from "@/label/template/template";
import { audit } from "@/server/core/audit/record";
import type { Core } from "@/server/core/core";
import { change } from "@/server/core/database/change";
import type { Font } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import { HubError, invalid } from "@/server/core/errors";
import { time } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";

const MAX_FONTS = 50;

export const font = z
  .object({
    id: z.string(),
    family: z.string().describe("What a text element gives as `font`."),
    source: z.enum(["seed", "user"]).describe("`seed` fonts are built in."),
    weight: z.enum(["regular", "bold"]),
    italic: z.boolean(),
    size_bytes: z.int().nullable(),
    created_at: time.nullable(),
  })
  .meta({ id: "Font" });

type FontView = z.infer<typeof font>;

function toFont({ id, family, bold, italic, size, createdAt }: Omit<Font, "file">): FontView {
  const weight = bold ? "bold" : "regular";
  return {
    id,
    family,
    source: "user",
    weight,
    italic,
    size_bytes: size,
    created_at: createdAt.toISOString(),
  };
}

const BUILT_IN = BUNDLED_FAMILIES.map((family): FontView => ({
  ...{ id: family.toLowerCase().replaceAll(" ", "-"), family, source: "seed" },
  ...{ weight: "regular", italic: false, size_bytes: null, created_at: null },
}));

function ownFonts(db: Tables, organizationId: string): Promise<Omit<Font, "file">[]> {
  return db.font.findMany({
    where: { organizationId, deletedAt: null },
    omit: { file: true },
    orderBy: { id: "desc" },
  });
}

export async function listFonts(hub: Core, { organizationId }: Caller): Promise<FontView[]> {
  return [...(await ownFonts(hub.db, organizationId)).map(toFont), ...BUILT_IN];
}

/** Fonts affect every template, and a viewer may edit only those shared with them. */
function refuseViewer({ role }: Caller): void {
  if (role === "viewer")
    throw new HubError("insufficient_scope", "Only members and admins can change fonts.");
}

export async function addFont(hub: Core, caller: Caller, file: Uint8Array<ArrayBuffer>): Promise<FontView> {
  refuseViewer(caller);
  const { organizationId } = caller;
  const { facts } = await readFont(Buffer.from(file));
  const { family, bold, italic } = facts;
  if (!family) throw invalid("file", "the font has no name");
  if (BUNDLED_FAMILIES.includes(family)) throw new HubError("already_exists", `${family} is built in.`);
  // The drawing library has to take it too.
  registerFace(facts, Buffer.from(file));

  return change(hub, async (tx) => {
    const all = await ownFonts(tx.db, organizationId);
    if (all.some((one) => one.family === family && one.bold === bold && one.italic === italic))
      throw new HubError(
        "already_exists",
        `${family} has been uploaded in this style. Delete that one first.`,
      );
    if (all.length >= MAX_FONTS)
      throw new HubError("limit_exceeded", `There can be ${MAX_FONTS} uploaded fonts. Delete one first.`);
    const row = await tx.db.font.create({
      data: { id: newId(), organizationId, family, bold, italic, size: file.length, file },
      omit: { file: true },
    });
    await audit(tx, caller, "font.created", { id: row.id, name: family });
    return toFont(row);
  });
}

/** The jobs that were accepted with it can still be printed. */
export function deleteFont(hub: Core, caller: Caller, id: string): Promise<void> {
  refuseViewer(caller);
  const { organizationId } = caller;
  return change(hub, async (tx) => {
    const all = await ownFonts(tx.db, organizationId);
    const { family } = all.find((one) => one.id === id) ?? {};
    if (!family) throw new HubError("not_found", "There is no such uploaded font.");
    if (!all.some((one) => one.id !== id && one.family === family)) {
      const templates = await tx.db.template.findMany({
        where: { organizationId },
        select: { definition: true },
      });
      const users = templates.filter((one) =>
        familiesOf(templateDefinition.parse(one.definition)).includes(family),
      );
      if (users.length > 0) {
        const count = users.length === 1 ? "A template uses" : `${users.length} templates use`;
        throw new HubError("in_use", `${count} ${family}. Choose another font there first.`);
      }
    }
    await tx.db.font.update({ where: { id }, data: { deletedAt: new Date() }, select: { id: true } });
    await audit(tx, caller, "font.deleted", { id, name: family });
    await sweepFonts(tx.db);
  });
}

/** Removes the files of deleted fonts that no job needs any more. */
export async function sweepFonts(db: Tables): Promise<void> {
  await db.font.deleteMany({ where: { deletedAt: { not: null }, jobs: { none: {} } } });
}
