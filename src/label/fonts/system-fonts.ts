import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { type Face, type FontFacts, readFont, registerFace } from "./font-face";
import { fontFolders } from "./font-folders";

interface Installed extends FontFacts {
  path: string;
  face?: Face;
}

/** These have a box or a blank for every character. */
const STAND_INS = /last ?resort|blank|notdef|tofu|unifont sample/i;

let installed: Promise<Installed[]> | undefined;

/** Reads one file at a time, and keeps only which characters it has. */
async function findInstalled(): Promise<Installed[]> {
  const found: Installed[] = [];
  for (const folder of fontFolders()) {
    const names = await readdir(folder, { recursive: true }).catch(() => []);
    for (const name of names.filter((one) => /\.(ttf|otf|ttc)$/i.test(one)).sort()) {
      const one = await describe(join(folder, name)).catch(() => null);
      if (one && !STAND_INS.test(one.family)) found.push(one);
    }
  }
  return found;
}

async function describe(path: string): Promise<Installed> {
  const { facts, font } = await readFont(await readFile(path));
  const codes = font.characterSet.filter((code) => font.hasGlyphForCodePoint(code));
  return { ...facts, path, has: lookupIn(Uint32Array.from(codes)) };
}

function lookupIn(codes: Uint32Array): FontFacts["has"] {
  return (character) => codes.includes(character.codePointAt(0) ?? 0);
}

/** The installed font with most of these characters, among those that have the first. Sans-serif goes first. */
export async function systemFace(characters: string[], bold: boolean): Promise<Face | undefined> {
  const [first = ""] = characters;
  // What such a character means is up to each font, so no font that merely happens to be there can say.
  if (/[\p{Co}\p{Cn}]/u.test(first)) return undefined;
  const ranked = (await (installed ??= findInstalled()))
    .filter((one) => one.has(first))
    .map((one) => {
      const fit = 4 * Number(!one.italic) + 2 * Number(one.bold === bold) + Number(/sans/i.test(one.family));
      return { one, score: 8 * characters.filter(one.has).length + fit };
    })
    .sort((a, b) => b.score - a.score);
  for (const { one } of ranked) {
    const { path, ...facts } = one;
    try {
      return (one.face ??= registerFace(facts, path));
    } catch {
      // The file has gone, or the drawing library cannot read it. The next may do.
    }
  }
  return undefined;
}
