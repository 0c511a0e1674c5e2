import { expect, test } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { rig } from "#test/rig";
import { row, workbook } from "#test/workbooks";

async function tableHub() {
  const running = await testHub();
  const { connection, pictures } = rig("snmp");
  await running.addPrinter("office", { connection });
  const send = (path, file, query, client = running.admin) =>
    client.post(`${path}?${new URLSearchParams({ template_id: "text_two_lines", ...query })}`, file);
  const print = (file, query, client) =>
    send("/api/print/table", file, { printer: "office", ...query }, client);
  const dry = async (file, query) => (await print(file, { dry_run: true, ...query })).body;
  return { ...running, pictures, send, print, dry };
}

const ROWS = [
  { primary_id: "00123", title: "Café crème, 5 €" },
  { primary_id: "12345678901234567890", title: "31.01.2030" },
];
const LINES = ["primary_id,title", '00123,"Café crème, 5 €"', "12345678901234567890,31.01.2030"];
const CLEAN = `${LINES.join("\n")}\n`;
const separated = (by) =>
  ["primary_id", "title", ...ROWS.flatMap(Object.values)].reduce(
    (text, cell, at) => text + cell + (at % 2 ? "\r\n" : by),
    "",
  );
const utf16 = (text) => Buffer.from(text, "utf16le");

test("a file as people save it reads the same as a clean one, and a dry run prints nothing", async () => {
  const { dry, admin } = await tableHub();
  const form = new FormData();
  form.set("file", new Blob([CLEAN]), "parts.csv");
  const forms = {
    clean: CLEAN,
    multipart: form,
    "byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16 with tabs": utf16(`\ufeff${separated("\t")}`),
    "UTF-16, big end first": utf16(`\ufeff${CLEAN}`).swap16(),
    "UTF-16 without a mark": utf16(CLEAN),
    "Windows-1252": Buffer.from(CLEAN.replace("€", "\x80"), "latin1"),
    "accents apart": CLEAN.normalize("NFD"),
    semicolons: separated(";"),
    "sep=": `sep=|\r\n${separated("|")}`,
    "sep= after a mark": `\ufeffsep=;\n${separated(";")}`,
    CR: LINES.join("\r"),
    "mixed line ends": `${LINES[0]}\r\n${LINES[1]}\n${LINES[2]}\r`,
    "empty rows": `\n${LINES.join("\n\n,\n  \n")}\n,\n,\n`,
    "a title": `Parts, by shelf\n\n${CLEAN}`,
    "details above": `Title;Stock\nExported;today\n;\n${separated(";")}`,
    "other names and order": ` TITLE ,Shelf,Primary ID\n"Café crème, 5 €",3,00123\n31.01.2030,,12345678901234567890`,
    "the fields' labels": CLEAN.replace(LINES[0], "First line,Second line"),
    "spaces and a last separator": `primary_id, title,\n00123 , "Café crème, 5 €" ,\n${LINES[2]},`,
    "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
    XLSX: workbook({
      Parts:
        row("Parts") +
        row() +
        row("Primary ID", "Title") +
        ROWS.map((one) => row(...Object.values(one))).join(""),
    }),
  };
  for (const [name, file] of Object.entries(forms))
    expect(await dry(file), name).toEqual({ rows: ROWS, label_count: 2 });
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("commas and quotes stay text where they separate nothing", async () => {
  const { dry } = await tableHub();
  const { rows } = await dry('Text\nNuts, small\n5" disk\n"Big" saw\n"Two\r\nlines"', {
    template_id: "text",
  });
  expect(rows.map(({ text }) => text)).toEqual(["Nuts, small", '5" disk', '"Big" saw', "Two\nlines"]);
});

test("a workbook's values print as the spreadsheet shows them", async () => {
  const { dry } = await tableHub();
  const formats = ["00000", 14, "dd\\.mm\\.yyyy", 4, 10, '#,##0.00\\ "€"', 20, 46, 22];
  const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
  const cells = [
    [number(123, 1), "00123"],
    [number(4006381333931), "4006381333931"],
    [number("1.2345678901234501E+19"), "12345678901234500000"],
    [number("0.30000000000000004"), "0.3"],
    [number(1 / 3), "0.333333333"],
    [number(47514, 2), "2030-01-31"],
    [number(47514, 3), "31.01.2030"],
    [number(1234.5, 4), "1,234.50"],
    [number(0.075, 5), "7.50%"],
    [number(3, 6), "3.00 €"],
    [number(0.75, 7), "18:00"],
    [number(1.5, 8), "36:00:00"],
    [number(47514.5, 9), "2030-01-31 12:00"],
    ['<c t="d" s="3"><v>2030-01-31T00:00:00</v></c>', "31.01.2030"],
    ['<c t="s"><v>0</v></c>', "Nuts & bolts"],
    ['<c t="s"><v>1</v></c>', "Rich text\nbelow"],
    ['<c t="str"><f>A2&amp;"x"</f><v>123x</v></c>', "123x"],
    ['<c s="1"><f>1+1</f><v>2</v></c>', "00002"],
    ['<c t="b"><v>1</v></c>', "TRUE"],
  ];
  const strings = [
    "<t>Nuts &amp; bolts</t>",
    '<r><rPr><b/></rPr><t>Rich</t></r><r><t xml:space="preserve"> text_x000D_\nbelow</t></r><rPh><t>aid</t></rPh>',
  ];
  const read = async (list, more, query) => {
    const file = workbook(
      { Sheet1: row("text") + list.map((cell) => row(cell)).join("") },
      { formats, strings, ...more },
    );
    return (await dry(file, { template_id: "text", ...query })).rows.map(({ text }) => text);
  };
  expect(await read(cells.map(([cell]) => cell))).toEqual(cells.map(([, shown]) => shown));
  expect(await read([number(46052, 3), number(1.5, 8), number(7)], { date1904: true })).toEqual([
    "31.01.2030",
    "36:00:00",
    "7",
  ]);
  const local = [number(47514, 2), number(1234.5, 4), number(2.5)];
  expect(await read(local, {}, { locale: "de-DE" })).toEqual(["31.01.2030", "1.234,50", "2,5"]);
  expect(await read(local, {}, { locale: "en-US" })).toEqual(["1/31/2030", "1,234.50", "2.5"]);
});

test("a workbook prints the sheet that matches or is named, with merged cells and without hidden rows", async () => {
  const { dry } = await tableHub();
  const header = row("primary_id", "title");
  const file = workbook(
    {
      ".Old": header + row("old", "old"),
      Cover: row("Title") + row("Stock"),
      Parts: `${header}${row("1", "Shelf")}${row("2", "x").replace("<row", '<row hidden="1"')}${row("3")}`,
      Tools: header + row("9", "Saw"),
    },
    { afterRows: '<mergeCells><mergeCell ref="B2:B4"/></mergeCells>' },
  );
  expect((await dry(file)).rows).toEqual([
    { primary_id: "1", title: "Shelf" },
    { primary_id: "3", title: "Shelf" },
  ]);
  expect((await dry(file, { sheet: "tools" })).rows).toEqual([{ primary_id: "9", title: "Saw" }]);
  expect((await dry(file, { sheet: "Bolts" })).error_message).toMatch(/It has Cover, Parts, Tools/);
});

test("where a file is ambiguous or bad, the message names the cause", async () => {
  const { dry } = await tableHub();
  const sheet = (cell) => workbook({ Sheet1: row("primary_id", "title") + row("1", cell) });
  const cases = [
    ["primary_id,name\n1,x", /no column for title. Its columns are primary_id, name/],
    ["primary_id,Title,TITLE\n1,x,y", /Columns B and C could each be title/],
    ["primary_id,title\n1,Nuts, small", /Row 2 has 3 values, but the header in row 1 has 2/],
    ['primary_id,title\n1,a\n2,"b\n3,c', /Row 3 has a quote that is never closed/],
    ["primary_id,title\n", /no rows/],
    ["\n\n", /empty/],
    [
      Buffer.concat([Buffer.from("primary_id,title\n1,é\n2,"), Buffer.from([0xe9])]),
      /mixes encodings: line 3/,
    ],
    [
      Buffer.from("primary_id,title\n1,\xcf\xe8\xeb\xe0", "latin1"),
      /Line 2 is neither UTF-8 nor Windows-1252/,
    ],
    ["primary_id,title,copies\n1,a,2\n\n2,b,many", /Row 4, column copies: Copies must be/],
    [`primary_id,title\n1,${"x".repeat(4001)}`, /Row 2, column title: It has over 4000/],
    [sheet('<c t="e"><v>#N/A</v></c>'), /Row 2, column title: It shows the error #N\/A/],
    [sheet("<c><f>A1</f><v/></c>"), /Row 2, column title: Its formula has no saved result/],
    [sheet("x").subarray(0, 500), /damaged/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /damaged/],
  ];
  for (const [file, message] of cases)
    expect(await dry(file)).toMatchObject({ status: 422, error_message: expect.stringMatching(message) });
  expect((await dry(cases[7][0], { encoding: "windows-1251" })).rows[0].title).toBe("Пила");
  for (const query of [
    { mapping: "{" },
    { mapping: '{"x":1}' },
    { mapping: '{"title":9}' },
    { encoding: "x" },
    { locale: "_" },
    { header_row: 9 },
  ])
    expect((await dry(CLEAN, query)).error_detail.field).toBe(Object.keys(query)[0]);
});

test("a row of units or a total prints only once it is chosen", async () => {
  const { dry } = await tableHub();
  const file = "primary_id,title,weight\n,,(kg)\n1,Saw,2\n2,Awl,1\nTotal,,3";
  expect((await dry(file)).error_message).toMatch(/Row 2 looks like units.* 3-4 /);
  expect((await dry(file.replace(",,(kg)", ""))).error_message).toMatch(/Row 5 looks like a total/);
  const ids = async (rows) => (await dry(file, { rows })).rows.map(({ primary_id }) => primary_id);
  expect(await ids("3-4")).toEqual(["1", "2"]);
  expect(await ids("3, 5-")).toEqual(["1", "Total"]);
  for (const rows of ["9", "4-3", "x"]) expect((await dry(file, { rows })).error_detail.field).toBe("rows");
});

test("the limits hold, also for a small file that unpacks to a huge one", async () => {
  const { dry } = await tableHub();
  const small = workbook({ Sheet1: row("text") + row("x") });
  /** The same file, with its sheet declared at another size. */
  function declaring(file, size) {
    const copy = Buffer.from(file);
    copy.writeUInt32LE(size, copy.lastIndexOf("PK\x01\x02") + 24);
    return copy;
  }
  const shared = row(...Array(100).fill('<c t="s"><v>0</v></c>'));
  const cases = [
    [`text\n${"x\n".repeat(10_001)}`, /10,000 rows/],
    [workbook({ Sheet1: row("x").repeat(11_000) }), /10,000 rows/],
    [`text,copies\n${"x,100\n".repeat(101)}`, /10100 labels/],
    [`text\n${",".repeat(1_100_000)}`, /over 1 MB/],
    [declaring(small, 2e9), /unpacks to over 100 MB/],
    [declaring(workbook({ Sheet1: row("x").repeat(5000) }), 500), /damaged/],
    [workbook({ Sheet1: row("x".repeat(2e6)) }), /over 1 MB/],
    [
      workbook({ Sheet1: shared.repeat(10) }, { strings: [`<t>${"x".repeat(30_000)}</t>`] }),
      /25 million characters/,
    ],
    [workbook({ Sheet1: '<row><c r="XFD1"><v>1</v></c></row>' }), /500 columns/],
    [workbook({ Sheet1: "<a>".repeat(1000) }), /damaged/],
  ];
  for (const [file, message] of cases)
    expect(await dry(file, { template_id: "text" })).toMatchObject({
      status: 422,
      error_message: expect.stringMatching(message),
    });
});

test("rows print in order with their copies, once for an Idempotency-Key, and can be printed again", async () => {
  const { admin, print, pictures } = await tableHub();
  const file = "No;Product;Qty\n1;Saw;2\n2;Drill;0\n3;File;\n";
  const query = { mapping: '{"primary_id":1,"title":"product"}', copies_column: "Qty" };
  const sender = admin.with({ "Idempotency-Key": "once" });
  const { status, body } = await print(file, query, sender);
  expect(status).toBe(202);
  expect((await print(file, query, sender)).body.job_id).toBe(body.job_id);
  expect((await print(`${file}4;Awl;1`, query, sender)).body.error_code).toBe("idempotency_key_reused");
  await admin.until(body.job_id, { state: "done", labels_printed: 3, title: "1 · Saw" });
  const again = await admin.ok("POST", `/api/jobs/${body.job_id}/retry`);
  await admin.until(again.id, { state: "done" });

  const expected = [
    ["1", "Saw"],
    ["1", "Saw"],
    ["3", "File"],
  ];
  expect(pictures()).toHaveLength(6);
  for (const [at, printed] of pictures().entries()) {
    const [primary_id, title] = expected[at % 3];
    const request = { printer: "office", template_id: "text_two_lines", data: { primary_id, title } };
    expect(sameBitmap(printed, await bitmapOf(await admin.ok("POST", "/api/render/preview", request)))).toBe(
      true,
    );
  }
});

test("one bad row far down keeps all from printing, and is named with its column", async () => {
  const { admin, print } = await tableHub();
  const lines = Array.from({ length: 300 }, (_, at) => `${at},${at === 250 ? "\u{10fffd}" : "Saw"}`);
  expect((await print(`Stock\n\nPrimary ID,Title\n${lines.join("\n")}`)).body).toMatchObject({
    status: 422,
    error_message: expect.stringMatching(/^Row 254, column Title: No font/),
    error_detail: { row: 254, column: "Title", field: "title" },
  });
  expect(await admin.ok("GET", "/api/jobs")).toEqual([]);
});

test("a row that fails while printing is named, and the rest can be printed", async () => {
  const { hub, admin, print, pictures } = await tableHub();
  await admin.post("/api/printers/office/pause");
  const { job_id: jobId } = (await print("text\na\n\nb\nc", { template_id: "text" })).body;
  const { document } = await hub.db.jobContent.findUnique({ where: { jobId } });
  document.rows[1].text = "\u{10fffd}";
  await hub.db.jobContent.update({ where: { jobId }, data: { document } });
  await admin.post("/api/printers/office/resume");
  const failed = await admin.until(jobId, { state: "failed", labels_printed: 1 });
  expect(failed.error_message).toMatch(/^Row 4, column text: No font.* resume at label 3/);
  await admin.ok("POST", `/api/jobs/${jobId}/resume`, { from_label: 3 });
  await admin.until(jobId, { state: "done" });
  expect(pictures()).toHaveLength(2);
});

test("an inspection shows columns, rows and what matched, also of a table without a header", async () => {
  const { send, dry } = await tableHub();
  const file = "Stock\nNo\tTitle\tCopies\n1\tSaw\t2\n";
  expect((await send("/api/tables/inspect", file)).body).toEqual({
    ...{ sheets: [], sheet: null, encoding: "utf-8", header_row: 2 },
    columns: ["No", "Title", "Copies"],
    rows: [{ row: 3, cells: ["1", "Saw", "2"] }],
    mapping: { primary_id: null, title: 2 },
    copies_column: 3,
  });
  expect((await dry("1\tSaw\n2\tAwl", { header_row: 0 })).rows[0]).toEqual({ primary_id: "1", title: "Saw" });
});

test("a field is made of several columns, and one with a default needs none", async () => {
  const { dry, send, admin } = await tableHub();
  const csv = "Guests\n\nFirst,Last,Street,ZIP,City\nAnn,Lee,1 Elm St,01234,Ulm\n,Roe,,5,Ede\n";
  const mapping = JSON.stringify({ name: "{{first}} {{Last}}", address: "{{Street}}\n{{4}} {{City}}" });
  const query = { template_id: "gallery:address", mapping };
  expect((await dry(csv, query)).rows).toEqual([
    { name: "Ann Lee", address: "1 Elm St\n01234 Ulm" },
    { name: "Roe", address: "5 Ede" },
  ]);
  expect((await send("/api/tables/inspect", csv, query)).body.joined.name).toBe("{{1}} {{2}}");
  for (const column of ["Town", "9", "0"]) {
    const refusal = await dry(csv, {
      ...query,
      mapping: JSON.stringify({ name: `{{First}} {{${column}}}` }),
    });
    expect(refusal.error_message).toContain(`no column ${column}`);
  }
  const long = await dry(`First,address\n${"a".repeat(2500)},x`, {
    ...query,
    mapping: '{"name":"{{1}}{{1}}"}',
  });
  expect(long.error_message).toMatch(/Row 2, column First: .* over 4000 characters/);

  const fields = [{ name: "team", default: "Blue" }];
  const definition = { schema_version: 1, layout: "flow", lines: [{ text: "{{first}} {{team}}" }], fields };
  await admin.post("/api/templates", { key: "guest", name: "Guest", definition });
  expect((await dry(csv, { template_id: "guest", header_row: 3, rows: "4" })).rows).toEqual([
    { first: "Ann", team: "Blue" },
  ]);
});
