import { expect, test } from "vitest";
import { testHub } from "#test/hub";
import { organization } from "#test/people";

const linesOf = async (client) => String(await client.ok("GET", "/metrics")).split("\n");

test("the metrics count jobs, queues, printer states, authentications and access checks", async () => {
  const t = await testHub();
  await t.addPrinter("office");
  await t.admin.until(
    (await t.admin.print("Two", { printer: "office", options: { copies: 2 } })).body.job_id,
    { state: "done" },
  );
  await t.admin.ok("PATCH", "/api/printers/office/virtual", { cover_open: true });
  await t.admin.print("Waits", { printer: "office" });
  await t.as("nonsense").get("/api/jobs");

  expect(await linesOf(await t.key("metrics:read"))).toEqual(
    expect.arrayContaining([
      'label_hub_jobs_total{printer="office",state="done"} 1',
      'label_hub_labels_total{printer="office"} 2',
      'label_hub_queue_depth{printer="office"} 1',
      'label_hub_printer_ready{printer="office"} 0',
      'label_hub_printer_state{printer="office",state="printer_cover_open"} 1',
      'label_hub_authentications_total{result="invalid_key_format"} 1',
      expect.stringMatching(/^label_hub_access_check_seconds_count\{result="allowed"\} [1-9]/),
    ]),
  );
  for (const other of [
    await organization(t, "acme"),
    await t.key("read", { allowed_printer_ids: ["virtual"] }),
  ]) {
    expect((await linesOf(other)).join()).not.toMatch(/office|authentications|process_/);
  }
});

test("the overview has labels per day, and the roll that they took", async () => {
  const { admin } = await testHub();
  await admin.ok("PATCH", "/api/printers/virtual/virtual", { media: "29x90" });
  await admin.until((await admin.print("Three", { options: { copies: 3 } })).body.job_id, { state: "done" });
  const [{ days, rolls }] = await admin.ok("GET", "/api/usage?days=7");
  expect([days.length, days.reduce((sum, { labels }) => sum + labels, 0)]).toEqual([7, 3]);
  expect(rolls).toMatchObject([{ media: "29x90", labels: 3, metres: 0.27 }]);
});
