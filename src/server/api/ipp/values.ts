import { type Attributes, type Data, Tag, type Value, words } from "./codec";

const DOTS_PER_INCH = 3;
const NOTHING = new Uint8Array();

const of =
  <Given extends Data>(tag: number) =>
  (...all: Given[]): Value[] =>
    all.map((data) => ({ tag, data }));

export const integer = of<number>(Tag.integer);
export const boolean = of<boolean>(Tag.boolean);
export const enumerated = of<number>(Tag.enum);
export const keyword = of<string>(Tag.keyword);
export const uri = of<string>(Tag.uri);
export const charset = of<string>(Tag.charset);
export const language = of<string>(Tag.language);
export const mimeType = of<string>(Tag.mimeType);
export const octets = of<string>(Tag.octets);
export const noValue = of(Tag.noValue)(NOTHING);
export const unknown = of(Tag.unknown)(NOTHING);
export const unsupported = of(Tag.unsupported)(NOTHING);

/** CUPS drops a whole answer for one text that is too long, or has a control character. */
export function within(bytes: number, given: string): string {
  const line = given.replace(/\p{Cc}+/gu, " ");
  return line.slice(0, new TextEncoder().encodeInto(line, new Uint8Array(bytes)).read);
}

export const text = (given: string, bytes = 127): Value[] => of(Tag.text)(within(bytes, given));
export const name = (given: string, bytes = 127): Value[] => of(Tag.name)(within(bytes, given));
export const range = (from: number, to: number): Value[] => of(Tag.range)(words(from, to));
export const resolution = (dpi: number): Value[] =>
  of(Tag.resolution)(Buffer.from([...words(dpi, dpi), DOTS_PER_INCH]));

export function dateTime(date: Date | null): Value[] {
  if (!date) return noValue;
  const [year = 0, ...rest] = date.toISOString().split(/\D/).slice(0, 6).map(Number);
  return of(Tag.dateTime)(Uint8Array.of(year >> 8, year & 0xff, ...rest, 0, "+".charCodeAt(0), 0, 0));
}

/** IPP's clock is the printer's up-time. Ours began in 1970, so that all instances agree. */
export const seconds = (date: Date | null): Value[] =>
  date ? integer(Math.floor(date.getTime() / 1000) % 2 ** 31) : noValue;

/** One without values is left out. */
export type Listing = Record<string, Value[]>;

export const attributesOf = (listing: Listing): Attributes => new Map(Object.entries(listing));
export const collection = (...all: Listing[]): Value[] => of(Tag.collection)(...all.map(attributesOf));

export function stringsIn(attributes: Attributes, wanted: string): string[] {
  return (attributes.get(wanted) ?? []).flatMap(({ data }) => (typeof data === "string" ? [data] : []));
}

export function numbersIn(attributes: Attributes, wanted: string): number[] {
  return (attributes.get(wanted) ?? []).flatMap(({ data }) => (typeof data === "number" ? [data] : []));
}

export const isTrue = (attributes: Attributes, wanted: string): boolean =>
  attributes.get(wanted)?.[0]?.data === true;

/** Those that `requested-attributes` asks for, by name or by the name of their set. */
export function requestedOf(sets: Record<string, Listing>, asked: string[]): Attributes {
  const names = new Set(asked);
  return new Map(
    Object.entries(sets).flatMap(([set, listing]) =>
      Object.entries(listing).filter(
        ([one]) => names.has(one) || (one !== "media-col-database" && (names.has("all") || names.has(set))),
      ),
    ),
  );
}
