import type { Content } from "./document";
import { fieldsOf, fill, namesIn, patternsOf, valueOf } from "./template/fields";
import { secretsOf } from "./template/secrets";
import { stampedOn } from "./template/stamp";
import type { TemplateDefinition } from "./template/template";

// What anybody who sees a job may read of it. No secret field's value gets past this file.

type Document = Content["document"];

const TITLE_LENGTH = 80;

/** What a phone's camera joins a network by. Somebody may have typed it into any field, or into the design. */
const WIFI_PASSWORD = /(?<=[:;]P:)(?:\\.|[^;])+/gis;

const holdsWifi = (text: string): boolean => /WIFI:/i.test(text) && /[:;]P:[^;]/i.test(text);
const masked = (text: string): string => (holdsWifi(text) ? text.replace(WIFI_PASSWORD, "…") : text);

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
  // A number of days or millimetres says nothing without its field's name.
  const measures = fieldsOf(document.definition).flatMap(({ name, numeric }) => (numeric ? name : []));
  const fields = openFields(document.definition).flatMap((name) =>
    measures.includes(name) ? [] : `{{${name}}}`,
  );
  const fixed = patternsOf(document.definition).filter((pattern) => !pattern.includes("{{"));
  const words = (fields.length > 0 ? fields : fixed)
    .map((pattern) => masked(fill(pattern, document.given ?? document.rows[0] ?? {}).trim()))
    .filter(Boolean)
    .join(" · ");
  return words || (hasSecret(document) ? "Secret label" : automaticOf(document));
}

/** A few words that tell a person which job this is. */
export function titleOf(document: Document): string {
  return [...headingOf(document).replace(/\s+/g, " ")].slice(0, TITLE_LENGTH).join("");
}

/** The title before it is cut short, and every row's values. */
export function wordsOf(document: Document): string[] {
  if (document.type !== "template") return [headingOf(document)];
  // A value that the template does not print may be the secret under a mistyped name.
  const only = hasSecret(document) ? openFields(document.definition) : null;
  const values = document.rows.flatMap((row) =>
    (only ?? Object.keys(row)).map((name) => masked(valueOf(row, name) ?? "")),
  );
  return [headingOf(document), ...values];
}
