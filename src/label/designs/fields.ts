import { MAX_VALUE_LENGTH } from "../template/placeholders";
import type { FreeTemplate } from "../template/template";
import {
  type CodeObject,
  type Piece,
  type Placed,
  shownBy,
  type TextObject,
  titleOf,
  type Warnings,
} from "./design";

type Worded = Placed<TextObject | CodeObject>;

const MAX_FIELDS = 100;
const MAX_PATTERN = 2000;
/** The names that the programs give by themselves, in their commonest languages. */
const STOCK_NAME =
  /^I?(te[xk]s?t[eo]?|testo|текст|テキスト|文本|文字|텍스트|(bar|qr) ?code|streepjescode|code.barres?|バーコード|date.?time)(object)?[\s_\d]*$/i;
/** It prints as nothing, and keeps two braces from starting a placeholder. */
const WORD_JOINER = "\u2060";
/** To reserve the room of a code that has no value yet. */
const SAMPLE_DIGITS: Partial<Record<string, number>> = { ean13: 12, ean8: 7, upca: 11, upce: 7, itf14: 13 };

function sampleFor(object: Worded, name: string): string {
  if (object.type === "text") return name;
  if (object.symbology?.startsWith("gs1")) return "(01)09501101530003";
  return "0123456789012".slice(0, SAMPLE_DIGITS[object.symbology ?? ""] ?? 8);
}

/** DYMO Connect's own names, such as `ITextObject0`, are not for people. */
function labelFor(name: string): { label?: string } {
  const [, kind, number] = /^I?(Text|Address|Barcode|QRCode)Object(\d{1,3})$/.exec(name) ?? [];
  return kind
    ? { label: kind.replace("QRCode", "QR code") + (Number(number) ? ` ${Number(number) + 1}` : "") }
    : {};
}

const isFixed = (piece: Piece): piece is string => typeof piece === "string";

/** The fields of a template, as its objects ask for them. */
export class Fields {
  readonly hints: FreeTemplate["fields"] = [];
  /** Where the author has named what is to be filled in, texts with stock names are captions. */
  readonly #hasOwnNames: boolean;

  constructor(
    private readonly objects: Worded[],
    private readonly warnings: Warnings,
  ) {
    this.#hasOwnNames = objects.some(
      ({ name, pieces, type }) =>
        pieces.some((piece) => !isFixed(piece) && "column" in piece) ||
        (type === "text" && name !== "" && !STOCK_NAME.test(name) && pieces.every(isFixed)),
    );
  }

  /** The object's content, with placeholders. */
  patternOf(object: Worded): string {
    const source = (object.linkedTo && this.objects.find(({ name }) => name === object.linkedTo)) || object;
    const { name, pieces, variable, type } = source;
    const shown = shownBy(pieces);
    const isLinked = name !== "" && this.objects.some(({ linkedTo }) => linkedTo === name);
    const isCaption = type === "text" && shown.trim() !== "" && this.#hasOwnNames && STOCK_NAME.test(name);
    const isField = variable || isLinked || (name !== "" && !isCaption);
    // A code's value cannot take a joiner, but a field's goes in as it is.
    const needsField = shown.length > MAX_PATTERN / 2 || (object.type === "code" && shown.includes("{{"));
    if (pieces.every(isFixed) && (isField || needsField))
      return this.#field(name || type, shown, object, false);
    let pattern = "";
    let fixed = "";
    for (const piece of pieces) {
      if (isFixed(piece)) fixed += piece;
      else {
        pattern +=
          escaped(fixed) +
          ("column" in piece ? this.#field(piece.column, piece.value, object, true) : piece.placeholder);
        fixed = "";
      }
    }
    return this.#cut(pattern + escaped(fixed), MAX_PATTERN, object);
  }

  #cut(text: string, most: number, object: Worded): string {
    if (text.length <= most) return text;
    this.warnings.add("value", `${titleOf(object)} was cut off after ${most} characters.`);
    return text.slice(0, most).toWellFormed();
  }

  /** Objects share a field if they show one column, or have the same name and value. */
  #field(wanted: string, given: string, object: Worded, isColumn: boolean): string {
    const value = this.#cut(
      given.replaceAll("\r\n", object.type === "text" ? "\n" : "\r\n"),
      MAX_VALUE_LENGTH,
      object,
    );
    const stem =
      wanted
        .slice(0, 60)
        .toWellFormed()
        .replace(/[{}\p{Cc}]/gu, "")
        .replace(/^[@\s]+/, "")
        .trim() || object.type;
    for (let number = 1; ; number++) {
      const name = number === 1 ? stem : `${stem}_${number}`;
      const known = this.hints.find((hint) => hint.name === name);
      if (known && !isColumn && known.default !== value) continue;
      if (!known && this.hints.length === MAX_FIELDS) {
        this.warnings.add(
          "value",
          `${titleOf(object)} is fixed, since a template can have ${MAX_FIELDS} fields.`,
        );
        return escaped(value.slice(0, MAX_PATTERN / 2).toWellFormed());
      }
      if (!known) {
        const multiline =
          /[\r\n]/.test(value) || (object.type === "text" && /addr|adres/i.test(name) && !isColumn);
        const empty = !value.trim() && { optional: true, sample: sampleFor(object, name) };
        this.hints.push({
          name,
          ...labelFor(name),
          default: value,
          ...(multiline && { multiline }),
          ...empty,
        });
      }
      return `{{${name}}}`;
    }
  }
}

function escaped(text: string): string {
  return text.replace(/\{(?=\{|$)/g, `{${WORD_JOINER}`);
}
