import { z } from "zod";
import { LabelError } from "./label-error";
import type { TemplateDefinition } from "./template";

const PLACEHOLDER = /\{\{\s*([^{}\s][^{}]*?)\s*\}\}/g;

export const MAX_VALUE_LENGTH = 4000;

const text = z.string().max(MAX_VALUE_LENGTH);

export const labelData = z
  .record(z.string().max(64), z.union([text, z.number(), z.boolean(), z.array(text).max(20), z.null()]))
  .describe('The value of each field. A list prints as one line, joined by " | ".');

export type LabelData = z.infer<typeof labelData>;

export interface Field {
  name: string;
  label: string;
  sample: string | null;
  multiline: boolean;
  optional: boolean;
}

/** The fields that a template prints, in the order of its hints and then of their first use. */
export function fieldsOf(template: TemplateDefinition): Field[] {
  const patterns = [...template.lines.map((line) => line.text), template.code?.value ?? ""];
  const used = new Set(patterns.flatMap(namesIn));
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
  return [...pattern.matchAll(PLACEHOLDER)].map(([, name = ""]) => name);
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
export function fill(pattern: string, data: LabelData): string {
  return pattern.replace(PLACEHOLDER, (_, name: string) => valueOf(data, name) ?? "");
}

function valueOf(data: LabelData, name: string): string | null {
  const value = Object.hasOwn(data, name) ? data[name] : null;
  if (value === null || value === undefined) return null;
  return Array.isArray(value) ? value.join(" | ") : String(value);
}
