import { dymoLabel, dymoText, lbx, lbxCode, lbxObject, lbxText, PAPERS } from "../test/designs";
import { button, expect, expectUsable, go, hand, signInWithKey, test } from "./fixtures";

test("a design is dropped on Templates or Print, and says what had to change", async ({ page, hub }) => {
  await signInWithKey(page, hub.key);
  await go(page, "Templates");
  await expect(page.getByRole("button", { name: "New template" })).toBeVisible();
  const dialog = page.getByRole("dialog");
  await hand(page, "drop", { name: "broken.lbx", bytes: Buffer.from("PK") });
  await expect(dialog.getByRole("alert")).toContainText("damaged");
  await button(dialog, "Close").click();

  const objects = [
    lbxCode("QRCODE", "T-1", [8, 10, 48, 48], { name: "tag" }),
    lbxText("Cordless drill", [66, 18, 170, 30], { name: "title", size: 22 }),
    lbxObject("image:clipart", [240, 20, 20, 20], { name: "Flame" }),
  ];
  await hand(page, "drop", { name: "Tool.lbx", bytes: lbx(objects, { paper: PAPERS.tape24 }) });
  await expect(dialog.getByAltText("The imported label")).toBeVisible();
  await expect(dialog.getByRole("listitem").first()).toContainText('"Flame"');
  await expectUsable(page, "import");
  await dialog.getByRole("link", { name: "Use it" }).click();
  await expect(page.getByLabel("Title")).toHaveValue("Cordless drill");
  const preview = page.getByRole("region", { name: "Preview" });
  await expect(preview.getByAltText("The label as it will print")).toBeVisible();
  await expect(preview).toContainText("The label is for 24 mm tape");

  await hand(page, "drop", {
    name: "Guest.label",
    bytes: dymoLabel(dymoText("Ada", undefined, { Name: "Guest" })),
  });
  await button(dialog, "Use it").click();
  await expect(page.getByRole("textbox", { name: "Guest" })).toHaveValue("Ada");
  await expect(preview).toContainText("28 × 89 mm");
});
