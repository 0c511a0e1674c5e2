import { LabelError } from "../label-error";

export const MAX_SEQUENCE = 1000;
const MAX_RANGE_LENGTH = 80;

/** The second number may repeat what stands before the first: `A1-A8`. */
const RANGE = /^(.*?)(?<!\d)(\d{1,12})\s*(?:\p{Pd}|\.\.|\bto\b)\s*(?:\1)?(\d{1,12})$/iu;

/** The items of a list such as `1-24` or `A01-A08, Hall`. A number keeps the zeros that it was written with. */
export function itemsOf(list: string, field?: string): string[] {
  const items: string[] = [];
  for (const part of list.split(/[,;\n]/).map((one) => one.trim())) {
    const [, prefix = "", first = "", last = ""] =
      (part.length <= MAX_RANGE_LENGTH && RANGE.exec(part)) || [];
    const count = first ? Math.abs(Number(last) - Number(first)) + 1 : Number(part !== "");
    if (items.length + count > MAX_SEQUENCE) {
      const message = `A list can have ${MAX_SEQUENCE} items. Print it in parts, such as 1-${MAX_SEQUENCE}.`;
      throw new LabelError("validation_error", field ? `${field}: ${message}` : message, field);
    }
    const digits = Math.max(...[first, last].map((number) => (/^0\d/.test(number) ? number.length : 0)));
    const step = Math.sign(Number(last) - Number(first));
    for (let at = 0; at < count; at++)
      items.push(first ? prefix + String(Number(first) + at * step).padStart(digits, "0") : part);
  }
  return items;
}
