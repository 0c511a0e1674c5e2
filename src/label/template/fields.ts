import { z } from "zod";
import { LabelError } from "../label-error";
import { formatDate } from "./date-format";
import { shifted, wallClock } from "./dates";
import { MAX_NAME_LENGTH, PLACEHOLDER, placeholdersIn, readPlaceholder } from "./placeholders";
import type { TemplateDefinition } from "./template";

export const MAX_VALUE_LENGTH = 4000;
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
    return [...template.lines.map((line) => line.text), template.code?.value ?? ""];
  return template.elements.flatMap((one) =>
    one.type === "text" ? one.text : one.type === "code" ? one.value : [],
  );
}

export function familiesOf(template: TemplateDefinition): string[] {
  return template.layout === "flow"
    ? []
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
  const hinted = template.fields.map(({ name }) => name).filter((name) => used.has(name));
  return [...new Set([...hinted, ...used])].map((name) => {
    const hint = template.fields.find((field) => field.name === name);
    return {
      name,
      label: hint?.label ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "),
      sample: hint?.sample ?? null,
      multiline: hint?.multiline ?? false,
      optional: hint?.optional ?? false,
    };
  });
}

export function namesIn(pattern: string): string[] {
  return placeholdersIn(pattern).flatMap((one) =>
    one.type === "field" ? one.name : one.type === "date" && typeof one.amount === "string" ? one.amount : [],
  );
}

/** The field that brought this text into the pattern. */
export function fieldWith(text: string, pattern: string, data: LabelData): string | undefined {
  return namesIn(pattern).find((name) => valueOf(data, name)?.normalize("NFC").includes(text));
}

/** Values to show a template with. */
export function samplesOf(template: TemplateDefinition): LabelData {
  const all = patternsOf(template).flatMap(placeholdersIn);
  const isDays = (name: string): boolean => all.some((one) => one.type === "date" && one.amount === name);
  return Object.fromEntries(
    fieldsOf(template).map(({ name, label, sample }) => [name, sample ?? (isDays(name) ? "30" : label)]),
  );
}

export function requireFields(template: TemplateDefinition, data: LabelData): void {
  const missing = fieldsOf(template).filter(
    ({ name, optional }) => !optional && valueOf(data, name) === null,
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
    if (found.type === "serial") return String(serials?.get(found.counter) ?? 1).padStart(found.digits, "0");
    const amount = typeof found.amount === "string" ? daysIn(data, found.amount) : found.amount;
    return formatDate(shifted(now ?? wallClock(), found.sign * amount, found.unit), found.format, locale);
  });
}

function daysIn(data: LabelData, name: string): number {
  const value = valueOf(data, name)?.trim() ?? "";
  if (/^-?\d{1,5}$/.test(value)) return Number(value);
  throw new LabelError("validation_error", `${name}: must be a whole number of days, such as 90.`, name);
}

function valueOf(data: LabelData, name: string): string | null {
  const value = Object.hasOwn(data, name) ? data[name] : null;
  if (value === null || value === undefined) return null;
  return Array.isArray(value) ? value.join(" | ") : String(value);
}
