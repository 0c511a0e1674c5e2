import { GlobalFonts } from "@napi-rs/canvas";
import { type Font, openSync } from "fontkit";
import { dependencyFile } from "@/package/files";
import { LabelError } from "./label-error";

export type Weight = "regular" | "bold";

/** Inter covers Latin, Greek and Cyrillic. DejaVu Sans adds symbols, Hebrew, Arabic and more. */
const FILES: Record<Weight, readonly string[]> = {
  regular: [
    "@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf",
    "dejavu-fonts-ttf/ttf/DejaVuSans.ttf",
  ],
  bold: ["@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf", "dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf"],
};

interface Face {
  /** The name it is registered under, which no system font has. */
  alias: string;
  font: Font;
}

const loaded = new Map<string, Face>();

function face(file: string): Face {
  let found = loaded.get(file);
  if (!found) {
    const path = dependencyFile(file);
    const font = openSync(path);
    if ("fonts" in font) throw new Error(`${file} is a font collection`);
    found = { alias: `label-hub-${font.postscriptName}`, font };
    if (!GlobalFonts.has(found.alias)) GlobalFonts.registerFromPath(path, found.alias);
    loaded.set(file, found);
  }
  return found;
}

/** The font families that draw this text. A character that none has is refused, never printed as a box. */
export function familiesFor(text: string, weight: Weight, field?: string): string {
  let missing = [...new Set(text.replace(/[\n\p{Default_Ignorable_Code_Point}]/gu, ""))];
  const aliases: string[] = [];
  for (const file of FILES[weight]) {
    const { alias, font } = face(file);
    aliases.push(`"${alias}"`);
    missing = missing.filter(
      (character) => /\p{Cc}/u.test(character) || !font.hasGlyphForCodePoint(codeOf(character)),
    );
    if (missing.length === 0) return aliases.join(", ");
  }
  const [character = ""] = missing;
  const code = `U+${codeOf(character).toString(16).toUpperCase().padStart(4, "0")}`;
  const named = /\p{C}/u.test(character) ? code : `"${character}" (${code})`;
  throw new LabelError(
    "validation_error",
    `No font has the character ${named}. Remove or replace it.`,
    field,
  );
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}
