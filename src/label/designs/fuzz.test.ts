import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { cases } from "#test/cases";
import { scan } from "#test/bitmaps";
import { converted } from "#test/converted";
import {
  connectObject,
  connectText,
  dymoConnect,
  dymoLabel,
  dymoObject,
  dymoTape,
  dymoText,
  lbx,
  lbxCode,
  lbxImage,
  lbxLine,
  lbxObject,
  lbxText,
  PAPERS,
  tag,
} from "#test/designs";
import { isLabelError } from "../label-error";
import { fill, withDefaults } from "../template/fields";

/** `converted` draws the template, and fails otherwise than by a refusal if that has a problem. */
const attempt = (file) =>
  converted(file).catch((error) => {
    if (!isLabelError(error) || error.field !== "file") throw error;
    return null;
  });

const box = fc.tuple(
  fc.integer({ min: -20, max: 200 }),
  fc.integer({ min: -20, max: 70 }),
  fc.integer({ min: 0, max: 150 }),
  fc.integer({ min: 0, max: 90 }),
);
const common = fc.record({
  name: fc.constantFrom("", "Text1", "sku", "@{x}", "__proto__"),
  angle: fc.constantFrom(0, 0, 90, 180, 270, 33),
  pen: fc.constantFrom("NULL", "INSIDEFRAME", "DASH"),
  brush: fc.constantFrom("NULL", "NULL", "PATTERN"),
});
const words = fc.constantFrom(
  "",
  "A-1",
  "12345678",
  "Two\nlines",
  "{{x}} {",
  "Größe 日本",
  "https://example.com/a/0012345",
  "word ".repeat(40),
);
const object = fc.oneof(
  fc
    .tuple(words, box, common, fc.constantFrom("AUTOLEN", "FIXEDFRAME", "LONGTEXT"))
    .map(([text, at, more, control]) => lbxText(text, at, { ...more, control })),
  fc
    .tuple(
      fc.constantFrom("QRCODE", "CODE128", "EAN13", "DATAMATRIX", "PDF417", "RSS"),
      words,
      box,
      common,
      fc.boolean(),
    )
    .map(([kind, value, at, more, is]) =>
      lbxCode(kind, value, at, { ...more, style: { margin: is, humanReadable: is } }),
    ),
  fc
    .tuple(fc.constantFrom("draw:rect", "draw:ellipse", "draw:frame"), box, common)
    .map((all) => lbxObject(...all)),
  box.map(([x, y, width, height]) =>
    lbxLine([x, y, width, height], `${x}pt,${y}pt ${x + width}pt,${y + (height % 2) * height}pt`),
  ),
);
const round = { width: "165pt", height: "165pt", printerName: "Brother QL-700", format: 364 };
const paper = fc
  .tuple(fc.constantFrom(...Object.values(PAPERS), round), fc.constantFrom("landscape", "portrait"))
  .map(([one, orientation]) => ({ ...one, orientation }));

test("any heap of objects prints, and every code that is kept scans", async () => {
  let scanned = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(object, { maxLength: 6, size: "max" }), paper, async (objects, paper) => {
      const made = await attempt(lbx(objects, { paper }));
      for (const code of made?.definition.elements.filter(({ type }) => type === "code") ?? []) {
        const value = fill(code.value, withDefaults(made.definition, {}));
        if (!value) continue;
        expect(await scan(made.cutOut(code))).toContain(value);
        scanned++;
      }
    }),
    cases(30, { seed: 18 }),
  );
  expect(scanned).toBeGreaterThan(5);
});

const table = lbxObject(
  "table:table",
  [100, 10, 60, 40],
  { pen: "INSIDEFRAME" },
  tag("table:gridPosition", { x: "0pt 30pt 60pt", y: "0pt 40pt" }),
  tag("table:cell", { addressX: 1, addressY: 1, spanX: 1 }),
);
const SAMPLES = [
  lbx(
    [
      lbxText("Salt", undefined, { name: "a" }),
      lbxCode("QRCODE", "1", [170, 10, 50, 50]),
      table,
      lbxImage("a", [9, 9, 9, 9]),
    ],
    { paper: PAPERS.tape24, area: [6, 8, 270, 51] },
  ),
  dymoLabel([
    dymoText("Salt"),
    dymoObject("ShapeObject", [400, 900, 900, 400], { ShapeType: "Ellipse", LineWidth: 20 }),
    dymoObject("CounterObject", [3400, 200, 900, 400], { FormatWidth: 3, UseLeadingZeros: "True" }),
  ]),
  dymoTape([dymoText("Salt"), dymoObject("BarcodeObject", [], { Type: "Code39", Text: "1" })]),
  dymoConnect([
    connectText([["Salt", ["Kind", "sea"]]], [0.3, 0.1, 2, 0.5]),
    connectObject("BarcodeObject", [0.3, 0.6, 2, 0.4], { BarcodeFormat: "Code39" }),
  ]),
];
const junk = fc.constantFrom(
  "",
  "0",
  "-5",
  "0.001",
  "999",
  "1e5",
  "1e308",
  "NaN",
  "True",
  "constructor",
  "{{@x}}",
  "\u007f",
  "x".repeat(5000),
);

test("a file with any values in it is refused, or prints", async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...SAMPLES),
      fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 8 }),
      async (file, changes) => {
        const isZip = file[0] === 0x50;
        const parts = Buffer.from(isZip ? unzipSync(file)["label.xml"] : file)
          .toString()
          .split(/((?<==")[^"]*|(?<=>)[^<]+)/);
        for (const [at, value] of changes) parts[2 * (at % (parts.length >> 1)) + 1] = value;
        const xml = strToU8(parts.join(""));
        outcomes.add(Boolean(await attempt(isZip ? zipSync({ "label.xml": xml }) : xml)));
      },
    ),
    cases(80, { seed: 18 }),
  );
  expect(outcomes.size).toBe(2);
});

test("a file that is cut short is refused", async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...SAMPLES), fc.nat(), async (file, at) => {
      expect(await attempt(file.subarray(0, at % file.length))).toBeNull();
    }),
    cases(100, { seed: 18 }),
  );
});
