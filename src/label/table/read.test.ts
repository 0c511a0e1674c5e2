import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { inline, row, workbook } from "#test/workbooks";
import { readTable } from "./read";

const HEADER = ["one", "two", "three"];
const WANTED = { wanted: HEADER.map((name) => ({ name, label: name })), fields: 3, lastColumn: 0 };
const cell = fc.string({ unit: fc.constantFrom(..."a0 ,;|\t\n\"'<&é€ж😀"), maxLength: 8 });
const rows = fc.array(fc.tuple(cell, cell, cell), { maxLength: 8 });
const cellsOf = async (file) =>
  (await readTable(file, {}, WANTED)).rows.map(({ cells }) => HEADER.map((_, at) => cells[at] ?? ""));
const shown = (table) =>
  table.map((cells) => cells.map((one) => one.trim())).filter((cells) => cells.some(Boolean));
const check = (property) => fc.assert(property, { seed: 6, numRuns: 200 });

it("reads back any table that is written as CSV, in any dialect", async () => {
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    record_delimiter: fc.constantFrom("\n", "\r\n", "\r"),
    quoted: fc.boolean(),
    eof: fc.boolean(),
  });
  await check(
    fc.asyncProperty(rows, dialect, fc.constantFrom("utf8", "utf16le"), async (table, options, encoding) => {
      const file = Buffer.from(stringify([HEADER, ...table], { ...options, quoted_match: /\n/ }), encoding);
      expect(await cellsOf(file)).toEqual(shown(table));
    }),
  );
});

it("reads back any table that is written as XLSX", async () => {
  await check(
    fc.asyncProperty(rows, async (table) => {
      const file = workbook({
        Sheet1: [HEADER, ...table].map((cells) => row(...cells.map(inline))).join(""),
      });
      expect(await cellsOf(file)).toEqual(shown(table));
    }),
  );
});

it.each(["utf8", "utf16le"])(
  "reads a long text in %s, whose characters straddle its pieces",
  async (encoding) => {
    for (const shift of ["", "a", "ab", "abc"]) {
      const table = [[shift, "first", ""], ...Array(300).fill(["😀".repeat(300), 'é\n"', "ж"])];
      const text = stringify([HEADER, ...table]);
      for (const saved of [text, `\`\`\`csv\n${text}\`\`\`\n`])
        expect(await cellsOf(Buffer.from(saved, encoding))).toEqual(shown(table));
    }
  },
);
