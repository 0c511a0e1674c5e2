import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { inkBounds, scan } from "#test/bitmaps";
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

const PT = 25.4 / 72;
const near = (x, y, width, height, unit = PT) =>
  Object.fromEntries(
    Object.entries({ x_mm: x, y_mm: y, width_mm: width, height_mm: height }).map(([name, value]) => [
      name,
      expect.closeTo(value * unit, 1),
    ]),
  );
const defaults = ({ fields }) => Object.fromEntries(fields.map((one) => [one.name, one.default]));
const URL = "https://inventory.example.com/hardware/0012345";

describe("the roll", () => {
  const text = lbxText("A", [8, 8, 12, 12]);
  const paper = (width, height, printerName, more = {}) =>
    lbx(text, { paper: { width, height, printerName, ...more } });
  test.each([
    ["tze-12", lbx(text, { paper: PAPERS.tape12 })],
    ["62", lbx(text, { paper: PAPERS.roll62 })],
    ["62red", lbx(lbxText("A", undefined, { colour: "#FF0000" }), { paper: PAPERS.roll62 })],
    ["29x90", lbx(text)],
    ["38x90", paper("107.8pt", "254.6pt", "Brother QL-720NW", { format: "" })],
    ["29", paper("82.1pt", "254.6pt", "Brother QL-700", { format: 258 })],
    ["12", paper("34pt", "200pt", "Brother QL-700", { format: 257 })],
    ["d58", paper("165pt", "165pt", "Brother QL-700", { format: 364 })],
    ["dymo-99012", dymoLabel(dymoText("A"), { PaperName: "99012 Large Address", size: null })],
    ["dymo-30336", dymoLabel(dymoText("A"), { PaperName: "Mine", size: [1440, 3060] }), /dymo-(30336|11352)/],
    ["dymo-30252", dymoConnect(connectText([["A"]], [0.3, 0.1, 1, 0.5]))],
    ["dymo-99010", dymoConnect(connectText([["A"]], [0.3, 0.1, 1, 0.5]), { LabelName: "Addresss0722370" })],
    ["d1-19", dymoTape([dymoText("A")], "19mm")],
  ])("%s is recognised", async (media, file, alike?) => {
    const made = await converted(file);
    expect(made.media).toMatch(alike ?? new RegExp(`^${media}$`));
    expect(made.said).not.toContain("No known roll");
  });

  test("an unknown size gets the nearest roll, and says so", async () => {
    expect((await converted(paper("220pt", "400pt", "Brother TD-4000"))).said).toContain(
      "No known roll has the design's size, 78 × 141 mm",
    );
  });

  test("a design for a wider head is reduced only for a printer that needs it", async () => {
    const file = lbx(lbxText("Wide", [6, 2, 200, 64], { size: 40 }), {
      paper: PAPERS.tape24,
      area: [6, 2, 270, 64],
    });
    expect((await converted(file, ["PT-P900"])).definition.elements[0]).toMatchObject({
      ...near(6, 2, 200, 64),
      size_pt: 40,
    });
    const both = await converted(file, ["PT-P900", "PT-P750W"]);
    expect(both.said).toContain("reduced to 80%");
    expect(both.definition.elements[0].size_pt).toBe(32);
  });
});

describe("objects keep their place, size and turn", () => {
  test("in a .lbx", async () => {
    const rect = lbxObject(
      "draw:rect",
      [150, 10, 40, 30],
      { pen: "INSIDEFRAME" },
      tag("draw:rectStyle", { shape: "ROUNDRECTANGLE", roundnessX: "6pt" }),
    );
    const { definition, warnings } = await converted(
      lbx([
        lbxText("Up", [200, 10, 20, 60], { angle: 270, weight: 700, align: "RIGHT", font: "Inter" }),
        lbxLine([20, 49.5, 100, 1], "20pt,50pt 120pt,50pt"),
        rect,
      ]),
    );
    expect(definition).toMatchObject({
      direction: "along",
      elements: [
        {
          type: "text",
          ...near(200, 10, 20, 60),
          text: "Up",
          rotation: 270,
          weight: "bold",
          align: "right",
          size_pt: 12,
        },
        { type: "line", ...near(20, 49.5, 100, 1) },
        { type: "box", ...near(150, 10, 40, 30), filled: false, radius_mm: 2.12 },
      ],
    });
    expect(warnings).toEqual([]);
  });

  test("in a .label and a .dymo", async () => {
    const line = dymoObject("ShapeObject", [400, 1000, 2000, 100], {
      ShapeType: "HorizontalLine",
      LineWidth: 20,
    });
    expect(
      (await converted(dymoLabel([dymoText("A", [4000, 150, 500, 1200], { Rotation: "Rotation90" }), line])))
        .definition.elements,
    ).toMatchObject([
      { ...near(4000, 150, 500, 1200, PT / 20), rotation: 90, size_pt: 14, weight: "bold" },
      { type: "line", ...near(400, 1040, 2000, 20, PT / 20) },
    ]);
    const [text] = (await converted(dymoConnect(connectText([["A"]], [0.5, 0.2, 2, 0.5])))).definition
      .elements;
    expect(text).toMatchObject({ ...near(0.5, 0.2, 2, 0.5, 25.4), size_pt: 11 });
  });

  test("a table has its cells' texts, and no rule through joined cells", async () => {
    const cell = (addressX, addressY, spanX, inner = "") =>
      tag("table:cell", { addressX, addressY, spanX, spanY: 1 }, inner);
    const grid = tag("table:gridPosition", { x: "0pt 50pt 100pt", y: "0pt 25pt 50pt" });
    const cells = tag(
      "table:cells",
      {},
      cell(1, 1, 2, lbxText("Head", [22, 12, 90, 20])),
      cell(1, 2, 1),
      cell(2, 2, 1),
    );
    const { definition } = await converted(
      lbx(lbxObject("table:table", [20, 10, 101, 51], { pen: "INSIDEFRAME" }, grid, cells)),
    );
    expect(definition.elements).toMatchObject([
      { type: "box", ...near(20, 10, 101, 51) },
      { type: "line", ...near(70, 35.5, 1, 25) },
      { type: "line", ...near(20.5, 35, 100, 1) },
      { type: "text", text: "Head" },
    ]);
  });

  test("a Mac's bitmap, which is all black, shows what its alpha has", async () => {
    const header = Buffer.alloc(54);
    header.write("BM");
    for (const [at, value] of [
      [2, 70],
      [10, 54],
      [14, 40],
      [18, 2],
      [22, 2],
      [26, 0x20_0001],
    ])
      header.writeUInt32LE(value, at);
    const bottomLeft = Buffer.concat([header, Buffer.from(`000000ff${"00".repeat(12)}`, "hex")]);
    const { label } = await converted(
      lbx(lbxImage("Object0.bmp", [20, 10, 96, 48]), { files: { "Object0.bmp": bottomLeft } }),
    );
    const { left, right, top, bottom } = inkBounds(label.bitmap);
    // The box is 400 by 200 dots, and begins 23 from the top.
    expect([right - left, bottom].map((dots) => Math.round(dots / 50))).toEqual([4, 4]);
    expect(top).toBeGreaterThan(70);
  });
});

describe("fields", () => {
  test("named objects and merge fields become fields, and captions stay", async () => {
    const after = tag(
      "database:database",
      { databasePath: "C:\\private\\stock.xlsx" },
      tag("database:dbMergeFieldStyle", { name: "m1", fieldName: "Mfr." }),
    );
    const inner = lbxText("Acme", undefined, { merge: "m1" });
    const texts = [
      ["Owner:", { name: "Text1" }],
      ["Ada", { name: "owner" }],
      ["Bo", { name: "owner" }],
      ["By \u007f!", { inner }],
      ["{{as is}}", {}],
    ];
    const { definition } = await converted(
      lbx(
        texts.map(([text, more], at) => lbxText(text, [10, 6 + 14 * at, 100, 14], more)),
        { after },
      ),
    );
    expect(definition.elements.map(({ text }) => text.replace("\u2060", ""))).toEqual([
      "Owner:",
      "{{owner}}",
      "{{owner_2}}",
      "By {{Mfr.}}!",
      "{{as is}}",
    ]);
    expect(defaults(definition)).toEqual({ owner: "Ada", owner_2: "Bo", "Mfr.": "Acme" });
    expect(JSON.stringify(definition)).not.toContain("private");
  });

  test("a linked code follows its text, and columns and dates are filled in", async () => {
    const code = dymoObject("BarcodeObject", [340, 800, 4000, 600], {
      Name: "B",
      LinkedObjectName: "Sku",
      Type: "Code128Auto",
      Text: "old",
    });
    const date = dymoObject("DateTimeObject", [3400, 150, 1500, 300], {
      DateTimeFormat: "DayAbbrMonthLongYear",
      PreText: "On ",
    });
    const { definition, draw } = await converted(
      dymoLabel([dymoText("A-1", undefined, { Name: "Sku" }), code, date]),
    );
    expect(await scan((await draw({ Sku: "B-22" })).bitmap)).toEqual(["B-22"]);
    expect(definition.elements[2].text).toBe("On {{@date|D MMM YYYY}}");
    const merged = await converted(
      dymoConnect(
        connectText([[["Name", "Ada"]], [["Zip", "123"], "", ["City", "Ulm"]]], [0.3, 0.1, 3, 0.9]),
      ),
    );
    expect(merged.definition.elements[0].text).toBe("{{Name}}\n{{Zip}} {{City}}");
  });

  test("a design of empty objects prints examples, and one with nothing is refused", async () => {
    expect(
      defaults((await converted(dymoLabel(dymoText("", undefined, { Name: "Guest" })))).definition),
    ).toEqual({ Guest: "Guest" });
    await expect(converted(lbx([]))).rejects.toThrow("nothing that can be printed");
  });

  test("a longer value lengthens a label of automatic length", async () => {
    const { draw, label } = await converted(
      lbx(lbxText("Salt", [5.6, 3, 40, 27], { name: "Text1", control: "AUTOLEN", size: 20 }), {
        paper: PAPERS.tape12,
      }),
    );
    expect(label.bitmap.width).toBe(100);
    expect((await draw({ Text1: "Smoked paprika" })).bitmap.width).toBeGreaterThan(300);
  });
});

describe("codes scan", () => {
  const bare = { style: { margin: false } };
  const qr = (box, value = URL) => lbxCode("QRCODE", value, box, bare);
  const frame = lbxObject("draw:rect", [9, 5, 230, 72], { pen: "INSIDEFRAME" });
  test.each([
    [
      "against a text and a frame",
      lbx([frame, qr([10, 6, 70, 70]), lbxText("WWWWWWWWWWW", [80, 6, 150, 70], { size: 24 })]),
      [URL],
    ],
    [
      "under a text and a line",
      lbx([
        qr([20, 10, 60, 60]),
        lbxText("WWWWWWWWWWWWWWWW", [10, 30, 230, 20]),
        lbxLine([9, 20, 200, 1], "9pt,20pt 209pt,20pt"),
      ]),
      [URL],
    ],
    ["on one another", lbx([qr([20, 10, 60, 60], "one"), qr([30, 10, 60, 60], "two")]), ["one", "two"]],
    ["when drawn too small", lbx(qr([20, 10, 8, 8])), [URL]],
    ["across all of 12 mm tape", lbx(qr([6, 5, 23.2, 23.2]), { paper: PAPERS.tape12 }), [URL]],
    ["turned", lbx(lbxCode("CODE128", "A1", [20, 5, 40, 72], { angle: 90 })), ["A1"]],
    [
      "padded with zeros",
      lbx(lbxCode("EAN13", "123", [20, 10, 100, 50], { style: { zeroFill: true, lengths: 12 } })),
      ["0000000001236"],
    ],
    [
      "with a check character",
      lbx(lbxCode("CODE39", "CODE39", [20, 10, 200, 50], { style: { checkDigit: true } })),
      ["CODE39W"],
    ],
    ["of a kind that the hub lacks", lbx(lbxCode("CODABAR", "A123B", [20, 10, 200, 50])), ["A123B"]],
    ["with braces in them", lbx(qr([20, 10, 60, 60], "{{a}}")), ["{{a}}"]],
    [
      "on DYMO's tape",
      dymoTape([dymoText("Cable"), dymoObject("BarcodeObject", [], { Type: "Code128Auto", Text: "C-17" })]),
      ["C-17"],
    ],
    [
      "whose data is a picture of them",
      dymoConnect(
        connectObject(
          "QRCodeObject",
          [2.6, 0.3, 0.7, 0.65],
          {},
          tag("Data", {}, tag("DataString", {}, "iVBORw0KGgoAAAA")),
          tag("WebAddressDataHolder", {}, tag("DataString", {}, URL)),
        ),
      ),
      [URL],
    ],
  ])("%s", async (_, file, values) => {
    const { label, said } = await converted(file);
    expect((await scan(label.bitmap)).map((text) => text.padStart(values[0].length, "0")).sort()).toEqual(
      values,
    );
    expect(said).not.toContain("left out");
  });

  test("on a dark picture, which keeps the rest of its ink", async () => {
    const black = await sharp({ create: { width: 8, height: 8, channels: 3, background: "black" } })
      .png()
      .toBuffer();
    const { label, said } = await converted(
      lbx([lbxImage("a.png", [10, 6, 230, 70]), qr([100, 20, 40, 40])], { files: { "a.png": black } }),
    );
    expect(await scan(label.bitmap)).toEqual([URL]);
    expect(label.bitmap.dots.filter(Boolean).length / label.bitmap.dots.length).toBeGreaterThan(0.7);
    expect(said).toContain("was cleared around");
  });

  test("whatever value a field beside them gets", async () => {
    const { draw } = await converted(
      lbx([lbxText("A", [10, 20, 230, 30], { name: "title" }), qr([170, 12, 55, 55])]),
    );
    expect(await scan((await draw({ title: "W".repeat(25) })).bitmap)).toEqual([URL]);
  });
});

test("each thing that is changed or dropped has a warning", async () => {
  const { warnings } = await converted(
    lbx(
      [
        lbxText("Parked", [20, -60, 50, 20]),
        lbxText("Over\u{10fffd}", [200, 20, 120, 20], { font: "Courier New", colour: "#FF0000" }),
        lbxObject("image:clipart", [20, 10, 20, 20], { name: "Flame" }),
        lbxImage("../../etc/hostname", [50, 10, 20, 20]),
        lbxImage("bad.jpg", [80, 10, 20, 20], { name: "Logo" }),
      ],
      { files: { "bad.jpg": Buffer.from("\xff\xd8\xff", "latin1") } },
    ),
  );
  for (const [code, words] of [
    ["dropped", '"Parked" lies beside'],
    ["dropped", '"Flame"'],
    ["dropped", "is not in the file"],
    ["dropped", '"Logo" was left out'],
    ["dropped", "lost characters"],
    ["moved", "passed the edge"],
    ["font", "DejaVu Sans Mono stands in"],
    ["style", "is black"],
  ])
    expect(warnings).toContainEqual({ code, message: expect.stringContaining(words) });
});
