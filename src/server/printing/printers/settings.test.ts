import { expect, test } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { desk } from "#test/desk";
import { mirrored } from "@/bitmap/bitmap";
import { MediaType } from "@/printer/brother/protocol";

const REQUEST = { template_id: "text", data: { text: "Basil" } };
const fieldOf = ({ status, body }) => [status, body.error_detail?.field];

async function adjustedDesk(settings, options?) {
  const t = await desk("snmp", { takesNudge: true, ...options });
  await t.admin.ok("PATCH", "/api/printers/desk", { settings });
  const print = async (options?) =>
    t.admin.until((await t.admin.ok("POST", "/api/print", { ...REQUEST, options })).job_id, {
      state: "done",
    });
  return { ...t, print };
}

test("a setting that is left out stays, and a bad one is refused", async () => {
  const { admin } = await adjustedDesk({ nudge_across_mm: -0.5 });
  expect((await admin.ok("PATCH", "/api/printers/desk", { settings: { mirror: true } })).settings).toEqual({
    ...{ nudge_across_mm: -0.5, nudge_along_mm: 0 },
    ...{ cut_every: 1, mirror: true, keep_awake: true },
    ...{ darkness: null, speed: null, ribbon: null, cutter: null, tear_off_mm: null },
  });
  const refused = await admin.patch("/api/printers/desk", { settings: { nudge_along_mm: 11 } });
  expect(fieldOf(refused)).toEqual([422, "settings.nudge_along_mm"]);
});

test("a mirroring printer prints what its preview shows, unless the job says otherwise", async () => {
  const { admin, print, pictures } = await adjustedDesk({ mirror: true });
  const { id } = await print();
  await print({ mirror: false });
  const [turned, plain] = pictures();
  expect([sameBitmap(turned, mirrored(plain)), sameBitmap(turned, plain)]).toEqual([true, false]);
  expect(sameBitmap(await bitmapOf(await admin.ok("POST", "/api/render/preview", REQUEST)), turned)).toBe(
    true,
  );
  await admin.ok("PATCH", "/api/printers/desk", { settings: { mirror: false } });
  expect(sameBitmap(await bitmapOf(await admin.ok("GET", `/api/jobs/${id}/image`)), turned)).toBe(true);
});

test("a printer's nudge moves its labels, and a job's replaces it", async () => {
  const { print, pictures } = await adjustedDesk({ nudge_across_mm: 0.5, nudge_along_mm: 1 });
  await print();
  await print({ nudge_across_mm: 0, nudge_along_mm: 0 });
  const [moved, plain] = pictures().map(({ dots }) => dots.indexOf(1));
  expect(moved - plain).toBe(12 * 696 + 6);
});

test("cuts every n labels by the setting or the option, on a model that can", async () => {
  const { admin, print, pages, addPrinter } = await adjustedDesk({ cut_every: 5 });
  await print();
  await print({ cut_every: 2 });
  expect(pages.map(({ cutEvery }) => cutEvery)).toEqual([5, 2]);

  await addPrinter("old", { model: "QL-550" });
  expect(fieldOf(await admin.print("a", { printer: "old", options: { cut_every: 2 } }))).toEqual([
    422,
    "options.cut_every",
  ]);
  expect(fieldOf(await admin.patch("/api/printers/old", { settings: { cut_every: 2 } }))).toEqual([
    422,
    "settings.cut_every",
  ]);
});

test.each([true, false])("feeding is a job of one blank label, with cut: %s", async (cut) => {
  const { admin, pages } = await adjustedDesk({ cut_every: 5 }, { model: "PT-P750W", medium: "tze-12" });
  const { job_id } = await admin.ok("POST", "/api/printers/desk/feed", cut ? undefined : { cut });
  await admin.until(job_id, { state: "done", title: "Feed" });
  expect(pages).toMatchObject([{ autoCut: cut, cutAtEnd: cut, cutEvery: 1, raster: { lines: 31 } }]);
  expect(pages[0].raster.black.some(Boolean)).toBe(false);
});

test("a printer that is not kept awake is asked only for a job or a refresh", async () => {
  const { admin, print, link, clock, refresh } = await adjustedDesk({ keep_awake: false });
  async function requestsInAMinute() {
    await clock.wait(5000);
    const before = link.snmpRequests;
    await clock.wait(60_000);
    return link.snmpRequests - before;
  }
  expect(await print()).toMatchObject({ confirmed: true });
  expect(await requestsInAMinute()).toBe(0);
  link.emulator.load("29");
  expect(await refresh()).toMatchObject({ media: "29" });
  link.emulator.load("62");
  expect(await print()).toMatchObject({ media: "62" });
  await admin.ok("PATCH", "/api/printers/desk", { settings: { keep_awake: true } });
  expect(await requestsInAMinute()).toBeGreaterThan(0);
});

test("high resolution is refused on the black/red roll", async () => {
  const { admin } = await desk("snmp", { medium: "62red" });
  for (const media of [undefined, "62"])
    expect(fieldOf(await admin.print("a", { media, options: { high_resolution: true } }))).toEqual([
      422,
      "options.high_resolution",
    ]);
});

test("high resolution is refused on tape that is not laminated, and left out if such tape comes later", async () => {
  const { admin, emulator, refresh, pages } = await desk("snmp", { model: "PT-P750W", medium: "tze-12" });
  const print = () => admin.print("a", { options: { high_resolution: true } });
  await admin.ok("POST", "/api/printers/desk/pause");
  const { job_id } = (await print()).body;
  emulator.condition.mediaType = MediaType.nonLaminated;
  expect(await refresh()).toMatchObject({ high_resolution: false });
  expect(fieldOf(await print())).toEqual([422, "options.high_resolution"]);
  await admin.ok("POST", "/api/printers/desk/resume");
  await admin.until(job_id, { state: "done" });
  expect(pages).toMatchObject([{ highResolution: false }]);
});
