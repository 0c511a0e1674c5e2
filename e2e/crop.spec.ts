import sharp from "sharp";
import { pdfOf, shippingLabel } from "../test/pdfs";
import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";

const sheet = (words) =>
  pdfOf([(page, font) => (shippingLabel(page, font), page.drawText(words, { font, x: 50, y: 100 }))]);

const dotsOf = (url, degrees) =>
  sharp(Buffer.from(url.split(",")[1], "base64"))
    .rotate(degrees)
    .raw()
    .toBuffer();

async function choose(page, name, buffer) {
  const choosing = page.waitForEvent("filechooser");
  await button(page, "Choose a file").click();
  await (await choosing).setFiles({ name, mimeType: "application/pdf", buffer });
}

test("a crop box is drawn by pointer and keys, and remembered for the next file", async ({ page, hub }) => {
  const printer = {
    slug: "parcels",
    name: "Parcels",
    model: "QL-1100",
    media: "102",
    connection: { type: "virtual" },
  };
  const { body } = await hub.call("POST", "/api/printers", printer);
  await signInWithKey(page, hub.key, `/?printer=${body.id}`);
  await page.getByRole("tab", { name: "Image or PDF" }).click();
  await choose(page, "first.pdf", await sheet("Fold here"));
  await expect(page.getByText("more on it than its label")).toBeVisible();

  await button(page, "Draw a box").click();
  await expect(page.getByAltText("The whole page")).toBeVisible();
  const [box, corner] = [button(page, "Crop box"), button(page, "Bottom right corner")];
  await corner.hover();
  const before = await box.boundingBox();
  await page.mouse.down();
  await page.mouse.move(before.x + before.width, before.y + before.height / 2);
  await page.mouse.up();
  await expect.poll(async () => (await box.boundingBox()).height).toBeLessThan(before.height * 0.6);
  await corner.press("Shift+ArrowRight");
  await expect.poll(async () => (await box.boundingBox()).width).toBeGreaterThan(before.width * 1.05);
  await page.getByLabel("Remember for files like this").check();
  await expectUsable(page, "crop");
  await button(page, "Use this box").click();
  await expect(page.getByText("more on it than the crop box")).toBeVisible();
  const picture = page.getByRole("tabpanel").getByAltText("The label as it will print");
  const cropped = await picture.getAttribute("src");

  await page.reload();
  await expect(picture).toHaveAttribute("src", cropped);
  await button(page, "Remove the file").click();
  await choose(page, "second.pdf", await sheet("Keep this part"));
  await expect(page.getByRole("combobox", { name: "Crop" }).locator(":checked")).toHaveText("Remembered box");
  await expect(picture).toHaveAttribute("src", cropped);
  await button(page, "Print").click();
  // The box is wide, so it runs along the roll, and the printer shows it as it comes out.
  const printed = await page.getByAltText("Printed label 1").getAttribute("src");
  expect((await dotsOf(printed, 0)).equals(await dotsOf(cropped, 90))).toBe(true);
});
