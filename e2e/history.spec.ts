import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { loadSqlite } from "@/server/core/database/sqlite";
import { bitmapOf, scan } from "../test/bitmaps";
import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";
import { hands, PHONE } from "./taps";

test.use({ ...PHONE, timezoneId: "America/Los_Angeles" });

const Sqlite = loadSqlite();
const label = (text) => ({ template_id: "text", data: { text } });

test("who printed Drill last week, among 300 jobs, takes 3 taps", async ({ page, hub, request }) => {
  const invitation = { printer_ids: ["virtual"] };
  const { token } = (await hub.call("POST", "/api/admin/invitations", invitation)).body;
  const account = { token, name: "Night Shift", username: "packer", password: "correct horse battery" };
  await request.post("/api/invitations/accept", { data: account });
  const wanted = await (await request.post("/api/print", { data: label("Cordless drill") })).json();
  await expect
    .poll(async () => (await hub.call("GET", `/api/jobs/${wanted.job_id}`)).body.state)
    .toBe("done");
  await hub.call("POST", "/api/printers/virtual/pause");
  const items = Array.from({ length: 299 }, (_, at) => label(at === 100 ? "Drill bits" : `Box ${at}`));
  expect((await hub.call("POST", "/api/print/virtual/batch", { items })).status).toBe(202);
  new Sqlite(join(hub.folder, "label-hub.db"))
    .exec(`UPDATE Job SET createdAt = strftime('%FT%R:%f+00:00', 'now', '-7 days') WHERE state = 'done'`)
    .close();
  await signInWithKey(page, hub.key);

  const hand = hands(page);
  const rows = page.getByRole("main").getByRole("listitem");
  await hand.tap(page.getByRole("link", { name: "Jobs", exact: true }));
  await hand.type(page.getByLabel("Search jobs"), "Drill");
  await expect(rows).toHaveCount(2);
  await hand.tap(button(page, "Last week"));
  await expect(rows).toHaveText([/Cordless drill.*Night Shift/]);
  await expect(rows).toBeInViewport({ ratio: 1 });
  expect(hand.taps).toBeLessThanOrEqual(3);

  await button(page, "Filters").tap();
  await page.getByLabel("Person").selectOption({ label: "Night Shift" });
  await expect(page).toHaveURL(/\/jobs\?q=Drill&user_id=[\w-]+&since=[\d-]+&until=[\d-]+$/);
  await page.reload();
  await expect(rows).toHaveText([/Cordless drill/]);
  await expectUsable(page, "history");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Export CSV").click()]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n"),
  ).toEqual([expect.stringContaining("title"), expect.stringMatching(/Cordless drill.*Night Shift/)]);

  await page.getByRole("link", { name: "Jobs", exact: true }).click();
  await expect(page.getByLabel("Search jobs")).toHaveValue("");
  await page.goBack();
  await expect(page.getByLabel("Search jobs")).toHaveValue("Drill");
  await button(page, "Cordless drill").click();
  const editing = page.waitForURL(`/?edit=${wanted.job_id}`);
  await button(page.getByRole("dialog"), "Edit and print").click();
  await editing;
});

test("an admin takes the browser's time zone and a backup, and invites somebody who can print", async ({
  page,
  hub,
  browser,
}) => {
  await hub.call("PATCH", "/api/admin/settings", { time_zone: "Asia/Tokyo" });
  await signInWithKey(page, hub.key, "/admin/settings");
  await expect(
    page.getByText("Labels are dated in Asia/Tokyo, but you are in America/Los Angeles."),
  ).toBeVisible();
  await expectUsable(page, "time-zone");
  await button(page, "Use my time zone").click();
  await expect(page.getByRole("combobox", { name: "Time zone" })).toHaveValue("America/Los_Angeles");
  await expect(button(page, "Use my time zone")).toHaveCount(0);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download a backup").click(),
  ]);
  const backup = new Sqlite(await download.path());
  expect(backup.prepare("SELECT settings FROM Organization, _backup").pluck().get()).toContain("Los_Angeles");
  backup.close();

  const dialog = page.getByRole("dialog");
  await page.goto("/admin/people");
  await button(page, "Invite").click();
  await expect(
    dialog.getByRole("group", { name: "May print on" }).getByLabel("Virtual printer"),
  ).toBeChecked();
  await button(dialog, "Make link").click();
  await expect(dialog.getByText("This link works only on this computer")).toBeVisible();
  const code = dialog.getByRole("img", { name: "The link as a QR code" });
  const [scanned] = await scan(
    await bitmapOf(
      await sharp(await code.screenshot())
        .threshold()
        .toBuffer(),
    ),
  );
  expect(scanned).toBe(await dialog.locator("code").textContent());
  await expectUsable(page, "invitation-link");

  const { request } = await browser.newContext({ baseURL: hub.url });
  const account = { token: scanned.split("#")[1], username: "packer", password: "correct horse battery" };
  await request.post("/api/invitations/accept", { data: account });
  expect((await request.post("/api/print", { data: label("Basil") })).status()).toBe(202);
});
