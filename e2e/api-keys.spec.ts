import { once } from "node:events";
import { createServer } from "node:http";
import { button, choose, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

test("a key is created, used, rotated and revoked", async ({ page, browser, hub }) => {
  const print = (key) =>
    hub.call("POST", "/api/print", { template_id: "text", data: { text: "Thyme" } }, key);
  const dialog = page.getByRole("dialog");
  const shownKey = () => dialog.getByRole("group", { name: "Key" }).locator("code").textContent();

  await signInWithKey(page, hub.key, "/admin/api-keys");
  await button(page, "Create a key").click();
  await dialog.getByLabel("Name").fill("Kitchen tablet");
  await dialog.getByText("Limits, addresses and notes").click();
  await dialog.getByLabel("Allowed addresses").fill("nonsense");
  await button(dialog, "Create key").click();
  await expect(dialog.getByRole("alert")).toContainText("Allowed addresses: must be IP addresses");
  await dialog.getByLabel("Allowed addresses").fill("127.0.0.0/8");
  await expectUsable(page, "key-form");
  await button(dialog, "Create key").click();
  const first = await shownKey();
  await expect(dialog.getByRole("group", { name: "Try it" })).toContainText(`curl ${hub.url}/api/print`);
  await expectUsable(page, "key-issued");
  await button(dialog, "Done").click();
  await expect(page.getByRole("main")).not.toContainText(first);
  expect((await print(first)).status).toBe(202);
  await expectUsable(page, "keys");

  await page.getByRole("listitem").getByRole("link", { name: "Kitchen tablet" }).click();
  await expect(page.getByRole("region", { name: "Its last 100 jobs" })).toContainText("Thyme");
  await expect(page.getByRole("region", { name: "The last 30 days" })).toContainText("1 label");
  await expectUsable(page, "key");

  await button(page, "Rotate").click();
  await button(dialog, "Rotate key").click();
  const second = await shownKey();
  await button(dialog, "Done").click();
  expect([(await print(first)).status, (await print(second)).status]).toEqual([401, 202]);

  const tablet = await browser.newPage({ baseURL: hub.url });
  await signInWithKey(tablet, second);
  await expect(tablet.getByRole("link", { name: "API keys" })).toHaveCount(0);
  await choose(page, "More actions", "Revoke");
  await button(dialog, "Revoke key").click();
  await expect(page.getByRole("heading", { name: "Kitchen tablet" }).locator("..")).toContainText("Revoked");
  expect((await print(second)).body.error_code).toBe("key_disabled");
  await expect(tablet.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await tablet.close();

  await go(page, "Audit log");
  for (const done of ["created", "rotated", "deleted"]) {
    await expect(page.getByText(`API key ${done}: Kitchen tablet`)).toBeVisible();
  }
  await expectUsable(page, "audit");
});

test("defaults, roles and webhooks are set up in the console", async ({ page, hub }) => {
  const dialog = page.getByRole("dialog");
  await signInWithKey(page, hub.key, "/admin/settings");
  await page.getByRole("group", { name: "Defaults" }).getByLabel("Prints a minute").fill("7");
  await button(page, "Save").click();
  await expect(page.getByText("Saved")).toBeVisible();
  await button(page, "Create a role").click();
  await dialog.getByLabel("Name", { exact: true }).fill("Watcher");
  await dialog.getByLabel("See jobs and their labels").check();
  await button(dialog, "Save").click();
  await expect(page.getByText("watcher")).toBeVisible();
  await expectUsable(page, "settings");
  const made = await hub.call("POST", "/api/admin/api-keys", { name: "Screen", scopes: ["watcher"] });
  expect(made.body.rate_limit_per_minute).toBe(7);

  const heard = [];
  const receiver = createServer((request, response) => (heard.push(request.headers), response.end()));
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  await go(page, "Webhooks");
  await button(page, "Add a webhook").click();
  await dialog.getByLabel("Address").fill(`http://127.0.0.1:${receiver.address().port}/hook`);
  await button(dialog, "Add webhook").click();
  await expect(dialog).toContainText("whsec_");
  await button(dialog, "Done").click();
  await button(page, "Test").click();
  await expect.poll(() => heard[0]?.["webhook-signature"]).toMatch(/^v1,/);
  await expectUsable(page, "webhooks");
  receiver.close();
});
