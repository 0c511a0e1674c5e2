import { expect, test } from "vitest";
import { inline, odsCell, odsRow, oldWorkbook, openWorkbook, row, workbook } from "#test/workbooks";
import { askDecoder, DECODER_LIMITS } from "../files/decoder/ask";
import { sheetList } from "../files/decoder/spreadsheet-messages";
import { fillRows, mapColumns } from "./mapping";
import { readTable } from "./read";

/** Each label's values joined by a slash, or the message with which the file is refused. */
async function labels(file, { fields: names = ["id", "title"], mapping, ...options } = {}) {
  const fields = names.map((name) => ({ name, label: name }));
  const lastColumn = Math.max(0, ...Object.values(mapping ?? {}).filter(Number.isInteger));
  try {
    const table = await readTable(Buffer.from(file), options, {
      wanted: fields,
      fields: fields.length,
      lastColumn,
    });
    const { rows } = await fillRows(table, mapColumns(table, fields, { mapping }), options.rows);
    return rows.map(({ data }) => Object.values(data).join("/"));
  } catch (error) {
    if (!error.isLabelError) throw error;
    return error.message;
  }
}

const TEXT = { fields: ["text"] };
const LIST = { ...TEXT, header_row: 0 };
const BY_NUMBER = { mapping: { id: 1, title: 2 } };
const HEADER = row("id", "title");
const formula = (text, value) =>
  `<c${typeof value === "string" ? ' t="str"' : ""}><f>${text}</f><v>${value}</v></c>`;
const hidden = (xml) => xml.replace("<row", '<row hidden="1"');
const legacy = (text) => Buffer.from(text, "latin1");

test("a header may leave columns unnamed, and may stand under titles", async () => {
  for (const above of ["", "Stock\n", "Stock,,\nMay,,\n", "By,me\n\n"])
    expect(await labels(`${above}Tool,Bin,\nAwl,2,bent\nSaw,3,new\nAxe,3,old`, BY_NUMBER), above).toEqual([
      "Awl/2",
      "Saw/3",
      "Axe/3",
    ]);
});

test("no row that may be a label is dropped for standing above a field's name", async () => {
  for (const [file, options] of [
    ["Bills\nCards\nText\nTax", TEXT],
    ["Bills\nText\nTax", TEXT],
    ["Bills\n\nText\n\nTax", TEXT],
    ["Bills\nText,old\nTax\nCards", TEXT],
    ["A1,Awl\nid,title\nZ1,Saw", {}],
    ["No,Word\n1,Name\n2,Title\n3,Date", BY_NUMBER],
    ["Awl\nSaw,2\nAxe,3", BY_NUMBER],
  ])
    expect(await labels(file, options), file).toMatch(/what is above it may be labels.*header_row/);
  expect(await labels("Bills\nCards\nText\nTax", LIST)).toHaveLength(4);
  expect(await labels("Item,,Stock\nid,title,bin\n1,Awl,2")).toEqual(["1/Awl"]);
  expect(await labels("Folders\n\nText\nTax\nText", TEXT)).toEqual(["Tax", "Text"]);
});

test("a list of one column keeps its commas", async () => {
  for (const lines of [
    ["0,5 l", "1,5 l", "2 l"],
    ["0,5 l", "1,5 l"],
    ["Roe, Al", "Poe, Ed"],
    ["a,b", "c", "d"],
  ])
    expect(await labels(lines.join("\n"), LIST)).toEqual(lines);
  expect(await labels("Who\nRoe, Al\nPoe, Ed", { ...TEXT, mapping: { text: 1 } })).toEqual([
    "Roe, Al",
    "Poe, Ed",
  ]);
  expect(await labels("1,5\n2,5", LIST)).toMatch(/may separate columns or be part of the text/);
  expect(await labels("Roe, Al\nPoe, Ed", { header_row: 0 })).toEqual(["Roe/Al", "Poe/Ed"]);
  expect(await labels("Awl,2\nSaw,3", LIST)).toEqual(["Awl", "Saw"]);
  expect(await labels("0,5 l\n2 l", { ...LIST, separator: "comma" })).toEqual(["0", "2 l"]);
});

test("what guards leading zeros does not print, and a rounded number is refused", async () => {
  for (const guarded of ['="007"', '"=""007"""', "'007", '"\t007"', "\t007", "\u200b007"])
    expect(await labels(`id,title\n${guarded},x`), guarded).toEqual(["007/x"]);
  const kept = ["'90s", "'t Hoekje", "=1+1", "1E5", "2.5E+03"];
  expect(await labels(["text", ...kept].join("\n"), TEXT)).toEqual(kept);
  for (const rounded of ["5.90123E+12", "5,90123E+12", "1E+15"])
    expect(await labels(`id;title\n${rounded};x`)).toMatch(/Row 2, column id: A spreadsheet has rounded/);
  expect(await labels('id,title,ean\n="1E+15",x,1E+15')).toEqual(["1E+15/x"]);
});

test("the locale picks the code page of a file that is not Unicode", async () => {
  for (const [locale, bytes, text] of [
    ["cs-CZ", "Kl\xed\xe8", "Klíč"],
    ["ru", "\xcf\xe8\xeb\xe0", "Пила"],
    ["sr-Latn", "\xe8aj", "čaj"],
    ["tr", "\xfei\xfee", "şişe"],
    ["ja", "\x92\x49", "棚"],
    ["pt-BR", "\x93IRM\xc3\x94", "“IRMÃ”"],
    [undefined, "\x93MA\xc7\xc3\x94\x85", "“MAÇÃ”…"],
  ])
    expect(await labels(legacy(`text\n${bytes}`), { ...TEXT, locale })).toEqual([text]);
  expect(await labels("text\nCrème", { ...TEXT, locale: "cs" })).toEqual(["Crème"]);
  expect(await labels(legacy("text\nCr\xe8me"), { ...TEXT, locale: "cs", encoding: "windows-1252" })).toEqual(
    ["Crème"],
  );
  expect(await labels(legacy("text\nSk\xf8\xed\xf2"), TEXT)).toMatch(/neither UTF-8 nor Windows-1252/);
});

test("a workbook prints the sheet it was saved on, and the others count against no limit", async () => {
  const settings = (tab) => `<bookViews><workbookView activeTab="${tab}"/></bookViews>`;
  const sheets = {
    Log: row("x").repeat(11_000),
    Wide: '<row><c r="XFD1"><v>1</v></c></row>',
    May: HEADER + row("old", "x"),
    June: HEADER + row("new", "y"),
  };
  expect(await labels(workbook(sheets, { settings: settings(3) }))).toEqual(["new/y"]);
  expect(await labels(workbook(sheets, { settings: settings(3) }), { sheet: "May" })).toEqual(["old/x"]);
  expect(await labels(workbook(sheets, { settings: settings(0) }))).toEqual(["old/x"]);
});

test("rows are chosen before they are counted", async () => {
  const lines = Array.from({ length: 12_000 }, (_, at) => [String(at + 2), "x"]);
  const all = [["id", "title"], ...lines];
  for (const file of [all.join("\n"), workbook({ A: all.map((cells) => row(...cells)).join("") })]) {
    expect(await labels(file, { rows: "3,12000-" })).toEqual(["3/x", "12000/x", "12001/x"]);
    expect(await labels(file)).toMatch(/over 10,000 rows/);
  }
});

test("a table's totals are no label, and a sum under plain cells is asked about", async () => {
  const sheets = (sum) => ({
    A: HEADER + row("1", "Awl") + row("2", "Saw") + row("Yhteensä", formula(sum, 5)),
  });
  const file = workbook(sheets("SUBTOTAL(109,[title])"), {
    table: '<table ref="A1:B4" totalsRowCount="1"/>',
  });
  for (const rows of [undefined, "2-", "2-99"])
    expect(await labels(file, { rows })).toEqual(["1/Awl", "2/Saw"]);
  expect(await labels(file, { rows: "2-4" })).toHaveLength(3);
  expect(await labels(workbook(sheets("SUM(B2:B3)")))).toMatch(/Row 4 looks like a total/);
});

test("a hidden column prints only where it is chosen", async () => {
  const before = '<cols><col min="1" max="1" hidden="1"/></cols>';
  const file = (...rows) => workbook({ A: rows.join("") }, { before });
  const data = row("key", "1", "Awl");
  expect(await labels(file(data), { header_row: 0 })).toEqual(["1/Awl"]);
  expect(await labels(file(data), { header_row: 0, ...BY_NUMBER })).toEqual(["key/1"]);
  expect(await labels(file(row("id", "id", "title"), data))).toEqual(["1/Awl"]);
  expect(await labels(file(row("id", "no", "title"), data))).toMatch(/Column A, id, is hidden/);
});

test("formulas and check boxes that are filled down are no rows, but a series is", async () => {
  const file = (...rows) => workbook({ A: HEADER + rows.join("") });
  for (const cell of [formula("LEN(A3)", 0), '<c t="b"><v>0</v></c>', '<c t="e"><f>X</f><v>#N/A</v></c>'])
    expect(await labels(file(row("1", "Awl", cell), row("", "", cell).repeat(3)))).toEqual(["1/Awl"]);
  const box = (value) => `<c t="b"><v>${value}</v></c>`;
  expect(await labels(file(row("1", "Awl", box(1)), row("", "", box(0)), row("", "", box(1))))).toEqual([
    "1/Awl",
  ]);
  const bin = formula("X", "Bin ");
  expect(await labels(file(row("1", formula("X", "Bin 1")), row("", bin).repeat(11_000)))).toEqual([
    "1/Bin 1",
  ]);
  const mirror = (id, title) => row(formula("B!A1", id), formula("B!B1", title));
  expect(await labels(file(mirror(1, "Awl"), mirror(0, 0)))).toEqual(["1/Awl"]);
  const next = (number) => formula("A2+1", number);
  expect(await labels(file(row("1", "Awl"), row(next(2)), row(next(3))))).toEqual(["1/Awl", "2/", "3/"]);
  const numbered = file(row(next(1), "Awl"), row(next(2)), row(next(3)));
  expect(await labels(numbered)).toEqual(["1/Awl"]);
  expect(await labels(numbered, { fields: ["id"] })).toMatch(/only formulas.* 2-2 without them, or 2-4 with/);
  expect(await labels(numbered, { fields: ["id"], rows: "2-4" })).toEqual(["1", "2", "3"]);
});

test("a formula that was never calculated is refused, and a real 0 prints", async () => {
  const settings = '<calcPr fullCalcOnLoad="1"/>';
  const zero = HEADER + row("1", formula("X", 0));
  expect(await labels(workbook({ A: zero }, { settings }))).toMatch(
    /Row 2, column title: Its formula has no saved/,
  );
  expect(await labels(workbook({ A: zero }))).toEqual(["1/0"]);
  expect(await labels(workbook({ A: zero + row("2", formula("X", 4)) }, { settings }))).toEqual([
    "1/0",
    "2/4",
  ]);
});

test("text prints in its format, and a merged cell as it shows", async () => {
  const styled = (style) => inline("7").replace("<c", `<c s="${style}"`);
  const formats = ['"Bin "@', ";;;", "0.00", '0;0;0;@"!"'];
  const rows = [1, 2, 3, 4].map((style) => row("x", styled(style))).join("");
  expect(await labels(workbook({ A: HEADER + rows }, { formats }))).toEqual(["x/Bin 7", "x/", "x/7", "x/7!"]);
  const merged = (ref, rows) =>
    workbook({ A: rows }, { afterRows: `<mergeCells><mergeCell ref="${ref}"/></mergeCells>` });
  expect(
    await labels(merged("B2:B4", HEADER + hidden(row("1", "Top")) + row("2") + row("3", "under"))),
  ).toEqual(["2/Top", "3/Top"]);
  expect(await labels(merged("A2:B2", HEADER + row("1", "under")))).toEqual(["1/"]);
  const far = merged("B50:B60", HEADER + row("a").repeat(48) + row("b", "Top") + row("c").repeat(10));
  expect(await labels(far, { rows: "55" })).toEqual(["c/Top"]);
});

test("XLS reads like XLSX", async () => {
  const number = (v, z) => ({ t: "n", v, z });
  const sheets = {
    May: [
      ["id", "title"],
      ["old", "x"],
    ],
    June: [
      ["id", "title"],
      [number(7, "000"), "Клещи"],
      [4006381333931, number(47514, "m/d/yy")],
      [2.5, true],
    ],
  };
  expect(await labels(oldWorkbook(sheets, { active: 1 }), { locale: "de" })).toEqual([
    "007/Клещи",
    "4006381333931/31.01.2030",
    "2,5/TRUE",
  ]);
  const more = {
    "!cols": [{ hidden: true, width: 9 }],
    "!merges": [{ s: { r: 0, c: 2 }, e: { r: 1, c: 2 } }],
  };
  const file = oldWorkbook(
    {
      A: [
        ["key", "1", "Top"],
        ["key", "2"],
      ],
    },
    { more },
  );
  expect(await labels(file, { header_row: 0 })).toEqual(["1/Top", "2/Top"]);
  expect(await labels(oldWorkbook({ A: [["text"], ["gone"], ["Awl"]] }, { hiddenRow: 2 }), TEXT)).toEqual([
    "Awl",
  ]);
  expect(
    await labels(
      oldWorkbook({
        A: [
          ["id", "title"],
          ["1", { t: "e", v: 0x2a }],
        ],
      }),
    ),
  ).toMatch(/error #N\/A/);
});

test("ODS reads like XLSX", async () => {
  const number = (value, shown, more = "") =>
    odsCell(shown, `office:value-type="float" office:value="${value}" ${more}`);
  const header = odsRow(["id", "title"]);
  const June = [
    header,
    odsRow([
      number(7, "007"),
      odsCell("Top & tail", 'office:value-type="string" table:number-rows-spanned="2"'),
    ]),
    odsRow([number(4006381333931, "4.00638E+12"), "<table:covered-table-cell/>"]),
    odsRow(["gone", "x"], 'table:visibility="filter" table:number-rows-repeated="2"'),
    odsRow([number(2.5, "2,50 €"), "Säge"], 'table:number-rows-repeated="2"'),
    odsRow(["<table:table-cell/>", number(0, "0", 'table:formula="of:=LEN([.A8])"')]),
    odsRow(
      ['<table:table-cell table:number-columns-repeated="1024"/>'],
      'table:number-rows-repeated="1048000"',
    ),
  ].join("");
  const old = header + odsRow(["old", "x"]);
  expect(await labels(openWorkbook({ May: old, June }, "June"))).toEqual([
    "007/Top & tail",
    "4006381333931/Top & tail",
    "2,50 €/Säge",
    "2,50 €/Säge",
  ]);
  const A = `<table:table-column table:visibility="collapse"/>${odsRow(["key", "1", "Awl"])}`;
  expect(await labels(openWorkbook({ ".Old": old, A }), { header_row: 0 })).toEqual(["1/Awl"]);
});

test("a sheet that the decoder sends in several answers is read to its end", async () => {
  const long = odsRow(["x".repeat(1000)], 'table:number-rows-repeated="11000"');
  const file = openWorkbook({ A: odsRow(["text"]) + long + odsRow(["last"]) });
  expect(await labels(file, { ...TEXT, rows: "11002" })).toEqual(["last"]);
});

test("a small ODS file that repeats a cell without end is stopped", async () => {
  const cell = odsCell("x", 'office:value-type="string" table:number-columns-repeated="16000"');
  const file = openWorkbook({ A: odsRow([cell], 'table:number-rows-repeated="1000000"') });
  const limits = { ...DECODER_LIMITS, seconds: 3, megabytes: 200 };
  await expect(askDecoder(file, { ask: "sheet_list" }, sheetList, limits)).rejects.toThrow(/takes more than/);
});
