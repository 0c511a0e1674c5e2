import fc from "fast-check";
import { expect, it } from "vitest";
import { readBarcodes } from "zxing-wasm/reader";
import { scan } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { isLabelError } from "../label-error";
import { symbology as symbologies } from "../template/elements";
import { templateDefinition } from "../template/template";
import { encodeCode } from "./codes";
import { drawTemplate } from "./draw-template";
import { labelsInDoubt } from "./screening";

const roll = surfaceOf("QL-820NWB", "62");
const GS1 = "(01)09501101530003(10)A1(21)7";

async function read(symbology, value) {
  const code = await encodeCode(symbology, value);
  const room = code.linear ? { width: 3 * code.modules, height: 60 } : { width: 500, height: 300 };
  const { width, height, dots } = code.draw({ ...room, blankAbove: 0 });
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  dots.forEach((ink, at) => ink && data.fill(0, at * 4, at * 4 + 3));
  const [found] = await readBarcodes({ data, width, height }, { isPure: !code.linear, textMode: "Plain" });
  return found;
}

const flow = (symbology, lines = []) =>
  templateDefinition.parse({ schema_version: 1, layout: "flow", code: { symbology, value: "{{v}}" }, lines });

it.each(["qr", "datamatrix", "aztec", "pdf417"])("%s announces UTF-8 only beyond ASCII", async (kind) => {
  expect(await read(kind, "Müller")).toMatchObject({ text: "Müller", hasECI: true });
  expect(await read(kind, "Miller^065")).toMatchObject({ text: "Miller^065", hasECI: false });
});

it.each(["qr", "aztec", "pdf417"])("%s keeps any text", async (kind) => {
  const unit = fc.constantFrom(..."aZ1 ^\t\n.ü日本語あ한🍓", "^ECI000003", "12345678901234");
  await fc.assert(
    fc.asyncProperty(fc.string({ unit }), async (text) => {
      expect((await read(kind, `x${text}`)).text).toBe(`x${text}`);
    }),
    { numRuns: 25 },
  );
});

it("Code 128 holds all of ASCII", async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: "binary-ascii" }), async (text) => {
      expect(Buffer.from((await read("code128", `u${text}p`)).bytes).toString()).toBe(`u${text}p`);
    }),
    { examples: [["ser\tpas"], ["\0\r\n\x7f^FNC1"]] },
  );
});

it.each([
  ["gs1_128", "]C1"],
  ["gs1_datamatrix", "]d2"],
])("%s is marked as GS1, and ends a value of varying length", async (kind, symbologyIdentifier) => {
  const text = "010950110153000310A1\x1d217";
  expect(await read(kind, GS1)).toMatchObject({ symbologyIdentifier, text });
  expect(await read(kind, "(01) 09501101530003 (10) A1 (21) 7")).toMatchObject({ text });
});

it.each([
  ["ean13", "4 006381 333931", "4006381333931"],
  ["ean13", "978-3-16-148410-0", "9783161484100"],
  ["itf", "12 34 56", "123456"],
  ["itf14", "1 95 01101 53000", "19501101530000"],
  ["gs1_128", GS1, GS1],
  ["gs1_datamatrix", GS1, GS1],
  ["aztec", "Größe 42", "Größe 42"],
  ["pdf417", "Größe 42, shelf 3", "Größe 42, shelf 3"],
])("%s of %s scans beside text on rolls and tape", async (kind, v, text) => {
  for (const surface of [roll, surfaceOf("QL-800", "62x29"), surfaceOf("PT-P750W", "tze-12")])
    expect(await scan((await drawTemplate(flow(kind, [{ text: "Flour" }]), { v }, surface)).bitmap)).toEqual([
      text,
    ]);
});

it.each([
  ["itf", "12345", /even number of digits/],
  ["itf14", "19501101530001", /should be 0/],
  ["gs1_128", "0109501101530003", /identifiers in brackets/],
  ["gs1_128", "(01)09501101530004", /AI 01: Bad checksum/],
  ["gs1_datamatrix", "(01)09501101530003(17)301345", /AI 17: Invalid month/],
])("%s refuses %s", async (kind, value, message) => {
  await expect(encodeCode(kind, value)).rejects.toThrow(message);
});

it("any value is encoded or refused with a reason", async () => {
  const unit = fc.constantFrom(..."()01 -^aü\0", "\ud800", "(01)", "(10)", "(8110)", "09501101530003");
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...symbologies.options), fc.string({ unit }), async (kind, value) => {
      await encodeCode(kind, value).then(
        (code) => code.draw({ width: 400, height: 200, blankAbove: 0 }),
        (error) => expect(isLabelError(error), String(error)).toBe(true),
      );
    }),
    { numRuns: 300 },
  );
});

it("one bad GS1 check digit among many labels is found before printing", async () => {
  const fillingAt = (at) => ({ data: { v: `(01)0950110153000${at === 30 ? 4 : 3}` } });
  const doubted = [];
  for await (const at of labelsInDoubt({ template: flow("gs1_128"), count: 50, fillingAt }, roll))
    doubted.push(at);
  expect(doubted).toEqual([0, 30]);
});
