import { NUMBER, numberOf, Rest, WIFI } from "./phrases";
import type { Plan } from "./plan";

const END = "[a-z]{0,3}\\d{1,9}";
const RANGE = `(?:numbered |numbers )?(?:from )?(${END})(?: (?:to|through|thru|until) | ?[-–] ?)(${END})`;
const MM = "(\\d{1,3}(?:[.,]\\d{1,3})?) ?mm";
const NOUN = "(?:labels?|stickers?|tags?|strip)";
const VALUE = "(⟦\\d+⟧|\\S+?)";

type Design = Pick<Plan, "template" | "fields" | "copies">;

function design(key: string, values: Record<string, string | undefined>, copies?: string): Design {
  return {
    template: `gallery:${key}`,
    fields: Object.entries(values).flatMap(([name, value]) => (value ? { name, value } : [])),
    copies: copies ? numberOf(copies) : null,
  };
}

function singular(word: string): string {
  const one = word.replace(/(?<=l)ves$/i, "f").replace(/(?<=x|ch|sh|ss)es$|(?<!s)s$/i, "");
  return one.charAt(0).toUpperCase() + one.slice(1);
}

function readWifi(text: string): Design | null {
  const [, network, password] =
    new RegExp(
      `^(?:an? |the )?(?:qr(?: code)? for (?:the |our |my )?)?${WIFI}(?: qr)?(?: code)?(?: ${NOUN})?(?: for|:)? (?:(?:the )?network )?(.+?),? (?:(?:with|and) )?(?:the )?password:? ${VALUE}$`,
      "iu",
    ).exec(text) ?? [];
  return network && password ? design("wifi", { network, password }) : null;
}

function readFreezer(text: string): Design | null {
  const [, copies, food, count = "", unit] =
    new RegExp(
      `^(?:(${NUMBER}) |an? )?freezer ${NOUN} (?:for|saying) (.+?)(?:,|,? (?:(?:that|which|with) )?(?:use[ -]by|keeps|good)) (?:in |for )?(${NUMBER}) (day|week|month)s?\\.?$`,
      "iu",
    ).exec(text) ?? [];
  const days = numberOf(count) * ({ week: 7, month: 30 }[unit?.toLowerCase() ?? ""] ?? 1);
  return food ? design("freezer", { food, days: String(days) }, copies) : null;
}

/** Ports, cables and numbered things. Every word has to be understood, or else the request is an ordinary one. */
function readNumbered(text: string): Design | null {
  const rest = new Rest(text.replace(/[.!?]+$/, ""));
  const [count] = rest.start(`(${NUMBER})(?![ -]ports?\\b)|an?|the|some`) ?? [];
  const numbered = rest.start("number(?:ed)?");
  const [cells, panel, cable] =
    rest.start(`(?:(${NUMBER})[ -]port )?(patch[ -]?panel)|(?:cable )?(flag|wrap)s?`) ?? [];
  const [noun = ""] = rest.start(`(${NOUN})`) ?? [];
  const found: { things?: string; range?: string; mm?: string; name?: string; cells?: string } = { cells };
  for (let before = ""; before !== rest.text;) {
    before = rest.text;
    const [things, first, last] =
      rest.start(`(?:for )?(?:the )?(?:(?!numbered|numbers|from|for)(\\p{L}{3,}) )?${RANGE}`) ?? [];
    if (first) Object.assign(found, { things, range: `${first}-${last}` });
    const measure = `(?:(?:at|for|with) )?(?:an? )?(?:(?:pitch|diameter) (?:of )?)?${MM}(?: (?:cables?|pitch|apart|diameter|spacing))?`;
    found.mm = rest.start(measure)?.[0] ?? found.mm;
    found.cells = rest.start(`(?:for|with) (${NUMBER}) ports`)?.[0] ?? found.cells;
    if (cable) found.name = rest.start(`(?:saying|called|named|for) ${VALUE}`)?.[0] ?? found.name;
    rest.start("on (?:one|a) strip");
  }
  if (rest.text) return null;

  const { things = "", mm, name } = found;
  const counts = !found.range && (numbered || (cable && mm && !name)) && count;
  const range = counts ? `1-${numberOf(count)}` : found.range;
  // "24 labels for ports 1 to 24" counts the ports, and is no number of copies.
  const copies = range ? undefined : count;
  if (cable)
    return name || range
      ? design(`cable-${cable.toLowerCase()}`, { name, number: range, diameter: mm }, copies)
      : null;
  if (panel || /^ports$/i.test(things)) {
    const ports = range ?? (found.cells && `1-${numberOf(found.cells)}`);
    return ports ? design("patch-panel", { ports, pitch: mm }) : null;
  }
  return /s$/i.test(noun) && range && !mm
    ? design("sequence", { number: range, text: singular(things) })
    : null;
}

/** A request for one of the gallery's designs that takes more than one value. */
export function readDesign(text: string): Design | null {
  return readWifi(text) ?? readFreezer(text) ?? readNumbered(text);
}
