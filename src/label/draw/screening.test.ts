import fc from "fast-check";
import { expect, it } from "vitest";
import { surfaceOf } from "#test/surfaces";
import { BUILT_IN_TEMPLATES } from "../template/built-in";
import { templateDefinition } from "../template/template";
import { drawTemplate, fillingOf } from "./draw-template";
import { labelsInDoubt } from "./screening";

const [roll, tape] = [surfaceOf("QL-820NWB", "62"), surfaceOf("PT-P750W", "tze-12")];
const builtIn = (id) => BUILT_IN_TEMPLATES.find((one) => one.id === id).definition;
const free = (...elements) =>
  templateDefinition.parse({
    ...{ schema_version: 1, layout: "free", length_mm: 30 },
    elements: elements.map((one, at) => ({
      x_mm: 3,
      y_mm: 4 + at * 11,
      width_mm: 30,
      height_mm: 10,
      ...one,
    })),
  });
const code = (symbology, more) => ({ type: "code", symbology, value: "{{code}}", ...more });

async function doubts(template, rows, surface = roll) {
  const found = [];
  const fillingAt = (at) => fillingOf(template, rows[at], {});
  for await (const index of labelsInDoubt({ template, count: rows.length, fillingAt }, surface))
    found.push(index);
  return found;
}

const assets = Array.from({ length: 5000 }, (_, at) => ({
  primary_id: `LH-${at}`,
  title: ["Cordless drill", "Säge", "Отвёртка"][at % 3],
  qr_payload: `https://example.com/a/${at}`,
  code: String(400638133000 + at),
}));

it("draws only the first of 5,000 ordinary rows", async () => {
  for (const surface of [roll, tape])
    expect(await doubts(builtIn("qr_two_lines"), assets, surface)).toEqual([0]);
  expect(await doubts(free(code("ean13"), { type: "text", text: "{{title}} {{@date}}" }), assets)).toEqual([
    0,
  ]);
});

it.each([
  ["a missing field", builtIn("qr_two_lines"), { title: null }],
  ["a character that no font has", builtIn("qr_two_lines"), { title: "a\u{10fffd}" }],
  ["a control character", builtIn("qr_two_lines"), { title: "a\x1b[0m" }],
  ["an empty code", builtIn("qr_two_lines"), { qr_payload: "" }],
  ["a blank label", builtIn("text_two_lines"), { primary_id: "", title: " " }],
  ["a wrong check digit", free(code("ean13")), { code: "4006381333930" }],
  ["a code that is too fine", free(code("code128")), { code: "a".repeat(30) }],
  [
    "wide letters",
    free({ type: "text", text: "{{title}}", overflow: "refuse", wrap: false, size_pt: 8 }),
    { title: "W".repeat(12) },
  ],
  ["many short lines", free({ type: "text", text: "{{title}}" }), { title: "a\n".repeat(12) }],
])("finds the one row with %s, and draws few others", async (_, template, fault) => {
  const rows = assets.slice(0, 500).with(377, { ...assets[377], ...fault });
  await expect(drawTemplate(template, rows[377], roll)).rejects.toThrow();
  const found = await doubts(template, rows);
  expect(found).toContain(377);
  expect(found.length).toBeLessThan(20);
});

it("passes no row that cannot be drawn", async () => {
  const text = (letters, most) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: most, size: "max" });
  const rowsUpTo = (most) =>
    fc.array(fc.record({ title: text("iiWWm.ж1  -", 2 * most), code: text("aZ019/:", most) }), {
      minLength: 9,
      maxLength: 12,
    });
  const template = fc
    .tuple(fc.constantFrom("qr", "datamatrix", "code128"), fc.boolean())
    .map(([symbology, wrap]) =>
      free(code(symbology, symbology !== "code128" && { height_mm: symbology === "qr" ? 5 : 3.5 }), {
        type: "text",
        text: "{{title}}",
        overflow: "refuse",
        size_pt: 9,
        wrap,
      }),
    );
  const seen = { passed: 0, bad: 0 };
  await fc.assert(
    fc.asyncProperty(template, fc.integer({ min: 3, max: 24 }).chain(rowsUpTo), async (definition, rows) => {
      const found = await doubts(definition, rows);
      for (const [at, row] of rows.entries()) {
        const drawn = await drawTemplate(definition, row, roll).catch(() => null);
        if (!drawn) expect(found).toContain(at);
        seen.bad += Number(!drawn);
        seen.passed += Number(!found.includes(at));
      }
    }),
    { seed: 6, numRuns: 40 },
  );
  expect(Math.min(seen.passed, seen.bad)).toBeGreaterThan(20);
});
