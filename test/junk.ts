import fc from "fast-check";

// prettier-ignore
const ODD_TEXT = [
  "", " ", "\0", "\ud800", "__proto__", "constructor", "%", "%00", "..", "{{text}}", "{{", "'", "\n", "😀", "-1",
  "1e999", "true", "x".repeat(5000), "0000-00-00T00:00:00Z", "9999-12-31T23:59:59-23:59", "http://", "::/999",
];
const ODD_NUMBERS = [0, -1, 0.5, 2 ** 31, 2 ** 53 - 1, -(2 ** 53), 1e308];

const word = fc.stringMatching(/^[a-z]{1,6}$/);

export const junk = fc.oneof(
  fc.constantFrom(...ODD_TEXT),
  fc.constantFrom(...ODD_NUMBERS, null, true, [], {}, [null], JSON.parse('{"__proto__":{"a":1}}')),
  fc.string({ unit: "binary", maxLength: 8 }),
  fc.jsonValue({ maxDepth: 2 }),
);

/**
 * Values that mostly follow a JSON Schema, so that they get past validation, with junk here and there.
 * `known` holds good values by field name.
 */
export function nearly(schema, { components, known }) {
  function of(node, name, depth) {
    if (node?.$ref) return of(components[node.$ref.split("/").at(-1)], name, depth);
    if (!node || depth > 6) return junk;
    return fc.oneof(
      { arbitrary: fitting(node, name, depth + 1), weight: 11 },
      { arbitrary: junk, weight: 1 },
    );
  }
  function fitting(node, name, depth) {
    const choices =
      node.oneOf ?? node.anyOf ?? (Array.isArray(node.type) && node.type.map((type) => ({ ...node, type })));
    if (choices) return fc.oneof(...choices.map((one) => of(one, name, depth)));
    if ("const" in node || node.enum) return fc.constantFrom(...(node.enum ?? [node.const]));
    if (node.type === "null") return fc.constant(null);
    if (node.type === "array") return fc.array(of(node.items, name, depth), { maxLength: 2 });
    if (Object.hasOwn(known, name)) return fc.constantFrom(...known[name]);
    if (node.properties) {
      const fields = Object.entries(node.properties).map(([field, inner]) => {
        const value = of(inner, field, depth);
        const absent = { arbitrary: fc.constant(undefined), weight: 3 };
        return [field, node.required?.includes(field) ? value : fc.oneof(absent, value)];
      });
      return fc.record(Object.fromEntries(fields), { noNullPrototype: true });
    }
    if (node.type === "boolean") return fc.boolean();
    if (node.type === "integer" || node.type === "number")
      return fc.constantFrom(node.minimum ?? 0, node.maximum ?? 2, 1);
    if (node.format === "date-time") return fc.constantFrom("2001-01-01T00:00:00Z", "2999-01-01T00:00:00");
    return node.type === "string" ? word : junk;
  }
  return of(schema, "", 0);
}
