import { describe, expect, test } from "vitest";
import { blankBitmap, paste } from "@/bitmap/bitmap";
import { findMedium, findModel } from "@/printer/families";
import { dotsIn } from "@/printer/model";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { desk } from "#test/desk";
import { testHub } from "#test/hub";
import { hubWithDoors, patterned, pwgOf } from "#test/ipp";

const LABELS = ["a", "b", "c", "d"];
const DONE = { state: "done", confirmed: true, labels_printed: 4 };
const ZEBRA = { model: "ZPL-203", medium: "custom-40x30" };
const LW_450 = { model: "LW-450", medium: "dymo-11353" };
const LW_550 = { model: "LW-550", medium: "dymo-11353" };
const fieldOf = ({ status, body }) => [status, body.error_detail?.field];

describe.for(["usb", "tcp"])("over %s", (transport) => {
  test.for([ZEBRA, { ...ZEBRA, answersStatus: "always", counter: false }, LW_450, LW_550])(
    "a roll that ends after 2 of 4 labels shows 2, and the next makes it exactly 4: %j",
    async (printer) => {
      const { admin, emulator, batch, out, clock } = await desk(transport, { ...printer, labelMs: 300 });
      emulator.load(printer.medium, 2);
      const id = await batch(LABELS);
      await admin.until(id, { state: "queued", waiting_for: "tape_empty", labels_printed: 2 });
      emulator.load(printer.medium);
      await admin.until(id, DONE);
      await clock.wait(2000);
      expect(await out()).toEqual(LABELS);
    },
  );

  test("a clone that never answers prints, and its job is done and unconfirmed", async () => {
    const { admin, batch, out } = await desk(transport, { ...ZEBRA, mute: true });
    await admin.until(await batch(LABELS), { ...DONE, confirmed: false });
    expect(await out()).toEqual(LABELS);
  });
});

test("a Zebra's job says that it waits for a ribbon, and for the pause button", async () => {
  const { admin, emulator, batch, out, during } = await desk("tcp", { ...ZEBRA, pausesAfterError: true });
  during(2, () => emulator.setRibbon(false));
  const id = await batch(LABELS);
  await admin.until(id, { waiting_for: "ribbon_empty", labels_printed: 1 });
  emulator.setRibbon(true);
  await admin.until(id, { waiting_for: "device_paused" });
  emulator.setPaused(false);
  await admin.until(id, DONE);
  expect(await out()).toEqual(LABELS);
});

test("a 550 tells its roll, and a job says in words that another maker's is refused", async () => {
  const { admin, emulator, batch, out, refresh } = await desk("usb", LW_550);
  emulator.load("dymo-99012", 130);
  expect(await refresh()).toMatchObject({ model: "LW-550", media: "dymo-99012", labels_left: 130 });
  emulator.removeTag();
  const id = await batch(LABELS);
  const waiting = await admin.until(id, { state: "queued", waiting_for: "roll_refused" });
  expect(waiting.error_message).toMatch(/only on genuine DYMO rolls.*NFC tag/);
  emulator.load("dymo-99012");
  await admin.until(id, DONE);
  expect(await out()).toEqual(LABELS);
});

test("a label prints on the same size under another part number, and on no other", async () => {
  const { admin, addPrinter } = await testHub();
  await addPrinter("desk", { model: "LW-450", media: "dymo-99010" });
  const statusFor = async (media) => (await admin.print("a", { printer: "desk", media })).status;
  expect([await statusFor("dymo-30252"), await statusFor("dymo-99012")]).toEqual([202, 409]);
});

test("a network printer of no stated model gets no label, and one that cannot tell its roll has to be told", async () => {
  const { admin, connection, pages, addPrinter } = await desk("tcp", ZEBRA);
  const { host, port } = connection;
  const other = { slug: "other", name: "Other", connection: { type: "tcp", host, port, snmp: { port } } };
  const refusal = async (more) => fieldOf(await admin.post("/api/printers", { ...other, ...more }));
  expect(await refusal({ model: "ZPL-203" })).toEqual([422, "media"]);
  expect(await refusal({ media: "custom-40x30" })).toEqual([422, "model"]);
  await admin.ok("DELETE", "/api/printers/desk");
  await addPrinter("other", { ...other, media: "62" });
  const { job_id } = (await admin.print("a", { printer: "other" })).body;
  await admin.until(job_id, { state: "queued", waiting_for: "media_unknown" });
  expect(pages).toEqual([]);
});

test("settings reach the printer, keep to its model's limits, and do not pass to another make", async () => {
  const { admin, code, socket } = await desk("usb", ZEBRA);
  const change = (body) => admin.patch("/api/printers/desk", body);
  expect(fieldOf(await change({ settings: { darkness: 31 } }))).toEqual([422, "settings.darkness"]);
  expect(fieldOf(await change({ settings: { cut_every: 2 } }))).toEqual([422, "settings.cut_every"]);
  await change({ settings: { darkness: 3, ribbon: false } });
  await admin.until(await code("a"), { state: "done" });
  expect(Buffer.concat(socket.written).toString()).toMatch(/~SD03\^XA.*\^MTD/);

  const dymo = { model: "LW-450", media: "dymo-99012" };
  expect(fieldOf(await change({ ...dymo, settings: { speed: 4 } }))).toEqual([422, "settings.speed"]);
  expect((await change(dymo)).body.settings).toMatchObject({ darkness: null, ribbon: null });
});

test.for([
  ["ZPL-203", "custom-102x152"],
  ["ZPL-300", "custom-33.5x60"],
  ["LW-450", "dymo-99012"],
  ["LW-550", "dymo-11354"],
])("a virtual %s on %s prints the preview, and a page by IPP dot for dot", async ([model, media]) => {
  const t = await hubWithDoors();
  const { backend } = await t.addPrinter("desk", { model, media });
  expect(backend).toBe(findModel(model).make.toLowerCase());
  const request = { printer: "desk", template_id: "text", data: { text: "Basil" } };
  await t.admin.ok("POST", "/api/print", request);
  const preview = await bitmapOf(await t.admin.ok("POST", "/api/render/preview", request));
  expect(sameBitmap((await t.output(1, "desk"))[0].bitmap, preview)).toBe(true);

  // A page as a print dialog makes it: of the size that the printer offers, with a picture within its margins.
  const ipp = t.ipp(t.adminKey, "desk");
  const offered = (await ipp.call("getPrinterAttributes")).got["media-col-default"];
  const [{ dpi }, { printDots, maxLines, direction }] = [findModel(model), findMedium(model, media)];
  const dots = (hundredths) => Math.round(dotsIn(hundredths / 100, dpi));
  const page = blankBitmap(...["x", "y"].map((side) => dots(offered["media-size"][`${side}-dimension`])));
  const picture = patterned(printDots, maxLines);
  paste(page, picture, dots(offered["media-left-margin"]), dots(offered["media-top-margin"]));
  await ipp.print(pwgOf(page, dpi));
  const { bitmap } = (await t.output(1, "desk"))[0];
  const dotAt = (x, y) =>
    bitmap.dots[direction === "across" ? y * printDots + x : (printDots - 1 - x) * maxLines + y];
  expect(picture.dots.every((ink, at) => ink === dotAt(at % printDots, Math.floor(at / printDots)))).toBe(
    true,
  );
});
