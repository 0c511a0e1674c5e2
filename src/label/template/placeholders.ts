import { z } from "zod";

export const PLACEHOLDER = /\{\{\s*([^{}\s][^{}]*)\}\}/g;

/** Room for a path such as `details.product.userfields.shelf`. */
export const MAX_NAME_LENGTH = 200;

export const MAX_VALUE_LENGTH = 4000;

export const COUNTER_NAME = /^[a-z0-9][a-z0-9_-]{0,63}$/;

export type DateUnit = "h" | "d" | "w" | "m" | "y";

export type Placeholder =
  | { type: "field"; name: string }
  | { type: "wifi"; network: string; password: string }
  | { type: "serial"; counter: string; digits: number }
  | {
      type: "date";
      format: string;
      sign: 1 | -1;
      /** A number of units, or the field that holds a number of days. */
      amount: number | string;
      unit: DateUnit;
    };

const SERIAL = /^@serial(?::([^|\s]+))?\s*(?:\|\s*(0{1,15}))?$/;
const WIFI = /^@wifi:\s*([^,\s][^,]{0,199}?)\s*,\s*([^,]{1,200})$/;
const DATE = /^@date\s*(?:([+-])\s*(?:(\d{1,4})([hdwmy])|(\p{L}[\p{L}\d_.]{0,199}))\s*)?(?:\|(.{1,60}))?$/u;

/** What stands between the braces. Null for a name with `@` that the hub does not fill in. */
export function readPlaceholder(inside: string): Placeholder | null {
  const text = inside.trim();
  if (!text.startsWith("@")) return { type: "field", name: text };
  const [, network, password] = WIFI.exec(text) ?? [];
  if (network && password) return { type: "wifi", network, password };
  const serial = SERIAL.exec(text);
  if (serial) {
    const [, counter = "default", zeros = "0"] = serial;
    return COUNTER_NAME.test(counter) ? { type: "serial", counter, digits: zeros.length } : null;
  }
  const date = DATE.exec(text);
  if (!date) return null;
  const [, sign, count = "0", letter, field, format = "YYYY-MM-DD"] = date;
  const unit = (["h", "w", "m", "y"] as const).find((one) => one === letter) ?? "d";
  return { type: "date", format: format.trim(), sign: sign === "-" ? -1 : 1, amount: field ?? +count, unit };
}

export function placeholdersIn(text: string): Placeholder[] {
  return [...text.matchAll(PLACEHOLDER)].flatMap(([, inside = ""]) => readPlaceholder(inside) ?? []);
}

/** The lines of a pattern. A line break between the braces of a placeholder is none. */
export function linesOf(text: string): string[] {
  const oneLine = (placeholder: string): string =>
    placeholder.replace(/^\{\{\s+|\s+\}\}$/g, (end) => end.trim());
  return text.replace(PLACEHOLDER, oneLine).split(/(?:\r\n?|[\n\u2028\u2029])/);
}

function placeholderProblem(text: string): string | null {
  for (const [whole, inside = ""] of text.matchAll(PLACEHOLDER)) {
    const found = readPlaceholder(inside);
    if (!found) {
      const examples = "{{@date}}, {{@date+90d|DD.MM.YYYY}} or {{@serial:assets|0000}}";
      return `${whole.slice(0, 80)} is not a date or serial number. Write one like ${examples}.`;
    }
    if (found.type === "field" && found.name.length > MAX_NAME_LENGTH)
      return `A field's name can have ${MAX_NAME_LENGTH} characters.`;
  }
  return null;
}

export const pattern = z
  .string()
  .max(2000)
  .superRefine((text, context) => {
    const message = text.length > 2000 ? null : placeholderProblem(text);
    if (message) context.addIssue({ code: "custom", message });
  })
  .describe("Text with placeholders: `{{field}}`, `{{@date+90d|DD.MM.YYYY}}`, `{{@serial:assets|0000}}`.");
