import type { Catalogue } from "./plan";

// The pieces of English that the keyword rules know.

const SMALL =
  "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".split(
    " ",
  );
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");

const NUMBERS = new Map<string, number>([
  ...SMALL.map((word, value) => [word, value] as const),
  ...TENS.flatMap((ten, index) =>
    SMALL.slice(0, 10).map(
      (unit, value) => [value ? `${ten} ${unit}` : ten, 20 + 10 * index + value] as const,
    ),
  ),
  ...Object.entries({
    "a dozen": 12,
    "two dozen": 24,
    "half a dozen": 6,
    "a couple of": 2,
    "a pair of": 2,
    "a hundred": 100,
    "one hundred": 100,
  }),
]);

/** Longest first, so that "twenty one" is not taken for "twenty". */
const anyOf = (phrases: string[]): string =>
  phrases
    .toSorted((a, b) => b.length - a.length)
    .map((phrase) => phrase.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/[ _-]+/g, "[ _-]"))
    .join("|") || "(?!)";

export const NUMBER = `\\d{1,6}|${anyOf([...NUMBERS.keys()])}`;

export const WIFI = "(?:wi-?fi|wlan)";

export const ONLY_QUOTES = /^⟦\d+⟧(?:(?:,| and|, and)? ⟦\d+⟧)*$/;

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[\s_-]+/g, " ")
    .trim();

export function numberOf(text: string): number {
  return NUMBERS.get(plain(text)) ?? { once: 1, twice: 2, thrice: 3 }[text.toLowerCase()] ?? Number(text);
}

export interface Names<Thing> {
  /** Matches any of their names. */
  pattern: string;
  /** Several, where the name fits more than one. */
  named(text: string): Thing[];
}

function namesOf<Thing>(things: Thing[], aliases: (thing: Thing) => string[][]): Names<Thing> {
  const ranks = things.map((thing) => ({
    thing,
    ranks: aliases(thing).map((rank) => rank.map(plain).filter(Boolean)),
  }));
  const at = (rank: number, text: string): Thing[] =>
    ranks.flatMap((one) => (one.ranks[rank]?.includes(plain(text)) ? one.thing : []));
  return {
    pattern: anyOf(ranks.flatMap((one) => one.ranks.flat())),
    named: (text) => (at(0, text).length > 0 ? at(0, text) : at(1, text)),
  };
}

/** A printer goes by its slug and its name, and failing those by any word of its name. */
export function printerNames({ printers }: Catalogue): Names<Catalogue["printers"][number]> {
  return namesOf(printers, ({ slug, name }) => [
    [slug, name.replace(/\s*\b(label )?printer\b/i, "")],
    name.split(/[\s_-]+/).filter((word) => word.length > 3 && !/^(printer|label)s?$/i.test(word)),
  ]);
}

export const isFromGallery = ({ key }: { key: string }): boolean => key.startsWith("gallery:");

/**
 * "text" and "QR code" are ordinary words, which the rules read by themselves. So is a design's name of one word,
 * such as "Freezer", unless "label" follows, and the last word of a longer one. A saved template of that name goes first.
 */
export function templateNames({ templates }: Catalogue): Names<Catalogue["templates"][number]> {
  const taken = templates.flatMap((one) => (isFromGallery(one) ? [] : [plain(one.key), plain(one.name)]));
  return namesOf(templates, ({ key, name }) => {
    if (!isFromGallery({ key })) return [[key, name].filter((one) => !/^(text|qr code)$/i.test(one))];
    const spoken = name.includes(" ") ? name : `${name} label`;
    const short = plain(name.replace(/.* /, ""));
    const brief = !taken.includes(short) ? [`${short} label`] : [];
    return [taken.includes(plain(name)) ? [] : [spoken, spoken.replace("-", ""), ...brief]];
  });
}

/** The message, from which the rules take one clause after another. What is left at the end is the label's text. */
export class Rest {
  constructor(public text: string) {}

  start(pattern: string): (string | undefined)[] | null {
    return this.#take(`^(?:${pattern})(?![^\\s,:?!.]|\\.\\S)[ ,]*`);
  }

  end(pattern: string): (string | undefined)[] | null {
    return this.#take(`(?:^|,? )(?:${pattern})[.!?]*$`);
  }

  #take(source: string): (string | undefined)[] | null {
    const found = new RegExp(source, "iu").exec(this.text);
    if (!found) return null;
    this.text = (this.text.slice(0, found.index) + this.text.slice(found.index + found[0].length)).trim();
    return found.slice(1);
  }
}
