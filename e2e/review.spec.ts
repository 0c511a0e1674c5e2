import { readFileSync } from "node:fs";
import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";

test("an admin exports every grant, and removes those of a printer that is gone", async ({ page, hub }) => {
  await hub.call("POST", "/api/printers", { slug: "attic", name: "Attic", connection: { type: "virtual" } });
  await hub.call("PUT", "/api/access/printer/attic/grants/members", { relation: "operator" });
  await hub.call("DELETE", "/api/printers/attic");
  await signInWithKey(page, hub.key, "/admin/access");
  const review = page.getByRole("region", { name: "Access review" });

  const download = page.waitForEvent("download");
  await review.getByRole("link", { name: "Export all grants" }).click();
  expect(readFileSync(await (await download).path(), "utf8")).toMatch(/All members,.*,Attic,false,,object/);

  await button(review, "Find leftover grants").click();
  await expect(review.getByText("The printer is gone")).toHaveCount(2);
  await expectUsable(page, "access-review");
  await button(review, "Remove all 2").click();
  await button(page.getByRole("dialog"), "Remove").click();
  await expect(review.getByText("No grant is left over")).toBeVisible();
});

test("somebody whose groups were left out is told, and goes on only within the hub", async ({
  page,
  hub,
}) => {
  await signInWithKey(page, hub.key, "/claims-left-out?next=.example.com");
  await expect(page.getByText("left out your groups")).toBeVisible();
  await expect(page.getByRole("link", { name: "Continue" })).toHaveAttribute("href", `${hub.url}/`);
  await expectUsable(page, "claims-left-out");
});
