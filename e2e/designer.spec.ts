import { readFileSync } from "node:fs";
import sharp from "sharp";
import { button, choose, expect, expectUsable, go, signInWithKey, test } from "./fixtures";

const region = (page, name) => page.getByRole("region", { name, exact: true });
const field = (within, name) => within.getByLabel(name, { exact: true });
const drawn = (page) => expect(region(page, "Canvas")).toHaveAttribute("aria-busy", "false");
const picture = (page) => page.getByAltText("The label as it will print");

async function drag(page, target, dx, dy) {
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 4 });
  await page.mouse.up();
}

test("a template is designed by mouse and keyboard, saved and printed", async ({ page, hub }) => {
  await signInWithKey(page, hub.key);
  await go(page, "Templates");
  await button(page, "New template").click();
  const dialog = page.getByRole("dialog");
  await field(dialog, "Name").fill("Shelf");
  await button(dialog, "Create").click();
  const [canvas, add] = [region(page, "Canvas"), page.getByRole("group", { name: "Add" })];
  await drawn(page);

  await button(add, "Text").click();
  await expect(field(page, "Content")).toBeFocused();
  await page.keyboard.type("{{product}}");
  await button(page, "Bold").click();
  await field(region(page, "Fields"), "Example").fill("Wood screws");
  const text = button(canvas, "{{product}}");
  const perMm = (await text.boundingBox()).width / 32;

  // Close to the middle of the 62 mm roll, it snaps there. One undo takes the whole drag back.
  await drag(page, text, 12.7 * perMm, 0);
  await expect(field(page, "X")).toHaveValue("15");
  await page.keyboard.press("Control+z");
  await expect(field(page, "X")).toHaveValue("2");
  await page.keyboard.press("Control+Shift+z");
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("ArrowDown");
  await expect(field(page, "X")).toHaveValue("5");
  await expect(field(page, "Y")).toHaveValue("3.5");
  await drag(page, canvas.locator("[data-handle='1,1']"), 20 * perMm, 2 * perMm);
  await expect(field(page, "Width")).toHaveValue("52");
  await expect(field(page, "Height")).toHaveValue("10");

  await button(add, "Barcode").click();
  await field(page, "Kind of code").selectOption("EAN-13");
  await field(page, "Content").fill("123");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("EAN-13 takes 13 digits");
  await expect(region(page, "Layers").getByRole("button", { name: "EAN-13 Has a problem" })).toBeVisible();
  await expectUsable(page, "designer-problem");
  await field(page, "Kind of code").selectOption("Code 128");
  await field(page, "Content").fill("S-");
  await button(page, "Serial").click();
  await field(dialog, "Counter").fill("shelves");
  await button(dialog, "Insert").click();
  await expect(field(page, "Content")).toHaveValue("S-{{@serial:shelves|0000}}");
  await button(page, "Centre horizontally").click();
  await expect(field(page, "X")).toHaveValue("7");

  const logo = await sharp({ create: { width: 3000, height: 600, channels: 3, background: "black" } })
    .webp()
    .toBuffer();
  await add.locator("[type=file]").setInputFiles({ name: "logo.webp", mimeType: "image/webp", buffer: logo });
  await button(canvas, "Image").click();
  await page.keyboard.press("Control+d");
  await expect(button(canvas, "Image")).toHaveCount(2);
  await page.keyboard.press("Delete");
  await button(region(page, "Layers"), "Image").click();
  await page.keyboard.press("[");
  await expect(region(page, "Layers").getByRole("listitem")).toHaveText(["Code 128", "Image", "{{product}}"]);

  await drawn(page);
  const shown = await picture(page).getAttribute("src");
  await button(page, "Test print").click();
  await button(dialog, "Print").click();
  const output = async () => (await hub.call("GET", "/api/printers/virtual/virtual/output")).body;
  await expect.poll(async () => (await output()).map(({ image }) => image === shown)).toEqual([true]);

  await go(page, "Jobs");
  await page.goBack();
  await expect(page.getByText("Your unsaved changes are back")).toBeVisible();
  await page.keyboard.press("Control+s");
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  const { definition } = (await hub.call("GET", "/api/templates/shelf")).body;
  expect(definition.elements[0]).toMatchObject({ x_mm: 5, y_mm: 3.5, width_mm: 52, weight: "bold" });

  await choose(page, "More for Shelf", "Print");
  await field(page, "Product").fill("Wall plugs");
  await expect(picture(page)).toBeVisible();
  const previewed = await picture(page).getAttribute("src");
  await button(page, "Print").click();
  await expect(page.getByAltText("Printed label 2")).toHaveAttribute("src", previewed);
  expect((await hub.call("GET", "/api/counters")).body).toEqual([{ name: "shelves", next: 3 }]);
});

async function startFrom(page, name) {
  await button(page, "New template").click();
  await field(page.getByRole("dialog"), "Name").fill(name);
  await field(page, "Start from").selectOption(name);
  await button(page, "Create").click();
}

test("an example is copied, moved to another roll, exported and imported", async ({ page, hub }) => {
  await signInWithKey(page, hub.key, "/templates");
  await expect(region(page, "Gallery").locator("img")).toHaveCount(13);
  await startFrom(page, "Storage box");
  const canvas = region(page, "Canvas");
  await button(canvas, "{{title}}").click();
  await drawn(page);
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await expectUsable(page, "designer");

  await field(page, "Roll").selectOption("50");
  await button(page, "Fit everything onto the label").click();
  await drawn(page);
  await expect(page.getByRole("main").getByRole("alert")).toHaveCount(0);
  await expect(canvas).toContainText("on 50 mm roll");
  await button(page, "Save").click();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    choose(page, "More for Storage box", "Export"),
  ]);
  await go(page, "Templates");
  const upload = async (name, files) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, name).click()]);
    await chooser.setFiles(files);
  };
  await upload("Import", {
    name: "box.json",
    mimeType: "application/json",
    buffer: readFileSync(await download.path()),
  });
  await expect(page.getByRole("link", { name: "Storage box" })).toHaveCount(3);

  await upload("Upload a font", "node_modules/dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf");
  await expect(region(page, "Fonts")).toContainText("DejaVu Math TeX Gyre");
  await button(page, "Start a counter").click();
  const dialog = page.getByRole("dialog");
  await field(dialog, "Name").fill("assets");
  await field(dialog, "Next number").fill("500");
  await button(dialog, "Save").click();
  await expect(region(page, "Serial numbers")).toContainText("Next: 500");
  await expect(region(page, "Built in").locator("img")).toHaveCount(8);
  await expectUsable(page, "templates");

  await page.getByRole("link", { name: "QR code and one line" }).click();
  await button(page, "Edit a copy").click();
  await field(page, "Kind of code").selectOption("Data Matrix");
  await expect(picture(page)).toBeVisible();
  await expectUsable(page, "designer-flow");
  await hub.call("PATCH", "/api/templates/qr_one_line-2", { name: "Changed elsewhere" });
  await button(page, "Save").click();
  await expect(dialog).toContainText("Somebody else has saved this template");
  await button(dialog, "Replace with mine").click();
  const stored = async () =>
    (await hub.call("GET", "/api/templates/qr_one_line-2")).body.definition.code.symbology;
  await expect.poll(stored).toBe("datamatrix");
});

test("every example can be fitted onto 18 mm tape", async ({ page, hub }) => {
  await signInWithKey(page, hub.key, "/templates");
  for (const name of ["Address", "Asset tag", "Storage box", "Cable flag", "Food date", "Name badge"]) {
    await startFrom(page, name);
    await drawn(page);
    await field(page, "Roll").selectOption("tze-18");
    await expect(region(page, "Canvas")).toContainText("on 18 mm tape");
    await drawn(page);
    const fit = button(page, "Fit everything onto the label");
    if (await fit.isVisible()) await fit.click();
    await drawn(page);
    await expect(page.getByRole("main").getByRole("alert"), name).toHaveCount(0);
    await button(page, "Save").click();
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
    await go(page, "Templates");
  }
  await expectUsable(page, "templates-on-tape");
});
