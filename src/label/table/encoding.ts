import { isUtf8 } from "node:buffer";
import { slicesOf } from "../turns";
import { badFile } from "./sheet";

const MARKS = [
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, "utf-32"],
  [/^\xff\xfe/, "utf-16le"],
  [/^\xfe\xff/, "utf-16be"],
  [/^\xef\xbb\xbf/, "utf-8"],
  // Without a mark, Latin letters in UTF-16 show by their zero bytes.
  [/^(?:[^\0]\0){2}/, "utf-16le"],
  [/^(?:\0[^\0]){2}/, "utf-16be"],
] as const;

/** Accented letters and punctuation in UTF-8. As Windows-1252 they would be pairs that no language has. */
const UTF8_BYTES = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]/;
/** A whole word of high bytes, a byte that it lacks, a symbol inside a word, or what Czech looks like in it. */
const NOT_WESTERN =
  /[\x80-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xa3\xa5\xb3\xb9\xbf][a-z]|[\xe8\xf8]\xed/;
/** Quotes, dashes and dots next to accented letters, which are no part of the word. */
const PUNCTUATION =
  /(?<![\x80-\xff])[\x84\x91\x93\xab\xbf\xa1]{1,2}|[\x85\x92-\x94\x96\x97\xbb]{1,2}(?![\x80-\xff])/g;

/** The code page in which Windows saves text, by language or else by script. */
const CODE_PAGES = Object.entries({
  "windows-1250": "cs sk pl hu sl hr bs ro sq sr-Latn",
  "windows-1251": "Cyrl",
  "windows-1253": "Grek",
  "windows-1254": "tr az-Latn uz-Latn",
  "windows-1255": "Hebr",
  "windows-1256": "Arab",
  "windows-1257": "et lv lt",
  "windows-1258": "vi",
  "windows-874": "Thai",
  shift_jis: "Jpan",
  gb18030: "Hans",
  big5: "Hant",
  "euc-kr": "Kore",
});

const SAVE_AS_UTF8 = "Save it as CSV UTF-8, or name its encoding.";

/**
 * A mark in the file goes before `given`. What is not Unicode is in the locale's code page.
 * The text comes in long pieces, since others would wait while they are joined.
 */
export async function decodeText(
  file: Uint8Array,
  given?: string,
  locale?: string,
): Promise<{ pieces: string[]; encoding: string }> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const start = bytes.toString("latin1", 0, 4);
  const named = MARKS.find(([mark]) => mark.test(start))?.[1] ?? given ?? guess(bytes, locale);
  const decoder = decoderFor(named);
  try {
    // Streaming keeps Node 20 from reading Windows-1252 as Latin-1, which has no euro sign.
    const pieces = [];
    for await (const slice of slicesOf(bytes)) pieces.push(decoder.decode(slice, { stream: true }));
    return { pieces: [...pieces, decoder.decode()], encoding: decoder.encoding };
  } catch {
    const line = decoder.encoding === "utf-8" ? ` in line ${firstLineNotUtf8(bytes)}` : "";
    throw badFile(`The file is not valid ${decoder.encoding}${line}. ${SAVE_AS_UTF8}`, "encoding");
  }
}

function decoderFor(name: string): TextDecoder {
  try {
    return new TextDecoder(name, { fatal: true });
  } catch {
    throw badFile(`The encoding ${name} cannot be read. Save the file as CSV UTF-8.`, "encoding");
  }
}

function codePageOf(locale: string): string | undefined {
  const { language, script } = new Intl.Locale(locale).maximize();
  const names = [language, script, `${language}-${script}`];
  return CODE_PAGES.find(([, users]) => users.split(" ").some((user) => names.includes(user)))?.[0];
}

/** A capital Ã before a closing quote looks like UTF-8, but the value around it does not. */
function holdsUtf8(raw: string, western: boolean): boolean {
  if (western && /[a-z]\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(raw)) return true;
  for (const [value] of raw.matchAll(western ? /[^\r\n\t,;|]+/g : /[^\r\n]+/g))
    if (UTF8_BYTES.test(value) && isUtf8(Buffer.from(value, "latin1"))) return true;
  return false;
}

function guess(bytes: Buffer, locale?: string): string {
  if (isUtf8(bytes)) return "utf-8";
  const raw = bytes.toString("latin1");
  const local = locale && codePageOf(locale);
  if (holdsUtf8(raw, !local)) {
    const line = firstLineNotUtf8(bytes);
    throw badFile(
      `The file mixes encodings: line ${line} is not UTF-8, but other text is. ${SAVE_AS_UTF8}`,
      "encoding",
    );
  }
  if (local) return local;
  const odd = raw.replace(PUNCTUATION, (marks) => " ".repeat(marks.length)).search(NOT_WESTERN);
  if (odd < 0) return "windows-1252";
  throw badFile(`Line ${lineAt(raw, odd)} is neither UTF-8 nor Windows-1252. ${SAVE_AS_UTF8}`, "encoding");
}

function firstLineNotUtf8(bytes: Buffer): number {
  const text = bytes.toString("utf8");
  return lineAt(text, text.indexOf("\ufffd"));
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let i = 0; i < index; i++) if (text[i] === "\n" || (text[i] === "\r" && text[i + 1] !== "\n")) line++;
  return line;
}
