import { expect, test } from "vitest";
import { bitmapOf, sameBitmap } from "#test/bitmaps";
import { testHub } from "#test/hub";
import { rig } from "#test/rig";

test("the preview is the print, and the job says who sent it", async () => {
  const { admin, key, addPrinter } = await testHub();
  const { connection, pictures } = rig("snmp");
  expect(await addPrinter("office", { connection })).toMatchObject({ model: "QL-820NWB", media: "62" });
  const sender = await key("print");
  const request = { printer: "office", template_id: "text", data: { text: "Basil" } };

  const preview = await sender.ok("POST", "/api/render/preview", request);
  const { status, body } = await sender.from("192.168.1.20").post("/api/print", request);

  expect([status, body.status]).toEqual([202, "queued"]);
  expect(await admin.until(body.job_id, { state: "done" })).toMatchObject({
    confirmed: true,
    labels_printed: 1,
    api_key_id: sender.id,
    source_ip: "192.168.1.20",
  });
  expect(sameBitmap(pictures()[0], await bitmapOf(preview))).toBe(true);
  expect(await admin.ok("GET", `/api/jobs/${body.job_id}/image`)).toEqual(preview);
  expect((await admin.get("/openapi.json")).status).toBe(200);
  expect((await admin.get("/readiness")).body.status).toBe("ready");
  expect((await admin.get("/.well-known/jwks.json")).status).toBe(200);
});
