import { expect, test } from "vitest";
import { Ink } from "@/bitmap/bitmap";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { codeOf, person } from "#test/people";
import { rig } from "#test/rig";

const form = (more) =>
  new URLSearchParams({
    text: "Basil\nand thyme",
    font_family: "DejaVu Sans (Bold)",
    margin_top: "24",
    ...more,
  });

test("a form and a query both print what the preview shows", async () => {
  const [t, { connection, pictures }] = [await testHub(), rig("snmp")];
  await t.addPrinter("ql", { connection, is_default: true });
  const preview = await t.admin.ok("POST", "/api/preview/text", form());
  expect(String(await t.admin.ok("GET", `/api/preview/text?${form({ return_format: "base64" })}`))).toBe(
    preview.toString("base64"),
  );
  for (const answer of [
    await t.admin.ok("POST", "/api/print/text", form({ label_size: "62" })),
    await t.admin.ok("GET", `/api/print/text?${form()}`),
  ]) {
    expect(answer.success).toBe(true);
    await t.admin.until(answer.job_id, { state: "done" });
  }
  const wanted = await bitmapOf(preview);
  expect(pictures().map((one) => sameBitmap(one, wanted))).toEqual([true, true]);
});

test("size, orientation and red are honoured", async () => {
  const { admin } = await testHub();
  const drawn = async (more) => bitmapOf(await admin.ok("POST", "/api/preview/text", form(more)));
  const inked = ({ dots }) => dots.filter(Boolean).length;
  expect(inked(await drawn({ font_size: "80" })) / inked(await drawn({ font_size: "40" }))).toBeCloseTo(4, 0);
  expect([(await drawn()).width, (await drawn({ orientation: "rotated" })).height]).toEqual([696, 696]);
  expect(new Set((await drawn({ label_size: "62red" })).dots)).toEqual(new Set([Ink.none, Ink.red]));
});

test("a label that cannot print is success: false, and a link cannot print with a person's cookie", async () => {
  const t = await testHub();
  for (const more of [{ text: "" }, { label_size: "29" }, { font_size: "big" }]) {
    expect(await t.admin.ok("POST", "/api/print/text", form(more))).toMatchObject({
      success: false,
      error: expect.any(String),
    });
  }
  expect(await codeOf((await person(t, "owner", { role: "admin" })).get(`/api/print/text?${form()}`))).toBe(
    "method_not_allowed",
  );
  expect(await t.admin.ok("GET", "/api/jobs")).toEqual([]);
});

test.for([
  ["12", "width", 106],
  ["29", "width", 306],
  ["38", "width", 413],
  ["50", "width", 554],
  // On a die-cut label, standard text runs along the longer side.
  ["39x90", "height", 413],
  ["39x48", "height", 425],
  ["62x100", "height", 696],
  ["62x29", "width", 696],
])(
  "on %s, the roll's span is the %s of a standard label, and not of a rotated one",
  async ([label_size, side, dots]) => {
    const { admin } = await testHub();
    const drawn = async (more) =>
      bitmapOf(await admin.ok("POST", "/api/preview/text", form({ text: "Basil", label_size, ...more })));
    expect((await drawn())[side]).toBe(dots);
    expect((await drawn({ orientation: "rotated" }))[side === "width" ? "height" : "width"]).toBe(dots);
  },
);

test("with no size given, text runs across the loaded roll too", async () => {
  const t = await testHub();
  await t.admin.ok("POST", "/api/printers", {
    slug: "narrow",
    name: "Narrow",
    connection: { type: "virtual" },
    model: "QL-820NWB",
    media: "29",
  });
  const preview = await t.admin.ok("POST", "/api/preview/text", form({ printer: "narrow" }));
  expect((await bitmapOf(preview)).width).toBe(306);
});
