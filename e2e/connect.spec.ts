import QRCode from "qrcode";
import { INVENTORIES, TOKEN } from "../test/inventories";
import { standIn } from "../test/servers";
import { button, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

test("the Connect page makes Grocy's key and shows its settings", async ({ page, hub }) => {
  const dialog = page.getByRole("dialog");
  await signInWithKey(page, hub.key, "/admin/connect");
  await expectUsable(page, "connect");
  await page.getByRole("button", { name: /^Grocy Labels/ }).click();
  await button(dialog, "Make the key").click();
  const [webhook] = /http[^']+/.exec(await dialog.locator("code").textContent());
  await expectUsable(page, "connect-grocy");

  const answer = await fetch(webhook, {
    method: "POST",
    body: new URLSearchParams({ product: "Rice", grocycode: "grcy:p:1" }),
  });
  expect(answer.status).toBe(202);
  expect((await hub.call("GET", "/api/admin/api-keys")).body[0]).toMatchObject({
    name: "Grocy",
    kind: "publishable",
  });
});

test("a person sets Snipe-IT up, then types or scans a tag and gets that asset's label", async ({
  page,
  hub,
}) => {
  const dialog = page.getByRole("dialog");
  const snipeit = await standIn(INVENTORIES.snipeit);
  await signInWithKey(page, hub.key, "/admin/connect");
  await button(page, "Set up Snipe-IT").click();
  await dialog.getByLabel("Address", { exact: true }).fill(snipeit.url);
  await dialog.getByLabel("API token").fill("wrong");
  await button(dialog, "Test").click();
  await expect(dialog).toContainText("refuses the hub's token");
  await dialog.getByLabel("API token").fill(TOKEN);
  await button(dialog, "Test").click();
  await expect(dialog).toContainText("Snipe-IT answers");
  await button(dialog, "Save").click();
  await expect(dialog).toHaveCount(0);

  await go(page, "Print");
  await page.getByLabel("Look up in Snipe-IT").fill("BARE");
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("First line")).toHaveValue("BARE");
  const buffer = await QRCode.toBuffer("https://assets.example.com/hardware/7");
  await page.locator("[capture]").setInputFiles({ name: "photo.png", mimeType: "image/png", buffer });
  await expect(page.getByLabel("First line")).toHaveValue("LH/42");
  await button(page, "Print").click();
  await expect(page.getByRole("region", { name: "Recent labels" })).toContainText("Drill & bits");
  await expectUsable(page, "lookup");
  expect((await hub.call("GET", "/api/jobs")).body).toHaveLength(1);
  snipeit.close();
});

test("the API reference is open, and shows an example for each operation", async ({ page }) => {
  await page.goto("/docs");
  await page.getByText("/api/print", { exact: true }).click();
  await expect(page.getByRole("group", { name: "Example" })).toContainText('"template_id":"text"');
  await expectUsable(page, "docs");
  await page.evaluate(() => document.querySelectorAll("details").forEach((one) => (one.open = true)));
  await expect(page.getByRole("group", { name: "Example" })).toHaveCount(
    await page.locator("details").count(),
  );
});

test("the console can be installed as an app", async ({ page, context }) => {
  await page.goto("/");
  const session = await context.newCDPSession(page);
  const { errors, data } = await session.send("Page.getAppManifest");
  expect([errors, JSON.parse(data).display]).toEqual([[], "standalone"]);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
});
