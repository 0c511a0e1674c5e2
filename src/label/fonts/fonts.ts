import { LabelError } from "../label-error";
import { type Face, shippedFace } from "./font-face";
import { scriptFaces } from "./scripts";
import { systemFace } from "./system-fonts";

export interface FontChoice {
  font?: string;
  weight: "regular" | "bold";
  italic?: boolean;
  /** Decides between the Chinese, Japanese and Korean form of a character, where the text does not. */
  locale?: string;
}

/** The parts of a CSS font before and after its size. */
export interface Lettering {
  style: string;
  families: string;
}

type Files = Record<FontChoice["weight"], string>;

const google = (folder: string, name: string): Files => ({
  regular: `@expo-google-fonts/${folder}/400Regular/${name}_400Regular.ttf`,
  bold: `@expo-google-fonts/${folder}/700Bold/${name}_700Bold.ttf`,
});

const dejaVu = (name: string): Files => ({
  regular: `dejavu-fonts-ttf/ttf/DejaVu${name}.ttf`,
  bold: `dejavu-fonts-ttf/ttf/DejaVu${name}-Bold.ttf`,
});

/** Inter covers Latin, Greek and Cyrillic. DejaVu Sans adds symbols, Hebrew, Arabic and more. */
export const INTER = google("inter", "Inter");
const SANS = dejaVu("Sans");
/** Line drawings of every emoji. */
const EMOJI = google("noto-emoji", "NotoEmoji").regular;

const BUNDLED = new Map([
  ["Inter", INTER],
  ["DejaVu Sans", SANS],
  ["DejaVu Sans Condensed", dejaVu("SansCondensed")],
  ["DejaVu Sans Mono", dejaVu("SansMono")],
  ["DejaVu Serif", dejaVu("Serif")],
]);

export const BUNDLED_FAMILIES = [...BUNDLED.keys()];

const ARABIC = /\p{sc=Arabic}/u;
const ALEF = "\u0627";

function charactersOf(text: string): string[] {
  return [...new Set(text.replace(/[\n\p{Default_Ignorable_Code_Point}]/gu, ""))];
}

/** The characters of this text that Inter, DejaVu and the emoji lack. An uploaded font has the first say on them. */
export async function beyondBundled(text: string): Promise<string[]> {
  let missing = charactersOf(text).filter((character) => !/\p{Cc}/u.test(character));
  for (const file of [INTER.regular, EMOJI, SANS.regular]) {
    if (missing.length === 0) break;
    const face = await shippedFace(file);
    missing = missing.filter((character) => !face.has(character));
  }
  return missing;
}

/** The drawing library makes up bold and italic from a plain face, but cannot take them away. */
function closest(faces: readonly Face[], { weight, italic = false }: FontChoice): Face | undefined {
  const distance = (face: Face): number =>
    Number(face.bold !== (weight === "bold")) * (face.bold ? 4 : 1) +
    Number(face.italic !== italic) * (face.italic ? 8 : 2);
  return faces.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** An uploaded family goes before a bundled one, so that a later release cannot take its name over. */
async function chosenFace(choice: FontChoice, uploaded: readonly Face[]): Promise<Face> {
  const { font = "Inter", weight } = choice;
  const own = closest(
    uploaded.filter(({ family }) => family === font),
    choice,
  );
  const files = BUNDLED.get(font);
  if (own) return own;
  if (files) return shippedFace(files[weight]);
  throw new LabelError("validation_error", `There is no font "${font}". Upload it, or choose another.`);
}

/** The fonts that draw this text. A character that none has is refused, never printed as a box. */
export async function letteringFor(
  text: string,
  choice: FontChoice,
  uploaded: readonly Face[],
  fieldWith: (character: string) => string | undefined,
): Promise<Lettering> {
  const { weight, italic } = choice;
  let missing = charactersOf(text);
  const control = missing.find((character) => /\p{Cc}/u.test(character));
  if (control) throw noFontHas(control, fieldWith(control));

  const faces: Face[] = [];
  const take = (face: Face): void => {
    const left = missing.filter((character) => !face.has(character));
    if (left.length < missing.length || faces.length === 0) faces.push(face);
    missing = left;
  };
  take(await chosenFace(choice, uploaded));
  if (missing[0]) take(await shippedFace(INTER[weight]));
  // A font that is needed anyway goes before DejaVu, since letters only join within one font.
  const rare = await beyondBundled(missing.join("\n"));
  const stillMissing = (character: string): boolean => missing.includes(character);
  for (const character of rare) {
    const family = stillMissing(character) && uploaded.find((face) => face.has(character))?.family;
    const styles = uploaded.filter((one) => one.family === family && one.has(character));
    const face = closest(styles, choice);
    if (face) take(face);
  }
  for (const face of await scriptFaces(rare.filter(stillMissing), text, choice.locale)) {
    // For the same reason it takes all Arabic letters over from a chosen font that has only some.
    const joins = missing.some((character) => ARABIC.test(character) && face.has(character));
    take(face);
    if (joins && faces.at(-1) === face && faces[0]?.has(ALEF)) faces.unshift(...faces.splice(-1));
  }
  for (const character of rare) {
    if (!stillMissing(character)) continue;
    const face = await systemFace([character, ...missing], weight === "bold");
    if (!face) throw noFontHas(character, fieldWith(character));
    take(face);
  }
  for (const file of [EMOJI, SANS[weight], SANS.regular, INTER.regular])
    if (missing[0]) take(await shippedFace(file));

  // A letter and its marks are drawn from one font, or else as boxes.
  for (const cluster of new Set(rare[0] ? text.match(/\P{M}\p{M}+/gu) : [])) {
    const parts = charactersOf(cluster.trim());
    if (!parts.some((part) => rare.includes(part)) || faces.some((face) => parts.every(face.has))) continue;
    const message = `No font has "${cluster}" with its marks. Upload a font that has it, or replace it.`;
    throw new LabelError("validation_error", message, fieldWith(cluster));
  }

  return {
    style: `${italic ? "italic" : "normal"} ${weight === "bold" ? 700 : 400}`,
    families: faces.map(({ alias }) => `"${alias}"`).join(", "),
  };
}

function noFontHas(character: string, field?: string): LabelError {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  const named = /\p{C}/u.test(character) ? code : `"${character}" (${code})`;
  const advice = /\p{Cc}/u.test(character) ? "Remove it." : "Upload a font that has it, or replace it.";
  return new LabelError("validation_error", `No font has the character ${named}. ${advice}`, field);
}
