import { isDeepStrictEqual as same } from "node:util";

/** Follows a `$ref`, if the node is one. */
export function resolved(node, root) {
  if (!node?.$ref) return node;
  const target = node.$ref
    .split("/")
    .slice(1)
    .reduce((at, key) => at?.[key], root);
  if (!node.$ref.startsWith("#") || target === undefined) throw new Error(`${node.$ref} leads nowhere.`);
  return target;
}

function both(a, b) {
  const merged = { ...a, ...b };
  for (const key of Object.keys(a).filter((key) => key in b && !same(a[key], b[key]))) {
    if (key === "required") merged.required = [...a.required, ...b.required];
    else if (key === "properties") {
      merged.properties = { ...b.properties };
      for (const [name, one] of Object.entries(a.properties))
        merged.properties[name] = name in b.properties ? { allOf: [one, b.properties[name]] } : one;
    } else merged[`a second ${key}`] = [a[key], a[`a second ${key}`]];
  }
  return merged;
}

const typeOf = (value) =>
  value === null
    ? "null"
    : Array.isArray(value)
      ? "array"
      : Number.isInteger(value)
        ? "integer"
        : typeof value;

/** A schema as the plain alternatives that it allows: no `$ref` or combination, and one type or value each. */
export function variants(schema, root) {
  if (typeof schema === "boolean") return schema ? [{}] : [];
  const { $ref, $defs: _, allOf = [], anyOf, oneOf, type, enum: listed, const: only, ...rest } = schema;
  const values = only === undefined ? listed : [only];
  const of = (one) => variants(one, root);
  const exclusive = oneOf?.flatMap(of);
  // Alternatives that overlap refuse what fits both, which is beyond the comparison.
  if (exclusive?.some((a, i) => exclusive.some((b, j) => i !== j && covers(a, b)))) rest.oneOf = oneOf;
  return [
    values?.map((value) => ({ type: typeOf(value), const: value })) ??
      [type].flat().map((one) => (one ? { type: one } : {})),
    $ref && of(resolved(schema, root)),
    anyOf?.flatMap(of),
    exclusive,
    ...allOf.map(of),
  ]
    .filter(Boolean)
    .reduce((all, next) => all.flatMap((a) => next.map((b) => both(a, b))), [rest]);
}

export const coversType = (wide, { type }) =>
  !wide.type || wide.type === type || (wide.type === "number" && type === "integer");

/** The fields of one fixed value, which tell the objects of a union apart. */
export const tagsOf = ({ properties = {} }) =>
  Object.entries(properties).filter(([, one]) => one.const !== undefined);

export const covers = (wide, narrow) =>
  coversType(wide, narrow) &&
  (!("const" in wide) || same(wide.const, narrow.const)) &&
  tagsOf(wide).every(([name, tag]) => same(tag.const, narrow.properties?.[name]?.const ?? tag.const));
