import { button, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

test("a person asks for labels, sees them, and confirms", async ({ page, hub }) => {
  const dialog = page.getByRole("dialog");
  await signInWithKey(page, hub.key, "/jobs");
  await page.keyboard.press("Control+k");
  await page.keyboard.type("Three labels");
  await page.keyboard.press("Enter");
  await expect(dialog).toContainText("What should the label say?");
  await page.keyboard.type("Basil");
  await page.keyboard.press("Enter");
  await expect(dialog.getByAltText("The label as it will print")).toBeVisible();
  await dialog.getByText("Reasoning").click();
  await expect(dialog).toContainText("Decided by keywords");
  await expectUsable(page, "assistant");
  expect((await hub.call("GET", "/api/jobs")).body).toEqual([]);

  await button(dialog, "Print 3 labels").click();
  await expect(page.getByRole("main").getByRole("listitem")).toContainText(/Basil.*Printed.*3 labels/);

  await go(page, "Access");
  await page.getByLabel("About").selectOption({ label: "Print label" });
  await button(page, "Share").click();
  await button(dialog, "Remove All service keys").click();
  await expect(button(dialog, "Remove All service keys")).toHaveCount(0);
  await button(dialog, "Close").click();
  await page.keyboard.press("Control+k");
  await button(dialog, "Three labels saying Basil").click();
  await expect(dialog).toContainText("You may not print");
});
