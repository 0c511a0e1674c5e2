import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { type FontKey, GlobalFonts } from "@napi-rs/canvas";
import type { Font } from "fontkit";
import { dependencyFile } from "@/package/files";
import { LabelError } from "../label-error";

/** What a font file says about itself. */
export interface FontFacts {
  family: string;
  bold: boolean;
  italic: boolean;
  has(character: string): boolean;
}

export interface Face extends FontFacts {
  /** What the drawing library knows it by. */
  alias: string;
}

export interface UploadedFace extends Face {
  id: string;
}

/** TrueType, OpenType and collections of them. WOFF is left out, since it can unpack to any size. */
const SIGNATURES = ["\0\x01\0\0", "true", "OTTO", "ttcf"];
const OUTLINE_TABLES = ["glyf", "CFF ", "CFF2"];
const COLOUR_TABLES = ["COLR", "CBDT", "sbix", "SVG "];

const refusal = (message: string): LabelError => new LabelError("validation_error", message, "file");

/** Of a collection, the first font counts. */
export async function readFont(file: Buffer): Promise<{ facts: FontFacts; font: Font }> {
  if (!SIGNATURES.includes(file.toString("latin1", 0, 4)))
    throw refusal("The file is not a TrueType or OpenType font (.ttf, .otf or .ttc).");
  const { create } = await import("fontkit");
  let read: { facts: FontFacts; font: Font; tables: string[] };
  try {
    const opened = create(file);
    const font = "fonts" in opened ? opened.fonts[0] : opened;
    if (!font) throw new RangeError("The collection is empty");
    read = { font, tables: tablesOf(file), facts: factsOf(font) };
  } catch {
    throw refusal("The font is damaged or cut short.");
  }
  const has = (table: string): boolean => read.tables.includes(table);
  if (COLOUR_TABLES.some(has) || !OUTLINE_TABLES.some(has))
    throw refusal(
      "The font holds coloured pictures, which would print as blots. Use one with plain outlines.",
    );
  return read;
}

/** The directory has a 16-byte record for each table: tag, checksum, offset and length. */
function tablesOf(file: Buffer): string[] {
  const start = file.toString("latin1", 0, 4) === "ttcf" ? file.readUInt32BE(12) : 0;
  return Array.from({ length: file.readUInt16BE(start + 4) }, (_, index) => {
    const record = start + 12 + index * 16;
    if (file.readUInt32BE(record + 8) + file.readUInt32BE(record + 12) > file.length)
      throw new RangeError("A table ends after the file");
    return file.toString("latin1", record, record + 4);
  });
}

function factsOf(font: Font): FontFacts {
  // Tables are read on first use, so this is where a damaged character map shows.
  font.hasGlyphForCodePoint(0x41);
  const style = font.subfamilyName ?? "";
  return {
    family: (font.familyName ?? "").slice(0, 100).toWellFormed().replace(/\p{C}/gu, "").trim(),
    bold: /bold/i.test(style),
    italic: /italic|oblique/i.test(style),
    has(character) {
      try {
        return font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
      } catch {
        return false;
      }
    },
  };
}

/** The library keeps equal files once, and Next loads its own copy of this module. So uses are counted globally. */
const USES = Symbol.for("label-hub.font-uses");
const shared: typeof globalThis & { [USES]?: Map<number, number> } = globalThis;

function countUse({ typefaceId }: FontKey, change: 1 | -1): number {
  const uses = (shared[USES] ??= new Map());
  const count = (uses.get(typefaceId) ?? 0) + change;
  uses.set(typefaceId, count);
  return count;
}

const registered = new FinalizationRegistry<FontKey>((key) => {
  if (countUse(key, -1) === 0) GlobalFonts.remove(key);
});

/**
 * Hands a font to the drawing library for as long as the face is in use. The library's names are shared by
 * the whole process, so each face gets one that no other font can claim.
 */
export function registerFace(facts: FontFacts, file: Buffer | string): Face {
  const face = { ...facts, alias: randomUUID() };
  const style = { weight: facts.bold ? "700" : "auto", style: facts.italic ? "italic" : "auto" } as const;
  const key =
    typeof file === "string"
      ? GlobalFonts.registerFromPath(file, face.alias, style)
      : GlobalFonts.register(file, face.alias, style);
  if (!key) throw refusal("The font is damaged or cut short.");
  countUse(key, 1);
  registered.register(face, key);
  return face;
}

const shipped = new Map<string, Promise<Face>>();

async function loadShipped(path: string): Promise<Face> {
  const font = (await import("fontkit")).create(await readFile(path));
  if ("fonts" in font) throw new Error(`${path} is a collection`);
  return registerFace(factsOf(font), path);
}

/** A font file of one of the hub's dependencies, read once. Unlike an upload it is trusted, so it may be WOFF. */
export function shippedFace(file: string): Promise<Face> {
  const face = shipped.get(file) ?? loadShipped(dependencyFile(file));
  shipped.set(file, face);
  return face;
}
