import fc from "fast-check";
import { expect, test } from "vitest";
import { valueAt } from "@/label/template/paths";
import { readRawFields } from "./form";

const read = (body) => readRawFields(new Request("http://hub.test", { method: "POST", body }), 5_000_000);

/** Every value with its path, as PHP's http_build_query walks a record. */
const leaves = (value, path = []) =>
  typeof value === "object"
    ? Object.entries(value ?? {}).flatMap(([key, inner]) => leaves(inner, [...path, key]))
    : [[path, String(value)]];

test("a path finds the same value in JSON, in a form and in multipart, at any depth", async () => {
  const key = fc.constantFrom("a", "b_c", "Ä", "length", "constructor", "__proto__");
  const { record } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 6 },
      fc.string(),
      fc.integer(),
      fc.constant(null),
      fc.array(tie("value"), { maxLength: 3 }),
      tie("record"),
    ),
    record: fc.dictionary(key, tie("value"), { maxKeys: 3 }),
  }));
  await fc.assert(
    fc.asyncProperty(record, async (details) => {
      const [all, form, multipart] = [leaves(details), new URLSearchParams(), new FormData()];
      for (const [path, text] of all)
        for (const one of [form, multipart]) one.append(`details[${path.join("][")}]`, text);
      for (const body of [JSON.stringify({ details }), form, multipart]) {
        const fields = await read(body);
        for (const [path, text] of all) expect(valueAt(fields, `details.${path.join(".")}`)).toBe(text);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.for([
  '{"a": {"list": ["x", 2], "rows": [{"b": "y"}], "none": null}}',
  "a[list][0]=x&a[list][1]=2&a[rows][0][b]=y",
  "a[list][]=x&a[list][]=2&a[rows][0][b]=y",
])("in %s a list is a value, and a record is none", async (body) => {
  const fields = await read(body);
  expect([valueAt(fields, "a.list"), valueAt(fields, "a.rows[0].b")]).toEqual([["x", "2"], "y"]);
  for (const name of ["a", "a.none", "a.rows", "a.list.length", "a.list.0.0", "a.constructor.name", ""])
    expect(valueAt(fields, name), name).toBeUndefined();
});

test("a body of countless small values is refused unparsed", async () => {
  for (const body of [`{"a":[${"{},".repeat(300_000)}`, "a&".repeat(600_000)])
    await expect(read(body)).rejects.toMatchObject({ status: 413 });
});
