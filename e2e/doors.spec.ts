import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";

test.use({ settings: { IPP_PORT: 0 } });

test("an admin lets Windows print without a password, and the page says so", async ({ page, hub }) => {
  const key = (await hub.call("POST", "/api/admin/api-keys", { name: "Front desk", scopes: ["print"] })).body;
  await signInWithKey(page, hub.key, "/printers/virtual");
  await button(page, "Add to this computer or phone").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("System").selectOption("Windows");
  await expect(dialog).toContainText("An admin first has to list its address");
  await expect(dialog).toContainText(/http:\/\/127\.0\.0\.1:\d+\/ipp\/print\/virtual/);
  await expectUsable(page, "add-to-device");
  await button(dialog, "Close").click();

  await button(page, "Set up: Without a password").click();
  await dialog.getByLabel("Addresses").fill("192.0.2.7, front desk");
  await dialog.getByLabel("Print as the key").selectOption("Front desk");
  await button(dialog, "Save").click();
  await expect(dialog.getByRole("alert")).toContainText("must be IP addresses");
  await dialog.getByLabel("Addresses").fill("192.0.2.7, 198.51.100.0/24");
  await button(dialog, "Save").click();
  const section = page.getByRole("region", { name: "From other programs" });
  await expect(section).toContainText(
    "Anybody at 192.0.2.7, 198.51.100.0/24 prints here with no password, as the key “Front desk”.",
  );
  await expectUsable(page, "printer-doors");

  await hub.call("DELETE", `/api/admin/api-keys/${key.key_id}`);
  await page.reload();
  await expect(section).toContainText("This key was revoked");
  await button(section, "Actions: Without a password").click();
  await page.getByRole("menuitem", { name: "Turn off" }).click();
  await button(dialog, "Turn off").click();
  await expect(button(page, "Set up: Without a password")).toBeVisible();
});
