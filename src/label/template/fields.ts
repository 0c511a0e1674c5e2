import { z } from "zod";
import { LabelError } from "../label-error";
import { formatDate } from "./date-format";
import { shifted, wallClock } from "./dates";
import {
  MAX_NAME_LENGTH,
  MAX_VALUE_LENGTH,
  PLACEHOLDER,
  placeholdersIn,
  readPlaceholder,
} from "./placeholders";
import { itemsOf } from "./sequence";
import type { TemplateDefinition } from "./template";
import { wifiCode } from "./wifi";

export const MAX_LIST_LENGTH = 20;

const text = z.string().max(MAX_VALUE_LENGTH);

export const labelData = z
  .record(
    z.string().max(MAX_NAME_LENGTH),
    z.union([text, z.number(), z.boolean(), z.array(text).max(MAX_LIST_LENGTH), z.null()]),
  )
  .describe('The value of each field. A list prints as one line, joined by " | ".');

export type LabelData = z.infer<typeof labelData>;

export interface Field {
  name: string;
  label: string;
  sample: string | null;
  multiline: boolean;
  optional: boolean;
  default: string | null;
  secret: boolean;
  sequence: boolean;
  /** It gives a number of days or of millimetres. */
  numeric: boolean;
}

/** What the hub fills in by itself. */
export interface Automatic {
  /** As `wallClock` gives it. */
  now?: string;
  locale?: string;
  /** This label's number from each counter. */
  serials?: ReadonlyMap<string, number>;
}

export function patternsOf(template: TemplateDefinition): string[] {
  if (template.layout === "flow")
    return [...template.lines.map((line) => line.text), template.code?.value ?? "", measureOf(template)];
  return template.elements.flatMap((one) =>
    one.type === "text" ? one.text : one.type === "code" ? one.value : [],
  );
}

/** The diameter or the pitch that a template repeats by. */
export function measureOf(template: TemplateDefinition): string {
  const repeat = template.layout === "flow" && template.repeat;
  return repeat ? String(repeat.as === "panel" ? repeat.pitch_mm : repeat.diameter_mm) : "";
}

export function familiesOf(template: TemplateDefinition): string[] {
  return template.layout === "flow"
    ? [template.font ?? []].flat()
    : template.elements.flatMap((one) => (one.type === "text" ? one.font : []));
}

/** The counters that a template takes a number from, sorted. */
export function countersOf(template: TemplateDefinition): string[] {
  const all = patternsOf(template).flatMap(placeholdersIn);
  return [...new Set(all.flatMap((one) => (one.type === "serial" ? one.counter : [])))].sort();
}

/** The fields that a template prints, in the order of its hints and then of their first use. */
export function fieldsOf(template: TemplateDefinition): Field[] {
  const used = new Set(patternsOf(template).flatMap(namesIn));
  const all = patternsOf(template).flatMap(placeholdersIn);
  const days = all.flatMap((one) => (one.type === "date" ? one.amount : []));
  const numbers = new Set([...days, ...namesIn(measureOf(template))]);
  const hinted = template.fields.map(({ name }) => name).filter((name) => used.has(name));
  return [...new Set([...hinted, ...used])].map((name) => {
    const hint = template.fields.find((field) => field.name === name);
    return {
      name,
      label: hint?.label ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "),
      sample: hint?.sample ?? null,
      multiline: hint?.multiline ?? false,
      optional: hint?.optional ?? false,
      default: hint?.default ?? null,
      secret: hint?.secret ?? all.some((one) => one.type === "wifi" && one.password === name),
      sequence: hint?.sequence ?? false,
      numeric: numbers.has(name),
    };
  });
}

export function namesIn(pattern: string): string[] {
  return placeholdersIn(pattern).flatMap((one) => {
    if (one.type === "wifi") return [one.network, one.password];
    return one.type === "field"
      ? one.name
      : one.type === "date" && typeof one.amount === "string"
        ? one.amount
        : [];
  });
}

/** The field that brought this text into the pattern. */
export function fieldWith(text: string, pattern: string, data: LabelData): string | undefined {
  return namesIn(pattern).find((name) => valueOf(data, name)?.normalize("NFC").includes(text));
}

/** Values to show a template with. */
export function samplesOf(template: TemplateDefinition): LabelData {
  return Object.fromEntries(
    fieldsOf(template).map(({ name, label, ...field }) => [
      name,
      field.sample ?? field.default ?? (field.numeric ? "30" : label),
    ]),
  );
}

/** A field that is left out, or null, takes its default. An empty text is a value. */
export function withDefaults({ fields }: Pick<TemplateDefinition, "fields">, data: LabelData): LabelData {
  const missing = fields.filter((field) => field.default !== undefined && valueOf(data, field.name) === null);
  return { ...data, ...Object.fromEntries(missing.map((field) => [field.name, field.default ?? null])) };
}

export function requireFields(template: TemplateDefinition, data: LabelData): void {
  const missing = fieldsOf(template).filter(
    (field) => !field.optional && field.default === null && valueOf(data, field.name) === null,
  );
  if (missing[0]) {
    const names = missing.map(({ name }) => name).join(", ");
    throw new LabelError("validation_error", `The template needs a value for ${names}.`, missing[0].name);
  }
}

/** Values go in as they are: a placeholder inside one stays text. */
export function fill(pattern: string, data: LabelData, { now, locale, serials }: Automatic = {}): string {
  return pattern.replace(PLACEHOLDER, (whole, inside: string) => {
    const found = readPlaceholder(inside);
    if (!found) return whole;
    if (found.type === "field") return valueOf(data, found.name) ?? "";
    if (found.type === "wifi") return wifiCode(valueOf(data, found.network), valueOf(data, found.password));
    if (found.type === "serial") return String(serials?.get(found.counter) ?? 1).padStart(found.digits, "0");
    const amount = typeof found.amount === "string" ? daysIn(data, found.amount) : found.amount;
    return formatDate(shifted(now ?? wallClock(), found.sign * amount, found.unit), found.format, locale);
  });
}

/** The labels that one set of values stands for: one for each item of its sequence, unless they share a panel. */
export function rowsOf(template: TemplateDefinition, data: LabelData): LabelData[] {
  const name = fieldsOf(template).find(({ sequence }) => sequence)?.name;
  if (!name || (template.layout === "flow" && template.repeat?.as === "panel")) return [data];
  const items = itemsOf(listOf(data, name), name);
  return items.length > 0 ? items.map((item) => ({ ...data, [name]: item })) : [data];
}

export function listOf(data: LabelData, name: string): string {
  const value = Object.hasOwn(data, name) ? data[name] : null;
  return [value ?? []].flat().join(",");
}

function daysIn(data: LabelData, name: string): number {
  const value = valueOf(data, name)?.trim() ?? "";
  if (/^-?\d{1,5}$/.test(value)) return Number(value);
  throw new LabelError("validation_error", `${name}: must be a whole number of days, such as 90.`, name);
}

export function valueOf(data: LabelData, name: string): string | null {
  const value = Object.hasOwn(data, name) ? data[name] : null;
  if (value === null || value === undefined) return null;
  return Array.isArray(value) ? value.join(" | ") : String(value);
}
