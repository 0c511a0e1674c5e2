import { createRequire } from "node:module";
import fc from "fast-check";
import { expect, test } from "vitest";
import { blankBitmap, paste } from "@/bitmap/bitmap";
import { bitmapOf, inkBounds, sameBitmap } from "#test/bitmaps";
import { desk } from "#test/desk";
import { feed, jobFor, mottled, seeds } from "#test/labels";
import { watched } from "#test/simulated/room";
import { findMedium, findModel } from "../families";
import { encodeLabel, packed } from "./encode";

// An import would send its 9 MB through Vite.
const { ready } = createRequire(import.meta.url)("zpl-renderer-js");

const SMALL = "custom-40x30";
const zplOf = (label, job, index = 0) => Buffer.concat(encodeLabel(label, job, index).pieces).toString();
const smallZpl = (more, index?) =>
  zplOf(mottled(findMedium("ZPL-203", SMALL), 1), jobFor("ZPL-203", SMALL, more), index);

/** Whether zpl-renderer-js draws this picture in the middle of the format, and nothing else. */
async function rendersAs(zpl, picture) {
  const [width, length] = /\^PW(\d+)\^LL(\d+)/.exec(zpl).slice(1).map(Number);
  // Its canvas is given in millimetres, of which these many are just enough dots.
  const png = await (await ready).api.zplToBase64Async(zpl, (width - 0.5) / 8, (length - 0.5) / 8, 8);
  const expected = blankBitmap(width, length);
  paste(expected, picture, (width - picture.width) >> 1, (length - picture.height) >> 1);
  return sameBitmap(await bitmapOf(Buffer.from(png, "base64")), expected);
}

test.for([
  ["ZPL-203", "custom-102x152"],
  ["ZPL-300", "custom-57x32"],
])("what a %s is sent for %s is the preview, drawn by another program", async ([model, medium]) => {
  const { admin, emulator } = await desk("tcp", { model, medium });
  const [sent, receive] = [[], emulator.receive.bind(emulator)];
  emulator.receive = (bytes) => (sent.push(bytes), receive(bytes));
  const data = { primary_id: "^XZ~JA^XA", title: "^FDsecret^FS", qr_payload: "! U1 do" };
  const request = { template_id: "qr_two_lines", data };
  await admin.until((await admin.ok("POST", "/api/print", request)).job_id, { state: "done" });

  const stream = Buffer.concat(sent).toString("latin1");
  const preview = await bitmapOf(await admin.ok("POST", "/api/render/preview", request));
  expect(inkBounds(preview)).not.toBeNull();
  expect(await rendersAs(/\^XA.*\^XZ/.exec(stream)[0], preview)).toBe(true);
  // No text of the user's is in it: only questions, and one format of numbers and pictures.
  expect(
    stream
      .replace(/~HS|~HI|! U1 getvar "odometer.total_label_count"\r\n/g, "")
      .replace(/\^FO0,\d+\^GFA,[\dA-Yg-z,:]+\^FS/g, ""),
  ).toMatch(/^\^XA\^PW\d+\^LL\d+\^LH0,0\^LS0\^PON\^PMN\^LRN\^MCY\^JZY\^PQ1\^XZ$/);
});

test("a large picture goes in bands within the limit of ^GF, which join up", async () => {
  const label = mottled(findMedium("ZPL-300", "custom-118x120"), 7);
  const zpl = zplOf(label, jobFor("ZPL-300", "custom-118x120"));
  const bands = [...zpl.matchAll(/\^GFA,(\d+),\1,156,/g)].map(([, bytes]) => Number(bytes));
  expect(bands).toEqual([99_996, 99_996, 21_060]);
  expect(await rendersAs(zpl, label.bitmap)).toBe(true);
});

test("rows are packed as Zebra's manual says", () => {
  const rows = (...hex) => hex.map((row) => Buffer.from(row, "hex"));
  expect(packed(rows("FF00", "8000", "8000", "F000"))).toBe("FF,80,:F0,");
  expect(packed(rows("6".repeat(7) + "B".repeat(40) + "1", "0".repeat(48)))).toBe("M6hB1,");
});

test("any picture on any size comes out of the emulator as it went in, however the bytes are split", async () => {
  const size = fc.tuple(fc.integer({ min: 100, max: 1180 }), fc.integer({ min: 60, max: 300 }));
  const model = fc.constantFrom("ZPL-203", "ZPL-300");
  await fc.assert(
    fc.asyncProperty(
      model,
      size,
      seeds,
      fc.integer({ min: 7, max: 5000 }),
      async (model, size, seed, piece) => {
        const medium = `custom-${size[0] / 10}x${size[1] / 10}`;
        const [label, printer] = [mottled(findMedium(model, medium), seed), watched({ model, medium })];
        await feed(printer.emulator, Buffer.from(zplOf(label, jobFor(model, medium))), piece);
        await expect.poll(() => printer.pages, { interval: 1 }).toHaveLength(1);
        expect(sameBitmap(printer.pictures()[0], label.bitmap)).toBe(true);
      },
    ),
    { numRuns: 25 },
  );
});

test.for([
  [undefined, []],
  [{ darkness: 0 }, ["~SD00", "^MD0"]],
  [{ speed: 4 }, ["^PR4"]],
  [{ ribbon: true }, ["^MTT"]],
  [{ ribbon: false }, ["^MTD"]],
  [{ cutter: true }, ["^MMC"]],
  [{ cutter: false }, ["^MMT"]],
  [{ tearOff: -1 }, ["~TA-008"]],
  [{ tearOff: findModel("ZPL-203").tunable.tearOff.max }, ["~TA120"]],
])("the settings %j send %j and no other", ([tuning, commands]) => {
  expect(smallZpl({ tuning }).match(/(~[A-Z]{2}|\^(M[DMNT]|PR|LT|JU))[^~^]*/g) ?? []).toEqual(commands);
});

test.for([
  [{}, "CCCCC"],
  [{ every: 2 }, "TCTCC"],
  [{ autoCut: false }, "TTTTC"],
  [{ chain: true }, "CCCCT"],
])("with a cutter, %j cuts five labels as %s", ([cut, modes]) => {
  const modeOf = (index) => /\^MM(.)/.exec(smallZpl({ tuning: { cutter: true }, cut, count: 5 }, index))[1];
  expect([0, 1, 2, 3, 4].map(modeOf).join("")).toBe(modes);
});

test("a nudge moves the picture, and stops where ink would leave the label", async () => {
  const label = mottled(findMedium("ZPL-203", SMALL), 1);
  const zpl = zplOf(label, jobFor("ZPL-203", SMALL, { nudge: { across: 1, along: -10 } }));
  const png = await (await ready).api.zplToBase64Async(zpl, 40, 30, 8);
  const { width, height } = label.bitmap;
  const box = { left: 12 + 8, right: 12 + 8 + width - 1, top: 0, bottom: height - 1 };
  expect(inkBounds(await bitmapOf(Buffer.from(png, "base64")))).toEqual(box);
});

test("a picture of another size is refused", () => {
  expect(() => zplOf(mottled(findMedium("ZPL-300", SMALL), 1), jobFor("ZPL-203", SMALL))).toThrow(/not fit/);
});
