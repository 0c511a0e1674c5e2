import { pdfOf, shippingLabel } from "../test/pdfs";
import { row, workbook } from "../test/workbooks";
import { button, expect, expectUsable, go, hand, signInWithKey, test } from "./fixtures";

const previewIn = (page) => page.getByRole("tabpanel").getByAltText("The label as it will print");

/** Steps to the next label, and answers with its picture. */
async function nextPicture(page) {
  const before = await previewIn(page).getAttribute("src");
  await button(page, "Next label").click();
  await expect(previewIn(page)).not.toHaveAttribute("src", before);
  return previewIn(page).getAttribute("src");
}

test("a CSV file is mapped, previewed and printed row by row", async ({ page, hub }) => {
  await signInWithKey(page, hub.key);
  await page.getByRole("tab", { name: "Table" }).click();
  await expectUsable(page, "table-empty");
  const panel = page.getByRole("tabpanel");
  const csv =
    "Stock list\r\n\r\nAsset;Title;Shelf;Qty\r\n00123;Cordless drill;3;1\r\n00124;Café grinder;1;2\r\n00125;Torque wrench;4;0\r\n";
  const choosing = page.waitForEvent("filechooser");
  await button(page, "Choose a file").click();
  await (
    await choosing
  ).setFiles({ name: "stock.csv", mimeType: "text/csv", buffer: Buffer.from(csv, "latin1") });
  await panel.getByLabel("Template").selectOption("text_two_lines");
  await expect(panel.getByLabel("Second line").locator(":checked")).toHaveText("Title");
  await expect(button(page, "Print")).toBeDisabled();
  await panel.getByLabel("First line").selectOption("Asset");
  await panel.getByLabel("Labels for each row").selectOption("Title");
  await expect(panel.getByRole("alert")).toContainText("Row 4, column Title: Copies must be");
  await panel.getByLabel("Labels for each row").selectOption("Qty");
  await expect(button(page, "Print 3 labels")).toBeEnabled();

  const first = await previewIn(page).getAttribute("src");
  const second = await nextPicture(page);
  await expectUsable(page, "table");
  await button(page, "Print 3 labels").click();
  for (const [at, picture] of [first, second, second].entries())
    await expect(page.getByAltText(`Printed label ${at + 1}`)).toHaveAttribute("src", picture);

  await hand(page, "paste", { text: "A-1\tSaw, small\nA-2\tAwl\n" });
  await expect(panel.getByLabel("The table has column names")).not.toBeChecked();
  await expect(button(page, "Print 2 labels")).toBeEnabled();
  await expect(page.getByRole("cell", { name: "Saw, small" })).toBeVisible();

  const header = row("primary_id", "title");
  await hand(page, "drop", {
    name: "stock.xlsx",
    bytes: workbook({ Tools: header + row("1", "Saw"), Parts: header + row("2", "Nut") }),
  });
  await panel.getByLabel("Sheet").selectOption("Parts");
  await expect(page.getByRole("cell", { name: "Nut" })).toBeVisible();
  await expect(button(page, "Print 1 label")).toBeEnabled();
});

test("a dropped PDF is previewed page by page, printed, and printed again", async ({ page, hub }) => {
  const printer = {
    slug: "parcels",
    name: "Parcels",
    model: "QL-1100",
    media: "102",
    connection: { type: "virtual" },
  };
  const { body } = await hub.call("POST", "/api/printers", printer);
  await signInWithKey(page, hub.key, `/?printer=${body.id}`);
  await expect(page.getByRole("tab", { name: "Label" })).toBeVisible();
  await hand(page, "paste", { name: "broken.png", bytes: Buffer.from("nothing") });
  await expect(page.getByRole("tabpanel").getByRole("alert")).toContainText("not a PNG");

  const bytes = await pdfOf([(sheet, font) => sheet.drawText("Invoice", { font }), shippingLabel]);
  await hand(page, "drop", { name: "parcel.pdf", bytes });
  await expect(button(page, "Print 2 labels")).toBeEnabled();
  const label = await nextPicture(page);
  await page.getByLabel("Pages").fill("2");
  await expect(button(page, "Print")).toBeEnabled();
  await expectUsable(page, "file");
  await button(page, "Print").click();
  await expect(page.getByAltText("Printed label 1")).toHaveAttribute("src", label);

  await page.getByRole("region", { name: "Recent labels" }).getByRole("button").click();
  await button(page, "Print again").click();
  await page.keyboard.press("Escape");
  await expect(page.getByAltText("Printed label 2")).toHaveAttribute("src", label);

  await go(page, "Settings");
  await page.getByLabel("Days to keep label data").fill("7");
  await button(page, "Set retention").click();
  await button(page, "Remove older data").click();
  await expect(page.getByText("Saved")).toBeVisible();
  expect((await hub.call("GET", "/api/admin/settings")).body.retention).toEqual({ label_data_days: 7 });
});
