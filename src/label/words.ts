import type { Content } from "./document";
import { fieldsOf, fill, namesIn, patternsOf, valueOf } from "./template/fields";
import { secretsOf } from "./template/secrets";
import { stampedOn } from "./template/stamp";
import type { TemplateDefinition } from "./template/template";
import { holdsWifi, wifiMasked } from "./template/wifi";

// What anybody who sees a job may read of it. No secret field's value gets past this file.

type Document = Content["document"];

const TITLE_LENGTH = 80;

export function hasSecret(document: Document): boolean {
  if (document.type !== "template") return false;
  const { definition, rows } = document;
  return (
    secretsOf(definition).length > 0 ||
    patternsOf(definition).some((pattern) => !pattern.includes("{{") && holdsWifi(pattern)) ||
    rows.some((row) => Object.values(row).some((value) => holdsWifi(String(value))))
  );
}

function openFields(definition: TemplateDefinition): string[] {
  const secrets = secretsOf(definition);
  return fieldsOf(definition).flatMap(({ name }) => (secrets.includes(name) ? [] : name));
}

/** A number of days or millimetres says nothing without its field's name. */
function textFields(definition: TemplateDefinition): string[] {
  const open = openFields(definition);
  return fieldsOf(definition).flatMap(({ name, numeric }) => (open.includes(name) && !numeric ? name : []));
}

/** For a label on which nobody typed anything: its date or serial number, or else its icon. */
function automaticOf({ definition, stamp }: Extract<Document, { type: "template" }>): string {
  const pattern = patternsOf(definition).find((one) => one.includes("{{@") && namesIn(one).length === 0);
  if (pattern && stamp) return fill(pattern, {}, { ...stampedOn(stamp, 0, 0), locale: definition.locale });
  return (definition.layout === "flow" && definition.icon) || "";
}

/** The first label's values, or for a template without fields, its fixed text. */
function headingOf(document: Document): string {
  if (document.type === "blank") return "Feed";
  if (document.type !== "template") return document.name ?? (document.type === "pdf" ? "PDF" : "Image");
  const fields = textFields(document.definition).map((name) => `{{${name}}}`);
  const fixed = patternsOf(document.definition).filter((pattern) => !pattern.includes("{{"));
  const words = (fields.length > 0 ? fields : fixed)
    .map((pattern) => wifiMasked(fill(pattern, document.given ?? document.rows[0] ?? {}).trim()))
    .filter(Boolean)
    .join(" · ");
  return words || (hasSecret(document) ? "Secret label" : automaticOf(document));
}

/** A few words that tell a person which job this is. */
export function titleOf(document: Document): string {
  return [...headingOf(document).replace(/\s+/g, " ")].slice(0, TITLE_LENGTH).join("");
}

/** The title before it is cut short, every row's values, and each line that has a serial number or joins fields. */
export function* wordsOf(document: Document): Generator<string> {
  yield headingOf(document);
  if (document.type !== "template") return;
  const { definition, rows, stamp } = document;
  // A value that the template does not print may be the secret under a mistyped name.
  const only = hasSecret(document) ? openFields(definition) : null;
  const texts = textFields(definition);
  const lines = [...new Set(patternsOf(definition))].filter((pattern) => {
    const names = namesIn(pattern);
    return (names.length > 1 || pattern.includes("{{@serial")) && names.every((name) => texts.includes(name));
  });
  for (const [at, row] of rows.entries()) {
    for (const name of only ?? Object.keys(row)) yield wifiMasked(valueOf(row, name) ?? "");
    for (let copy = 0; stamp && copy < stamp.copies; copy++)
      for (const line of lines)
        yield wifiMasked(fill(line, row, { ...stampedOn(stamp, at, copy), locale: definition.locale }));
  }
}
