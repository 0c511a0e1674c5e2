import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";

test.use({ timezoneId: "America/New_York" });

test("a printer is shared through a last day, which is moved and then taken away", async ({ page, hub }) => {
  const year = new Date().getFullYear() + 2;
  const members = async () =>
    (await hub.call("GET", "/api/access/printer/virtual/grants")).body.find(
      ({ subject }) => subject === "members",
    );
  await signInWithKey(page, hub.key, "/printers/virtual");
  await button(page, "Share").click();
  const dialog = page.getByRole("dialog", { name: /^Share / });
  const row = dialog.getByRole("listitem").filter({ hasText: "All members" });
  await dialog.getByLabel("Share with").selectOption({ label: "All members" });
  await dialog.getByLabel("Last day").fill(`${year}-01-15`);
  await button(dialog, "Share").click();
  await expect(row).toContainText(`Until Jan 15, ${year}`);
  await expectUsable(page, "share-until");

  await dialog.getByLabel("Access of All members").selectOption("viewer");
  await expect(dialog.getByLabel("Access of All members")).toHaveValue("viewer");
  await expect.poll(members).toMatchObject({ relation: "viewer", expires_at: `${year}-01-16T04:59:59.000Z` });

  const end = page.getByRole("dialog", { name: "End date of All members" });
  await button(dialog, "End date of All members").click();
  await expect(end.getByLabel("Last day")).toHaveValue(`${year}-01-15`);
  await end.getByLabel("Last day").fill(`${year}-02-01`);
  await button(end, "Save").click();
  await expect(row).toContainText(`Until Feb 1, ${year}`);

  await button(dialog, "End date of All members").click();
  await end.getByLabel("Last day").fill("");
  await button(end, "Save").click();
  await expect(row).not.toContainText("Until");
  expect(await members()).toMatchObject({ relation: "viewer", expires_at: null });
});
