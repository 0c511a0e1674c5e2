import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "#test/cases";
import { inkBounds, sameBitmap, scan } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { Ink } from "@/bitmap/bitmap";
import { isLabelError } from "../label-error";
import { GALLERY } from "../template/gallery";
import { templateDefinition } from "../template/template";
import { drawTemplate } from "./draw-template";
import { findIcons } from "./icon-search";
import { iconSet } from "./icons";

const TAPE = surfaceOf("PT-P750W", "tze-12");
const ROLL = surfaceOf("QL-820NWB", "62");

const flow = (parts) =>
  templateDefinition.parse({ schema_version: 1, layout: "flow", lines: [{ text: "Basil" }], ...parts });
const draw = async (parts, surface = TAPE) => (await drawTemplate(flow(parts), {}, surface)).bitmap;
const design = async (key, data, surface = TAPE) =>
  (await drawTemplate(GALLERY.find((one) => one.key === key).definition, data, surface)).bitmap;
const mm = (dots, { dpi } = TAPE) => (dots * 25.4) / dpi;
const columns = ({ width, height, dots }) =>
  Array.from({ length: width }, (_, x) => Array.from({ length: height }, (_, y) => dots[y * width + x]));
const inkShare = ({ dots }) => dots.filter(Boolean).length / dots.length;

test("a frame is closed, and the text keeps clear of it", async () => {
  const framed = await draw({ frame: true });
  const all = columns(framed);
  expect(
    all.slice(12, -12).every((column) => column[0] && column.at(-1) && !column[3] && !column.at(-4)),
  ).toBe(true);
  expect([all[0][35], all.at(-1)[35]]).toEqual([Ink.black, Ink.black]);
});

test("a code on white on black keeps its white ground, and scans", async () => {
  const bitmap = await draw({ white_on_black: true, code: { symbology: "qr", value: "LH-7" } }, ROLL);
  expect(inkShare(bitmap)).toBeGreaterThan(0.5);
  expect(await scan(bitmap)).toEqual(["LH-7"]);
  const black = columns(bitmap).map((column) => (column.every(Boolean) ? "#" : " "));
  expect(/^#* +(#+)/.exec(black.join(""))[1].length, "between the code and the text").toBeGreaterThan(13);
});

test("a fixed length is from cut to cut, and text that cannot fit it is refused", async () => {
  const { width } = await draw({ length_mm: 50 });
  expect(mm(width + TAPE.margins.lead + TAPE.margins.trail)).toBeCloseTo(50, 0);
  await expect(draw({ length_mm: 12, lines: [{ text: "long ".repeat(40) }] })).rejects.toThrow(
    "12 mm of 12 mm tape",
  );
});

test("an icon prints under its former name too, and an unknown one is refused", async () => {
  expect(sameBitmap(await draw({ icon: "house" }), await draw({ icon: "home" }))).toBe(true);
  expect((await draw({ icon: "leaf" })).width).toBeGreaterThan((await draw({})).width + 50);
  await expect(draw({ icon: "constructor" })).rejects.toThrow('no icon "constructor"');
});

test("icons are found by name and by what people call them, and each one offered exists", async () => {
  for (const [words, name] of Object.entries({
    leaf: "leaf",
    Freezer: "snowflake",
    "wi-fi": "wifi",
    screws: "bolt",
    dogs: "paw-print",
    bike: "bike",
  }))
    expect((await findIcons(words))[0]).toBe(name);
  const { icons } = await iconSet();
  expect((await findIcons("")).filter((name) => !icons.has(name) || icons.get(name).hidden)).toEqual([]);
});

test("the 24th port of a panel is within a dot of its place", async () => {
  const rules = columns(await design("patch-panel", { ports: "1-24", pitch: "17,5" })).flatMap((column, x) =>
    column.every(Boolean) ? x : [],
  );
  expect(rules).toHaveLength(25);
  rules.forEach((x, at) => expect(Math.abs(mm(x - rules[0]) - at * 17.5)).toBeLessThan(mm(1)));
  await expect(design("patch-panel", { ports: "1-24" }, surfaceOf("QL-820NWB", "17x54"))).rejects.toThrow(
    /needs 42\d mm.*continuous roll/,
  );
});

test.each([3, 6, 12])("a flag and a wrap go round a cable of %i mm", async (diameter) => {
  const flag = await design("cable-flag", { name: "NAS", diameter });
  const end = Math.round((20 * TAPE.dpi) / 25.4);
  expect(mm(flag.width - 2 * end)).toBeCloseTo(Math.PI * diameter + 2, 0);
  expect(columns(flag).slice(0, end)).toEqual(columns(flag).slice(-end));
  expect(mm((await design("cable-wrap", { name: "NAS", diameter })).height)).toBeCloseTo(
    Math.PI * diameter + 10,
    0,
  );
});

test.each(["", "0", "six", "1e2", "-6", "9999"])("a diameter of %j is refused by name", async (diameter) => {
  await expect(design("cable-flag", { name: "NAS", diameter })).rejects.toMatchObject({ field: "diameter" });
});

test("a Wi-Fi code escapes what would end a value, and an open network has no password", async () => {
  const codeOf = async (data) => scan(await design("wifi", data, ROLL));
  expect(await codeOf({ network: 'Café; "2"', password: "a\\b:c,d" })).toEqual([
    'WIFI:T:WPA;S:Café\\; \\"2\\";P:a\\\\b\\:c\\,d;;',
  ]);
  expect(await codeOf({ network: "Open" })).toEqual(["WIFI:S:Open;;"]);
});

test("any style on any roll gives a label of the roll's size, or an error in words", async () => {
  const surfaces = [
    ...["tze-3.5", "tze-6", "tze-24"].map((id) => surfaceOf("PT-P750W", id, 2)),
    ...["12", "62red", "17x54", "23x23", "62x29", "d12", "d58"].map((id) => surfaceOf("QL-820NWB", id)),
  ];
  const style = fc.record(
    {
      lines: fc.constantFrom(
        [{ text: "{{n}}" }],
        [{ text: "Tomato soup {{n}}" }, { text: "May", size: 0.5 }],
      ),
      icon: fc.constant("leaf"),
      frame: fc.boolean(),
      white_on_black: fc.boolean(),
      rotated: fc.boolean(),
      align: fc.constantFrom("left", "right"),
      font_size_mm: fc.integer({ min: 2, max: 60 }),
      length_mm: fc.integer({ min: 1, max: 120 }),
      code: fc.constantFrom({ symbology: "qr", value: "1" }, { symbology: "code128", value: "1" }),
      repeat: fc.oneof(
        fc.record({ as: fc.constantFrom("flag", "wrap"), diameter_mm: fc.integer({ min: 1, max: 30 }) }),
        fc.record({ as: fc.constant("panel"), pitch_mm: fc.integer({ min: 1, max: 30 }) }),
      ),
    },
    { requiredKeys: [] },
  );
  let drawn = 0;
  await fc.assert(
    fc.asyncProperty(style, fc.constantFrom(...surfaces), async (parts, surface) => {
      const template = flow({ ...parts, fields: [{ name: "n", sequence: true, default: "1-2" }] });
      const label = await drawTemplate(template, {}, surface).catch((error) => {
        if (!isLabelError(error)) throw error;
      });
      if (!label) return;
      drawn++;
      const { width, height } = label.bitmap;
      const [span, lines] = label.direction === "across" ? [width, height] : [height, width];
      expect(span).toBe(surface.printDots);
      expect(lines / surface.feedScale).toBeGreaterThanOrEqual(surface.minLines);
      expect(lines / surface.feedScale).toBeLessThanOrEqual(surface.maxLines);
      expect(inkBounds(label.bitmap)).not.toBeNull();
    }),
    cases(400, { seed: 16 }),
  );
  expect(drawn).toBeGreaterThan(100);
});
