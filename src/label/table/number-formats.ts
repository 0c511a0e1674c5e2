import { format, getFormatInfo, getLocale } from "numfmt";

/** Days from 1900 to 1904, where the calendar of workbooks from old Macs begins. */
const EPOCH_1904 = 1462;
/** Spreadsheets keep this many digits of a number. */
const DIGITS = 15;
const MAX_FORMAT_LENGTH = 255;

/** ECMA-376 part 1, 18.8.30. A workbook names these by number only. */
const BUILT_IN: Record<string, string> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  37: "#,##0 ;(#,##0)",
  38: "#,##0 ;(#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;(#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
};

/** These show as the reader's own short date. All but the first belong to East Asian versions. */
const LOCAL_DATE = /^(14|2[7-9]|3[016]|5[0-478])$/;
const LOCAL_DATE_AND_TIME = "22";

/** Writes a workbook's values as its cells show them. */
export class NumberFormats {
  readonly custom = new Map<string, string>();
  readonly #date: string;
  readonly #locale: string;
  from1904 = false;

  /** Without a locale, a date that would follow the reader's settings is written year first. */
  constructor(locale?: string) {
    this.#date = locale ? shortDate(locale) : "yyyy-mm-dd";
    this.#locale = locale && getLocale(locale) ? locale : "en";
  }

  /** Null where the format cannot be followed. */
  show(value: number | string, pattern: string): string | null {
    // Only a section with @, or a fourth one, is for text.
    if (
      typeof value === "string" &&
      (!value || pattern === "@" || !/@|(;[^;]*){3}/.test(pattern.slice(0, MAX_FORMAT_LENGTH)))
    )
      return value;
    if (typeof value === "number" && !Number.isFinite(value)) return null;
    if (typeof value === "number" && /^(general|@)$/i.test(pattern)) return this.#general(value);
    if (pattern.length > MAX_FORMAT_LENGTH) return null;
    try {
      const shifted = this.from1904 && getFormatInfo(pattern).isDate && !/\[(h+|m+|s+)\]/i.test(pattern);
      return format(pattern, shifted && typeof value === "number" ? value + EPOCH_1904 : value, {
        locale: this.#locale,
        nbsp: false,
        dateErrorThrows: true,
      });
    } catch {
      return null;
    }
  }

  patternOf(id = "0"): string {
    if (LOCAL_DATE.test(id)) return this.custom.get(id) ?? this.#date;
    if (id === LOCAL_DATE_AND_TIME) return this.custom.get(id) ?? `${this.#date} hh:mm`;
    return this.custom.get(id) ?? (Object.hasOwn(BUILT_IN, id) ? BUILT_IN[id] : undefined) ?? "General";
  }

  /** A narrow column shows a long number as 4.00638E+12. A label needs its digits. */
  #general(value: number): string {
    if (Number.isSafeInteger(value)) return String(value);
    const digits = value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: DIGITS });
    const endless = !Number.isInteger(value) && digits.replace(/^[-0.]+|\./g, "").length >= DIGITS;
    if (endless || digits.length > 2 * DIGITS) return format("General", value, { locale: this.#locale });
    return digits.replace(".", getLocale(this.#locale)?.decimal ?? ".");
  }
}

function shortDate(locale: string): string {
  const day = new Date(2001, 1, 3);
  const options = { calendar: "gregory", numberingSystem: "latn" };
  const parts = new Intl.DateTimeFormat(locale, { ...options, dateStyle: "short" }).formatToParts(day);
  return parts
    .map(({ type, value }) => {
      if (type === "year") return "yyyy";
      if (type === "month" || type === "day") return type.charAt(0).repeat(value.length);
      return `"${value.replace(/\p{Cf}/gu, "")}"`;
    })
    .join("");
}
