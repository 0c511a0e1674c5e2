import { posix } from "node:path";
import type { Archive } from "../files/archive";
import { NumberFormats } from "./number-formats";
import { badFile, overLimit } from "./sheet";

/** In any one list of a workbook. */
const MAX_ENTRIES = 1_000_000;

/** What the sheets of an XLSX file have in common. */
export interface Workbook {
  archive: Archive;
  sheets: { name: string; part: string; hidden: boolean }[];
  active?: string;
  /** It asks to be calculated when it is opened, as one that a library wrote does. */
  uncalculated?: boolean;
  strings: string[];
  /** The number format of each cell style. */
  styles: (string | undefined)[];
  formats: NumberFormats;
}

export function isOn(attribute: string | undefined): boolean {
  return attribute === "1" || attribute === "true";
}

/** A run of text that shows. A reading aid for Japanese does not. */
export function isShownText(path: string[]): boolean {
  return path.at(-1) === "t" && path.at(-2) !== "rPh";
}

/** Characters that XML cannot hold are spelled like `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

export function append<Item>(list: Item[], item: Item): void {
  if (list.push(item) > MAX_ENTRIES)
    throw overLimit(
      "The workbook has over a million texts or styles, which is the limit. Save the sheet as CSV.",
    );
}

export async function openWorkbook(archive: Archive, locale?: string): Promise<Workbook> {
  const main = (await linksOf(archive, "")).find(({ type }) => type === "officeDocument")?.part;
  const links = main?.endsWith(".xml") ? await linksOf(archive, main) : [];
  const worksheets = new Map(
    links.filter(({ type }) => type === "worksheet").map(({ id, part }) => [id, part]),
  );
  if (!main || worksheets.size === 0)
    throw badFile("The file is not an XLSX, XLS or ODS workbook. Save it as one, or as CSV.");

  const book: Workbook = { archive, sheets: [], strings: [], styles: [], formats: new NumberFormats(locale) };
  const tabs: (string | undefined)[] = [];
  let activeTab = 0;
  await archive.read(main, {
    open(name, attributes) {
      if (name === "workbookPr") book.formats.from1904 ||= isOn(attributes.date1904);
      if (name === "workbookView") activeTab ||= Number(attributes.activeTab ?? 0);
      if (name === "calcPr") book.uncalculated = isOn(attributes.fullCalcOnLoad);
      if (name !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const part = worksheets.get(id);
      worksheets.delete(id);
      append(tabs, part);
      const hidden = (attributes.state ?? "visible") !== "visible";
      if (part)
        book.sheets.push({
          name: unescaped(attributes.name ?? "")
            .slice(0, 100)
            .toWellFormed(),
          part,
          hidden,
        });
    },
  });
  book.active = book.sheets.find(({ part }) => part === tabs[activeTab])?.name;

  const partFor = (wanted: string): string | undefined =>
    links.find(({ type, part }) => type === wanted && archive.has(part))?.part;
  const [styles, strings] = [partFor("styles"), partFor("sharedStrings")];
  if (styles) {
    await archive.read(styles, {
      open(name, { numFmtId, formatCode }, path) {
        if (name === "xf" && path.at(-1) === "cellXfs") append(book.styles, numFmtId);
        if (path.at(-1) === "numFmts" && numFmtId && formatCode)
          book.formats.custom.set(numFmtId, formatCode);
      },
    });
  }
  if (strings) {
    let string = "";
    await archive.read(strings, {
      text: (text, path) => void (isShownText(path) && (string += text)),
      close(name) {
        if (name !== "si") return;
        append(book.strings, unescaped(string));
        string = "";
      },
    });
  }
  return book;
}

interface Link {
  id: string | undefined;
  type: string;
  part: string;
}

/** The parts that a part refers to. The empty name stands for the whole package. */
export async function linksOf(archive: Archive, source: string): Promise<Link[]> {
  const folder = posix.dirname(`/${source}`);
  const list = posix.join(folder, "_rels", `${posix.basename(source)}.rels`).slice(1);
  const links: Link[] = [];
  if (!archive.has(list)) return links;
  await archive.read(list, {
    open(_, { Id, Type, Target }) {
      if (Type && Target)
        append(links, { id: Id, type: posix.basename(Type), part: posix.resolve(folder, Target).slice(1) });
    },
  });
  return links;
}
