import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { cases } from "#test/cases";
import { odsRow, oldWorkbook, openWorkbook, row, workbook, zipped } from "#test/workbooks";
import { fillRows, mapColumns } from "./mapping";
import { readTable } from "./read";

const FIELDS = ["id", "title"].map((name) => ({ name, label: name }));
const CSV =
  'sep=;\r\nStock\r\n\r\nid;title;copies\r\n="007";"Säge; ""big""";2\r\n\'08;1,5 mm;\r\nTotal;;2\r\n';
const ROWS =
  row("id", "title", "copies") +
  '<row r="2"><c r="A2" s="1"><v>47514</v></c><c r="B2" t="s" s="2"><v>0</v></c></row>' +
  '<row r="3" hidden="0"><c r="A3" s="3"><f>SUM(A1:A2)</f><v>2.5</v></c><c r="D3" t="b"><v>0</v></c></row>';
const XLSX = workbook(
  { Cover: row("Stock"), Parts: ROWS },
  {
    strings: ["<t>Saw_x000D_</t>"],
    formats: [14, '"No. "@', "#,##0.00;[Red]-0"],
    before: '<cols><col min="4" max="4" hidden="1"/></cols>',
    afterRows: '<mergeCells><mergeCell ref="B2:B3"/></mergeCells>',
    settings: '<bookViews><workbookView activeTab="0"/></bookViews><calcPr fullCalcOnLoad="1"/>',
    table: '<table ref="A1:C3" totalsRowCount="1"/>',
  },
);
const ODS = openWorkbook({
  A:
    odsRow(["id", "title"]) +
    odsRow(["1", "Saw"], 'table:number-rows-repeated="2" table:visibility="visible"'),
});
const XLS = oldWorkbook({
  A: [
    ["id", "title"],
    [1, "Saw"],
  ],
});

const PIECES = [
  "",
  "0",
  "-1",
  "0.5",
  "1e999",
  "99999999999",
  "NaN",
  "A0:ZZZZ9999999",
  "XFD1",
  "__proto__",
  "@",
].concat([..."\"',;\t\r\n\0=<&[*\\é\ufeff"]);
const edits = (change) => fc.array(fc.tuple(fc.nat(), change), { minLength: 1, maxLength: 3 });

function replaced(text, pattern, changes) {
  const count = text.match(pattern)?.length ?? 1;
  let index = -1;
  return text.replace(
    pattern,
    (found) => (index++, changes.find(([at]) => at % count === index)?.[1] ?? found),
  );
}

const withBytesChanged = (file) =>
  edits(fc.nat(255)).map((changes) =>
    changes.reduce((bytes, [at, byte]) => bytes.with(at % bytes.length, byte), Uint8Array.from(file)),
  );
const cutShort = (file) => fc.nat(file.length).map((length) => file.subarray(0, length));
const withTextChanged = (text) =>
  edits(fc.constantFrom(...PIECES)).map((changes) => Buffer.from(replaced(text, /[^]/g, changes)));

/** The archive stays sound, so that the damage reaches what reads the values and attributes. */
function withValuesChanged(file) {
  const parts = Object.entries(unzipSync(file)).map(([name, bytes]) => [name, strFromU8(bytes)]);
  return edits(fc.constantFrom(...PIECES)).map((changes) => {
    const joined = parts.map(([, xml]) => xml).join("\n");
    const changed = replaced(
      joined,
      /(?<==")(?!http)[^"]+(?=")|(?<=>)[^<\n]+(?=<)/g,
      changes.map(([at, piece]) => [at, piece.trim()]),
    );
    return zipped(Object.fromEntries(changed.split("\n").map((xml, at) => [parts[at][0], xml])));
  });
}

const options = fc.record(
  { header_row: fc.nat(3), rows: fc.constantFrom("2-", "3"), locale: fc.constantFrom("cs", "ja", "ar-EG") },
  { requiredKeys: [] },
);

async function labelsOf(file, given) {
  const table = await readTable(file, given, { wanted: FIELDS, fields: FIELDS.length, lastColumn: 0 });
  return (await fillRows(table, mapColumns(table, FIELDS, {}), given.rows)).rows;
}

// Each XLS or ODS file starts a process.
test.each([
  ["CSV", Buffer.from(CSV), [withTextChanged(CSV), withTextChanged(CSV.slice(7)), fc.uint8Array()], 300],
  ["XLSX", XLSX, [{ arbitrary: withValuesChanged(XLSX), weight: 6 }], 200],
  ["ODS", ODS, [{ arbitrary: withValuesChanged(ODS), weight: 6 }], 3],
  ["XLS", XLS, [], 3],
])("damage to a valid %s file ends in labels or a message", async (_, seed, damages, numRuns) => {
  expect(await labelsOf(seed, { rows: "1-" })).not.toHaveLength(0);
  const files = fc.oneof(withBytesChanged(seed), cutShort(seed), ...damages);
  await fc.assert(
    fc.asyncProperty(files, options, async (file, given) => {
      const outcome = await labelsOf(file, given).catch((error) => error);
      expect(Array.isArray(outcome) || outcome.isLabelError, outcome.stack).toBe(true);
    }),
    cases(numRuns, { seed: 15 }),
  );
});
