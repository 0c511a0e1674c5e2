import { readFile } from "node:fs/promises";
import { dependencyFile } from "@/package/files";
import { type Face, shippedFace } from "./font-face";

/** Noto for the scripts that Inter and DejaVu lack. Each file holds every weight. */
const ALPHABETS = [
  ...["devanagari", "bengali", "gurmukhi", "gujarati", "oriya", "tamil", "telugu", "kannada", "malayalam"],
  ...["sinhala", "thai", "khmer", "myanmar", "arabic", "thaana", "ethiopic"],
]
  .map((script) => `noto-sans-${script}`)
  .concat("noto-serif-tibetan");
const [CHINESE, JAPANESE, KOREAN] = ["noto-sans-sc", "noto-sans-jp", "noto-sans-kr"];

/** A package is cut into files by Unicode range: one for an alphabet, about a hundred for Chinese. */
interface Slice {
  file: string;
  range: RegExp;
}

const indexes = new Map<string, Promise<Slice[]>>();

async function readIndex(family: string): Promise<Slice[]> {
  const folder = `@fontsource-variable/${family}`;
  const ranges: Record<string, string> = JSON.parse(
    await readFile(dependencyFile(`${folder}/unicode.json`), "utf8"),
  );
  return Object.entries(ranges)
    .filter(([name]) => name.startsWith("[") || family.endsWith(name))
    .map(([name, range]) => ({
      file: `${folder}/files/${family}-${name.replace(/[[\]]/g, "")}-wght-normal.woff2`,
      range: new RegExp(`[${range.replace(/(?:,?U\+)?([\da-f]+)/gi, "\\u{$1}")}]`, "u"),
    }));
}

async function faceIn(family: string, character: string): Promise<Face | undefined> {
  const slices = indexes.get(family) ?? readIndex(family);
  indexes.set(family, slices);
  for (const { file, range } of await slices) {
    const face = range.test(character) && (await shippedFace(file));
    if (face && face.has(character)) return face;
  }
  return undefined;
}

/** Each of the three languages writes many Han characters in its own way. */
function hanFamilies(text: string, locale = ""): string[] {
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text) || /^ja\b/i.test(locale))
    return [JAPANESE, CHINESE, KOREAN];
  if (/\p{sc=Hangul}/u.test(text) || /^ko\b/i.test(locale)) return [KOREAN, CHINESE, JAPANESE];
  return [CHINESE, JAPANESE, KOREAN];
}

/** The faces that have some of these characters of the text, in the order to try them in. */
export async function scriptFaces(characters: string[], text: string, locale?: string): Promise<Face[]> {
  const faces: Face[] = [];
  let missing = characters.filter((character) => !/\p{Co}/u.test(character));
  for (const family of [...ALPHABETS, ...hanFamilies(text, locale)]) {
    for (const character of missing) {
      const face = missing.includes(character) && (await faceIn(family, character));
      if (!face) continue;
      faces.push(face);
      missing = missing.filter((one) => !face.has(one));
    }
  }
  return faces;
}
