import { sample } from "openapi-sampler";

// As much of OpenAPI as the hub's own document uses.

export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
}

type Content = Record<string, { schema?: Schema; example?: unknown }>;

interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

interface Entry {
  operationId: string;
  tags?: string[];
  summary?: string;
  description?: string;
  security?: object[];
  parameters?: Parameter[];
  requestBody?: { content: Content };
  responses?: Record<string, { content?: Content }>;
}

export interface ApiDocument {
  info: { version: string };
  paths: Record<string, Record<string, Entry>>;
  components: { schemas: Record<string, Schema> };
}

export interface Operation extends Entry {
  method: string;
  path: string;
}

export function operationsOf({ paths }: ApiDocument): Operation[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, entry]) => ({ ...entry, path, method: method.toUpperCase() })),
  );
}

function resolved(document: ApiDocument, schema: Schema = {}): Schema {
  return { ...document.components.schemas[schema.$ref?.split("/").pop() ?? ""], ...schema };
}

function typeOf(document: ApiDocument, given: Schema): string {
  const { type, items, anyOf, oneOf = anyOf, $ref, ...schema } = resolved(document, given);
  const values = schema.const === undefined ? schema.enum : [schema.const];
  if (values) return values.map((value) => JSON.stringify(value)).join(" | ");
  if ($ref) return $ref.replace(/.*\//, "");
  if (oneOf) return [...new Set(oneOf.map((one) => typeOf(document, one)))].join(" | ");
  return items ? `list of ${typeOf(document, items)}` : [type ?? "any"].flat().join(" | ");
}

export interface Field extends Parameter {
  type: string;
}

function propertiesOf(document: ApiDocument, schema: Schema | undefined, prefix = ""): Parameter[] {
  const { properties = {}, required = [] } = resolved(document, schema);
  return Object.entries(properties).flatMap(([name, inner]) => [
    { name: prefix + name, in: "body", required: required.includes(name), schema: inner },
    ...(prefix ? [] : propertiesOf(document, inner, `${name}.`)),
  ]);
}

export function fieldsOf(document: ApiDocument, { parameters = [], requestBody }: Operation): Field[] {
  const body = propertiesOf(document, requestBody?.content["application/json"]?.schema);
  return [...parameters, ...body].map(({ schema = {}, ...field }) => {
    const usual =
      typeof schema.default === "object" || schema.default === undefined ? "" : `Default: ${schema.default}.`;
    return {
      ...field,
      type: typeOf(document, schema),
      description: `${field.description ?? schema.description ?? ""} ${usual}`,
    };
  });
}

function sampleOf(document: ApiDocument, schema: object = {}, onlyRequired = false): unknown {
  return sample(schema, { quiet: true, skipNonRequired: onlyRequired }, document);
}

/** A value in capitals is the reader's to fill in. */
export function curlOf(document: ApiDocument, operation: Operation, hub: string): string {
  const { method, path, parameters = [], requestBody, security } = operation;
  const variable = (name: string): string => `$${name.toUpperCase()}`;
  const query = parameters
    .filter((one) => one.in === "query" && one.required)
    .map(({ name }) => `${name}=${variable(name)}`);
  const url =
    hub +
    path.replace(/\{(\w+)\}/g, (_, name: string) => variable(name)) +
    (query[0] ? `?${query.join("&")}` : "");
  const lines = [`curl${method === "GET" ? "" : ` -X ${method}`} "${url}"`];
  if (security?.length !== 0) lines.push('-H "Authorization: Bearer $KEY"');
  const json = requestBody?.content["application/json"];
  if (json) {
    const body = JSON.stringify(json.example ?? sampleOf(document, json.schema, true));
    lines.push('-H "Content-Type: application/json"', `-d '${body.replaceAll("'", "'\\''")}'`);
  } else if (requestBody) lines.push('--data-binary @"$FILE"');
  return lines.join(" \\\n  ");
}

export function answerOf(
  document: ApiDocument,
  { responses = {} }: Operation,
): { status: string; text: string } {
  const [status = "200", { content = {} } = {}] = Object.entries(responses)[0] ?? [];
  const [type, { schema } = {}] = Object.entries(content)[0] ?? [];
  const isJson = type === "application/json";
  return { status, text: isJson ? JSON.stringify(sampleOf(document, schema), null, 2) : (type ?? "No body") };
}
