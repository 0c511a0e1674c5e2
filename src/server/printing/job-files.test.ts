import { createHash } from "node:crypto";
import sharp from "sharp";
import { expect, test } from "vitest";
import { sameBitmap } from "#test/bitmaps";
import { printingHub } from "#test/printing-hub";
import { inDays } from "@/server/core/schemas";
import { contentOf } from "./jobs/read";
import { sweepLabelData } from "./jobs/retention";

const raw = { width: 696, height: 600, channels: 3 };
const noise = createHash("shake256", { outputLength: 696 * 600 * 3 }).digest();
const large = await sharp(noise, { raw }).png().toBuffer();
const UPLOAD = "/api/print/image?printer=office";

test("a large file is kept whole, prints again, and goes with its job's label data", async () => {
  const { hub, admin, pictures } = await printingHub();
  const { job_id } = await admin.ok("POST", UPLOAD, large);
  expect(await hub.db.filePiece.count()).toBe(3);
  expect(large.equals((await contentOf(hub, job_id)).file)).toBe(true);
  await expect.poll(async () => (await admin.job(job_id)).state).toBe("done");
  const again = await admin.ok("POST", `/api/jobs/${job_id}/retry`);
  await expect.poll(async () => (await admin.job(again.id)).state).toBe("done");
  expect(sameBitmap(...pictures())).toBe(true);

  await admin.ok("PATCH", "/api/admin/settings", { retention: { label_data_days: 0 } });
  await sweepLabelData(hub);
  expect(await hub.db.filePiece.count()).toBe(0);
});

test("a file that gets no job is dropped at once, or after a crash by the sweep", async () => {
  const { hub, key } = await printingHub();
  const sender = await key("print", { daily_label_quota: 1 });
  expect((await sender.post(`${UPLOAD}&copies=2`, large)).status).toBe(429);
  expect(await hub.db.filePiece.count()).toBe(0);

  await hub.db.largeFile.createMany({ data: [{ id: "left", createdAt: inDays(-1) }, { id: "arriving" }] });
  await sweepLabelData(hub);
  expect(await hub.db.largeFile.findMany()).toMatchObject([{ id: "arriving" }]);
});
