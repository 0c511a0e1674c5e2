import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { inline, row, workbook } from "#test/workbooks";
import { readTable } from "./read";

const HEADER = ["one", "two", "three"];
const WANTED = HEADER.map((name) => ({ name, label: name }));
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

it("answers any bytes, and any damage to a workbook, with a table or a message", async () => {
  const whole = workbook({ Sheet1: row(...HEADER) + row("a", '<c s="1"><v>1</v></c>') }, { formats: [14] });
  const damaged = fc
    .tuple(fc.nat(whole.length - 1), fc.nat(255))
    .map(([at, byte]) => Uint8Array.from(whole).with(at, byte));
  const text = fc.string({ unit: fc.constantFrom(...'a ,;\t\r\n"\0') }).map((one) => Buffer.from(one));
  await check(
    fc.asyncProperty(fc.oneof(fc.uint8Array(), text, damaged), async (file) => {
      const outcome = await readTable(file, {}, WANTED).catch((error) => error);
      expect(outcome.rows ?? outcome.isLabelError, String(outcome)).toBeTruthy();
    }),
  );
});
