import { isDeepStrictEqual as same } from "node:util";
import { covers, coversType, tagsOf, variants } from "./variants";

const LOWER = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const UPPER = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];
const FIELDS = ["properties", "required", "additionalProperties", "propertyNames", "items", "prefixItems"];
const KNOWN = [...LOWER, ...UPPER, ...FIELDS, "type", "const", "pattern", "format", "default", "deprecated"];

export const shown = (value) => JSON.stringify(value) ?? "none";
export const changed = (at, what, old, now) =>
  same(old, now) ? [] : [`${at}: ${what} went from ${shown(old)} to ${shown(now)}`];

const keysOf = (...objects) => Object.keys(Object.assign({}, ...objects));
const nameOf = (one) =>
  "const" in one
    ? shown(one.const)
    : [one.type ?? "anything", ...tagsOf(one).map(([name, tag]) => `${name}=${tag.const}`)].join(" ");
const closest = (tries) => tries.sort((a, b) => a.length - b.length)[0];

function tighter(key, old, now) {
  if (now === undefined) return false;
  if (LOWER.includes(key)) return now > (old ?? -Infinity);
  if (UPPER.includes(key)) return now < (old ?? Infinity);
  return key === "pattern" || key === "format";
}

/**
 * What breaks when a schema changes. An `input` must accept all that it did. An `answer` must hold all that it did,
 * in the same types, and may gain fields, enum values and tagged objects.
 */
export function schemaBreaks(side, where, before, after, [oldRoot, newRoot] = [before, after]) {
  const input = side === "input";
  const open = new Set();

  function schemas(at, old = true, now = true) {
    const text = shown(old);
    if (text === shown(now) && !text.includes('"$ref"')) return [];
    // A pair that is met again inside itself is judged by the outer comparison.
    const pair = shown([old, now]);
    if (open.has(pair)) return [];
    open.add(pair);
    const found = (input ? inputs : answers)(at, variants(old, oldRoot), variants(now, newRoot));
    open.delete(pair);
    return [...new Set(found)];
  }

  const inputs = (at, olds, nows) =>
    olds.flatMap(
      (old) =>
        closest(nows.filter((now) => covers(now, old)).map((now) => keywords(at, old, now))) ?? [
          `${at}: no longer accepts ${nameOf(old)}`,
        ],
    );

  function answers(at, olds, nows) {
    const alike = (old, now) => covers(old, now) || covers(now, old);
    const strange = nows.filter((now) => !olds.some((old) => coversType(old, now)));
    if (olds.length && strange.length)
      return strange.map((now) => `${at}: may now be ${now.type ?? "anything"}`);
    const matrix = olds.map((old) => nows.map((now) => alike(old, now) && keywords(at, old, now)));
    const lost = (old) =>
      old.properties || old.const !== undefined ? [`${at}: no longer gives ${nameOf(old)}`] : [];
    return [
      ...olds.flatMap((old, i) => closest(matrix[i].filter(Boolean)) ?? lost(old)),
      ...nows.flatMap((_, j) => closest(matrix.map((row) => row[j]).filter(Boolean)) ?? []),
    ];
  }

  function field(at, name, old, now) {
    const [was, is] = [old, now].map((one) => one.properties?.[name]);
    const [wasRequired, isRequired] = [old, now].map((one) => one.required?.includes(name));
    if (was && !is) return [`${at}: removed`];
    if (input && isRequired && !wasRequired) return [`${at}: now required`];
    if (!input && wasRequired && !isRequired) return [`${at}: now optional`];
    // A new field is free, unless it takes a name that a record's values had.
    return schemas(at, was ?? (keysOf(old.additionalProperties).length > 0 && old.additionalProperties), is);
  }

  function keyword(at, key, old, now) {
    if (!KNOWN.includes(key))
      return same(old, now) && !shown(old).includes('"$ref"') ? [] : [`${at}: cannot judge ${key}`];
    const matters = input
      ? tighter(key, old, now) || (key === "default" && old !== undefined)
      : key === "format" && old;
    return matters ? changed(at, key, old, now) : [];
  }

  function keywords(at, old, now) {
    const required = [...(old.required ?? []), ...(now.required ?? [])];
    const names = new Set([...keysOf(old.properties, now.properties), ...required]);
    const item = (one, i) => one.prefixItems?.[i] ?? one.items;
    const bounded = typeof old.const === "number" ? { minimum: old.const, maximum: old.const, ...old } : old;
    const keys = (one) => ({ type: "string", ...one.propertyNames });
    return [
      ...keysOf(old, now).flatMap((key) => keyword(at, key, bounded[key], now[key])),
      ...[...names].flatMap((name) => field(`${at}.${name}`, name, old, now)),
      ...keysOf(old.prefixItems, now.prefixItems).flatMap((i) =>
        schemas(`${at}[${i}]`, item(old, i), item(now, i)),
      ),
      ...schemas(`${at}[]`, old.items, now.items),
      ...schemas(`${at}.*`, old.additionalProperties, now.additionalProperties),
      ...(old.propertyNames || now.propertyNames ? schemas(`${at} keys`, keys(old), keys(now)) : []),
    ];
  }

  return schemas(where, before, after);
}
