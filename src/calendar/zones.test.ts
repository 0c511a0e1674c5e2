import { expect, it, onTestFinished, vi } from "vitest";
import { wallClock } from "@/label/template/dates";
import { fill } from "@/label/template/fields";
import { testHub } from "#test/hub";
import { codeOf, organization } from "#test/people";
import { clockIn, midnightIn } from "./zones";

it("shows the clock that Intl shows, through a year", () => {
  for (const timeZone of [
    "UTC",
    "America/St_Johns",
    "Asia/Kathmandu",
    "Australia/Lord_Howe",
    "Pacific/Kiritimati",
  ]) {
    const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
    for (let at = Date.UTC(2027, 0); at < Date.UTC(2028, 0); at += 100_000_000)
      expect(clockIn(timeZone, new Date(at))).toBe(format.format(at).replace(" ", "T"));
  }
});

it.each([
  ["America/Los_Angeles", "2026-12-21T02:16Z", "2026-12-21T08:00Z"],
  ["Europe/Berlin", "2027-03-27T23:30Z", "2027-03-28T22:00Z"],
  ["Europe/Berlin", "2026-10-24T22:30Z", "2026-10-25T23:00Z"],
  ["America/Santiago", "2024-09-07T12:00Z", "2024-09-08T04:00Z"],
  ["America/Santiago", "2024-04-06T12:00Z", "2024-04-07T04:00Z"],
])("finds the next midnight in %s after %s", (zone, from, midnight) => {
  expect(midnightIn(zone, new Date(from))).toEqual(new Date(midnight));
});

it("adds the hours that pass in the label's zone, also from the hour that comes twice", () => {
  const later = (moment) =>
    fill(
      "{{@date+1h|HH:mm}} {{@date+1d|DD HH:mm}}",
      {},
      { now: wallClock(new Date(moment), "America/Los_Angeles") },
    );
  expect(["2026-11-01T08:30Z", "2026-11-01T09:30Z", "2027-03-14T09:30Z"].map(later)).toEqual([
    "01:30 02 01:30",
    "02:30 02 01:30",
    "03:30 15 01:30",
  ]);
});

it("dates an organization's labels, quotas and charts in its time zone", async () => {
  onTestFinished(() => void (vi.useRealTimers(), vi.unstubAllEnvs()));
  vi.stubEnv("TZ", "UTC");
  vi.useFakeTimers({ toFake: ["Date"], now: new Date("2026-12-21T02:16Z") });
  const t = await testHub();
  const flow = (text) => ({ schema_version: 1, layout: "flow", lines: [{ text }] });
  const definition = flow("{{@date|D MMM HH:mm}}");
  const draft = async (by, definition) => (await by.ok("POST", "/api/render/draft", { definition })).picture;
  const setZone = (time_zone) => t.admin.patch("/api/admin/settings", { time_zone });
  await t.admin.ok("POST", "/api/templates", { key: "dated", name: "Dated", definition });
  const label = { template_id: "dated" };
  const preview = (text) =>
    t.admin.ok("POST", "/api/render/preview", text ? { template_id: "fixed" } : label);
  await t.admin.ok("POST", "/api/templates", {
    key: "fixed",
    name: "Fixed",
    definition: flow("20 Dec 18:16"),
  });

  for (const zone of ["Mars/Olympus", "+01:00", "", 5])
    expect(await codeOf(setZone(zone))).toBe("validation_error");
  expect((await setZone("America/Los_Angeles")).body.time_zone).toBe("America/Los_Angeles");
  await t.admin.ok("PATCH", "/api/admin/settings", { retention: { label_data_days: 30 } });
  expect(await draft(t.admin, definition)).toEqual(await draft(t.admin, flow("20 Dec 18:16")));
  expect(await preview(false)).toEqual(await preview(true));
  expect(await draft(await organization(t, "annex"), definition)).toEqual(
    await draft(t.admin, flow("21 Dec 02:16")),
  );

  const key = await t.key("print", { daily_label_quota: 1 });
  const { job_id } = await key.ok("POST", "/api/print", label);
  expect((await key.post("/api/print", label)).body).toMatchObject({
    error_message: expect.stringContaining("midnight in America/Los_Angeles"),
    error_detail: { retry_after_seconds: (5 * 60 + 44) * 60 },
  });
  await key.until(job_id, { state: "done" });
  const today = { day: "2026-12-20", labels: 1 };
  expect((await t.admin.ok("GET", "/api/usage"))[0].days.at(-1)).toEqual(today);
  expect((await t.admin.ok("GET", `/api/admin/api-keys/${key.id}/usage`)).at(-1)).toMatchObject(today);

  await setZone(null);
  expect(await t.admin.ok("GET", "/api/time-zone")).toEqual({ time_zone: "UTC", hub_time_zone: "UTC" });
  expect(await draft(t.admin, definition)).toEqual(await draft(t.admin, flow("21 Dec 02:16")));
  expect(await t.admin.ok("GET", `/api/jobs/${job_id}/image`)).toEqual(await preview(true));
});
