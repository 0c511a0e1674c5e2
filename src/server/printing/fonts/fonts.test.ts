import { readFileSync } from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { organization, person, share } from "#test/people";
import { printingHub } from "#test/printing-hub";
import * as systemFonts from "@/label/fonts/system-fonts";
import { dependencyFile } from "@/package/files";

beforeEach(() => void vi.spyOn(systemFonts, "systemFace").mockResolvedValue(undefined));

const ttf = (name) => readFileSync(dependencyFile(`dejavu-fonts-ttf/ttf/${name}.ttf`));
/** It has mathematical letters, such as 𝐁, that no bundled font has. */
const MATH = ttf("DejaVuMathTeXGyre");
const family = "DejaVu Math TeX Gyre";
const definition = {
  ...{ schema_version: 1, layout: "free" },
  elements: [{ type: "text", text: "Basil", font: family, x_mm: 4, y_mm: 4, width_mm: 40, height_mm: 10 }],
};

test("an uploaded font fills a gap, and a job that waits still prints after it is deleted", async () => {
  const { hub, admin, pictures } = await printingHub();
  await admin.ok("POST", "/api/printers/office/pause");
  const request = { printer: "office", template_id: "text", data: { text: "𝐁" } };
  const refusal = { status: 422, body: { error_message: expect.stringContaining("U+1D401") } };
  expect(await admin.post("/api/print", request)).toMatchObject(refusal);

  const { id } = await admin.ok("POST", "/api/fonts/upload", MATH);
  const preview = await admin.ok("POST", "/api/render/preview", request);
  const { job_id } = await admin.ok("POST", "/api/print", request);
  await admin.ok("DELETE", `/api/fonts/${id}`);
  expect(await admin.post("/api/print", request)).toMatchObject(refusal);
  await admin.ok("POST", "/api/printers/office/resume");
  await admin.until(job_id, { state: "done" });
  await admin.until((await admin.ok("POST", `/api/jobs/${job_id}/retry`)).id, { state: "done" });

  const wanted = await bitmapOf(preview);
  expect(pictures().map((picture) => sameBitmap(picture, wanted))).toEqual([true, true]);
  // A file that no job needs goes at once.
  await admin.ok("DELETE", `/api/fonts/${(await admin.ok("POST", "/api/fonts/upload", MATH)).id}`);
  expect(await hub.db.font.findMany({ select: { id: true } })).toEqual([{ id }]);
});

test("a template names a font, which then cannot be deleted", async () => {
  const { admin } = await testHub();
  await admin.ok("POST", "/api/templates", { key: "fancy", name: "Fancy", definition });
  const preview = () => admin.post("/api/render/preview", { template_id: "fancy" });
  expect((await preview()).body.error_message).toContain(`There is no font "${family}"`);

  const font = await admin.ok("POST", "/api/fonts/upload", MATH);
  expect((await admin.ok("GET", "/api/fonts"))[0]).toEqual({
    ...font,
    family,
    weight: "regular",
    size_bytes: MATH.length,
  });
  expect((await preview()).status).toBe(200);
  expect((await admin.delete(`/api/fonts/${font.id}`)).body.error_code).toBe("in_use");
});

test("another organization cannot see, use or delete a font, or see a counter", async () => {
  const hub = await testHub();
  const { admin } = hub;
  const stranger = await organization(hub, "other");
  const { id } = await admin.ok("POST", "/api/fonts/upload", MATH);
  await admin.ok("PUT", "/api/counters/assets", { next: 7 });
  const problems = async (client, definition) =>
    (await client.ok("POST", "/api/render/draft", { definition })).problems;

  for (const one of [definition, { schema_version: 1, layout: "flow", lines: [{ text: "𝐁" }] }])
    expect([(await problems(admin, one)).length, (await problems(stranger, one)).length]).toEqual([0, 1]);
  expect((await stranger.ok("GET", "/api/fonts")).map(({ source }) => source)).not.toContain("user");
  expect((await stranger.delete(`/api/fonts/${id}`)).status).toBe(404);
  expect(await stranger.ok("GET", "/api/counters")).toEqual([]);
});

test("a file that is no font, a damaged one and a second upload are refused", async () => {
  const { admin } = await testHub();
  const files = [Buffer.from("hello"), MATH.subarray(0, 9000), ttf("DejaVuSerif"), MATH, MATH];
  const statuses = [];
  for (const file of files) statuses.push((await admin.post("/api/fonts/upload", file)).status);
  expect(statuses).toEqual([422, 422, 409, 201, 409]);
});

test("a member manages fonts, and a viewer who edits one template does not", async () => {
  const hub = await testHub();
  const [member, viewer] = [
    await person(hub, "member", { role: "member" }),
    await person(hub, "viewer", { role: "viewer" }),
  ];
  const made = await hub.admin.ok("POST", "/api/templates/text/duplicate");
  await share(hub.admin, `template/${made.id}`, `user:${viewer.id}`, "editor");
  expect((await viewer.post("/api/render/draft", { definition })).status).toBe(200);

  expect((await viewer.post("/api/fonts/upload", MATH)).status).toBe(403);
  const { id } = await member.ok("POST", "/api/fonts/upload", MATH);
  expect((await viewer.delete(`/api/fonts/${id}`)).status).toBe(403);
});
