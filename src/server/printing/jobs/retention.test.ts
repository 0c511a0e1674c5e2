import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { inDays } from "@/server/core/schemas";
import { sweepLabelData } from "./retention";

test("retention removes what old finished jobs printed, and nothing else", async () => {
  const { hub, admin, addPrinter } = await testHub();
  await addPrinter("office");
  await admin.post("/api/printers/office/pause");
  async function jobIn(state, daysAgo) {
    const { job_id: id } = (await admin.print("Secret", { printer: "office" })).body;
    await hub.db.job.update({
      where: { id },
      data: { state, finishedAt: inDays(-daysAgo), errorMessage: "Secret" },
    });
    return id;
  }
  const kept = [await jobIn("done", 6), await jobIn("interrupted", 200), await jobIn("queued", 200)];
  const old = [await jobIn("failed", 8), await jobIn("cancelled", 8)];
  while (old.length < 25) old.push(await jobIn("done", 200));
  const before = await admin.job(old[0]);
  async function keptAfter(label_data_days) {
    await admin.ok("PATCH", "/api/admin/settings", { retention: { label_data_days } });
    await sweepLabelData(hub);
    return (await hub.db.jobContent.findMany({ orderBy: { jobId: "asc" } })).map(({ jobId }) => jobId);
  }

  expect(await keptAfter(null)).toEqual([...kept, ...old]);
  expect(await keptAfter(7)).toEqual(kept);
  expect(await admin.job(old[0])).toEqual({
    ...before,
    title: null,
    error_message: null,
    error: null,
    label_data_kept: false,
    updated_at: expect.any(String),
  });
  for (const [method, action] of [
    ["POST", "retry"],
    ["POST", "resume"],
    ["GET", "image"],
  ])
    expect((await admin.call(method, `/api/jobs/${old[0]}/${action}`)).body.error_message).toMatch(
      /no longer kept/,
    );
  expect(await keptAfter(0)).toEqual(kept.slice(1));
});
