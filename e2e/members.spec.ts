import { button, choose, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

test("an admin limits, blocks and removes a person, with the key that they made", async ({
  page,
  hub,
  request,
}) => {
  const dialog = page.getByRole("dialog");
  const { token } = (await hub.call("POST", "/api/admin/invitations", { role: "admin" })).body;
  const account = { token, name: "Night Shift", username: "packer", password: "correct horse battery" };
  await request.post("/api/invitations/accept", { data: account });
  const made = await request.post("/api/admin/api-keys", { data: { name: "Scanner", scopes: ["print"] } });
  const { plaintext, key_id } = await made.json();
  await request.post("/api/admin/invitations", { data: { note: "Day shift" } });
  const print = async () =>
    (await request.post("/api/print", { data: { template_id: "text", data: { text: "Basil" } } })).status();

  await signInWithKey(page, hub.key, `/admin/api-keys/${key_id}`);
  await expect(page.getByText("Night Shift (packer)")).toBeVisible();

  await go(page, "People");
  await choose(page, "Actions for Night Shift", "Set a quota");
  await dialog.getByLabel("Labels a day").fill("1");
  await button(dialog, "Save").click();
  await expect(page.getByText("1 label a day")).toBeVisible();
  expect([await print(), await print()]).toEqual([202, 429]);

  await choose(page, "Actions for Night Shift", "Block");
  await button(dialog, "Block").click();
  await expect(page.getByText("Blocked", { exact: true })).toBeVisible();
  expect(await print()).toBe(403);
  await expectUsable(page, "blocked");
  await choose(page, "Actions for Night Shift", "Unblock");
  await expect.poll(print).toBe(429);

  await choose(page, "Actions for Night Shift", "Remove");
  await expect(dialog.getByRole("listitem")).toHaveText([/Scanner/]);
  await dialog.getByLabel("Revoke these too").check();
  await expectUsable(page, "removal");
  await button(dialog, "Remove").click();
  await expect(page.getByText("Nobody has an account yet")).toBeVisible();
  expect((await hub.call("GET", "/api/whoami", undefined, plaintext)).status).toBe(401);
});

test("an admin names a permission for another service, and gives it to a key", async ({ page, hub }) => {
  const dialog = page.getByRole("dialog");
  await signInWithKey(page, hub.key, "/admin/settings");
  await page.getByLabel("Daily labels for a person").fill("50");
  await button(page, "Set quota").click();
  await button(page, "Add a permission").click();
  await dialog.getByLabel("Name").fill("orders:read");
  await dialog.getByLabel("Description").fill("See orders");
  await button(dialog, "Add").click();
  await expect(page.getByText("orders:read")).toBeVisible();
  await expectUsable(page, "own-permissions");
  expect((await hub.call("GET", "/api/admin/settings")).body.member_defaults.daily_label_quota).toBe(50);

  await go(page, "API keys");
  await button(page, "Create a key").click();
  await dialog.getByLabel("Name", { exact: true }).fill("Shop");
  await dialog.getByLabel("Access", { exact: true }).selectOption({ label: "Choose permissions…" });
  await expect(dialog.getByRole("checkbox", { name: /keys:write.*Dangerous/ })).toBeVisible();
  await dialog.getByLabel("See orders").check();
  await expectUsable(page, "permissions");
  await button(dialog, "Create key").click();
  const key = await dialog.getByRole("group", { name: "Key" }).locator("code").textContent();
  const verdict = await hub.call("POST", "/api/v1/api-keys/verify", { key, permissions: ["orders:read"] });
  expect(verdict.body).toMatchObject({ valid: true, permissions: ["orders:read"] });
});
