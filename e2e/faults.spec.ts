import { button, choose, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

test("a job waits for an open cover, says so, and goes on by itself", async ({ page, hub }) => {
  await signInWithKey(page, hub.key, "/printers/virtual");
  await button(page, "Open the cover").click();
  await expect(page.getByText("Cover open", { exact: true })).toBeVisible();
  await hub.call("POST", "/api/print", {
    template_id: "text",
    data: { text: "Sage" },
    options: { copies: 3 },
  });

  const job = page.getByRole("listitem").filter({ hasText: "Sage" });
  await expect(job).toContainText("Waiting");
  await expect(job).toContainText("The cover is open. Close it.");
  await expectUsable(page, "printer-fault");
  await button(page, "Close the cover").click();
  await expect(job).toContainText("Printed");
  await expect(page.getByAltText(/^Printed label/)).toHaveCount(3);
});

test("a job for another roll waits without holding up the rest", async ({ page, hub }) => {
  await signInWithKey(page, hub.key, "/printers/virtual");
  await expect(page.getByLabel("Loaded roll")).toHaveValue("62");
  const print = (text, more) =>
    hub.call("POST", "/api/print", { template_id: "text", data: { text }, ...more });
  await print("Narrow", { media: "29", on_tape_mismatch: "queue" });
  await print("Wide");
  await expect(page.getByAltText(/^Printed label/)).toHaveCount(1);
  const job = page.getByRole("listitem").filter({ hasText: "Narrow" });
  await expect(job).toContainText("Waiting for its roll");

  await page.getByLabel("Loaded roll").selectOption("29");
  await expect(job).toContainText("Printed");
  await expect(page.getByAltText(/^Printed label/)).toHaveCount(2);
});

test("a batch shows its progress, and stops when it is cancelled", async ({ page, hub }) => {
  await signInWithKey(page, hub.key, "/printers/virtual");
  await button(page, "Pause").click();
  await expect(page.getByText("Paused", { exact: true })).toBeVisible();
  await hub.call("POST", "/api/print", {
    template_id: "text",
    data: { text: "Many" },
    options: { copies: 100 },
  });
  await go(page, "Jobs");
  await expect(page.getByRole("heading", { name: "Jobs", level: 1 })).toBeVisible();
  await expect(page.getByRole("listitem")).toContainText("The queue is paused");
  await hub.call("POST", "/api/printers/virtual/resume");
  await expect(page.getByRole("progressbar")).toBeVisible();
  await hub.call("POST", "/api/printers/virtual/pause");

  await choose(page, "Actions for Many", "Cancel job");
  await button(page.getByRole("dialog"), "Cancel job").click();
  await expect(page.getByRole("listitem")).toContainText("Cancelled");
  await button(page, "Many").click();
  await expect(page.getByRole("dialog")).toContainText(/\D\d\d? of 100 printed/);
  await expectUsable(page, "job");
});
