import sharp from "sharp";
import { button, expect, expectUsable, signInWithKey, test } from "./fixtures";
import { PHONE } from "./taps";

const canvasOf = (page) => page.getByRole("region", { name: "Canvas" });
const field = (page, name) => page.getByLabel(name, { exact: true });
const words = (text, x_mm) => ({ type: "text", text, x_mm, y_mm: 8, width_mm: 12, height_mm: 8 });

async function open(page, hub) {
  const elements = [words("One", 3), words("Two", 17), words("{{who}}", 47)];
  const definition = { schema_version: 1, layout: "free", length_mm: 45, elements };
  const { body } = await hub.call("POST", "/api/templates", {
    key: "shelf",
    name: "Shelf",
    media: "62",
    definition,
  });
  await signInWithKey(page, hub.key, "/templates");
  await page.getByRole("link", { name: "Shelf", exact: true }).click();
  await expect(canvasOf(page)).toHaveAttribute("aria-busy", "false");
  return body;
}

async function middleOf(target) {
  const { x, y, width, height } = await target.boundingBox();
  return { x: x + width / 2, y: y + height / 2, width };
}

test("elements are copied, turned and zoomed, and a pale picture is dropped", async ({ page, hub }) => {
  await open(page, hub);
  const canvas = canvasOf(page);
  const one = button(canvas, "One");
  await one.click();
  await page.keyboard.press("Control+c");
  await expect(button(page, "Paste")).toBeVisible();
  await page.keyboard.press("Control+v");
  await expect(one).toHaveCount(2);
  await expect(field(page, "X")).toHaveValue("30");
  await page.keyboard.press("Control+x");
  await expect(one).toHaveCount(1);

  // Words from elsewhere become a text.
  await field(page, "Name").selectText();
  await page.keyboard.press("Control+c");
  await one.click();
  await page.keyboard.press("Control+v");
  await expect(button(canvas, "Shelf")).toBeVisible();
  await page.keyboard.press("Delete");

  await button(canvas, "Two").click();
  const [pivot, knob] = await Promise.all(
    [button(canvas, "Two"), canvas.locator("[data-handle=turn]")].map(middleOf),
  );
  await page.mouse.move(knob.x, knob.y);
  await page.mouse.down();
  await page.mouse.move(pivot.x + 60, pivot.y - 63, { steps: 3 });
  await page.mouse.up();
  await expect(field(page, "Angle")).toHaveValue("45");
  await field(page, "Angle").fill("-20");
  await expect(field(page, "Width")).toHaveValue(/^(12|11\.9\d|12\.0\d)$/);

  const logo = `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">
    <circle cx="50" cy="50" r="40"/><rect x="110" y="20" width="70" height="60" fill="gold"/></svg>`;
  const bytes = [...(await sharp(Buffer.from(logo)).png().toBuffer())];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const data = new DataTransfer();
    data.items.add(new File([new Uint8Array(bytes)], "logo.png", { type: "image/png" }));
    return data;
  }, bytes);
  await canvas.dispatchEvent("drop", { dataTransfer });
  const warning = page.getByText("too light to print");
  await expect(warning).toBeVisible();
  await button(canvas, "Two").click();
  await expectUsable(page, "designer-turned");
  await button(page, "Make it darker").click();
  await expect(warning).toBeHidden();
  await page.evaluate(
    (clipboardData) =>
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true })),
    dataTransfer,
  );
  await expect(button(canvas, "Image")).toHaveCount(2);

  await page.evaluate(() => scrollTo(0, 0));
  const before = await middleOf(button(canvas, "{{who}}"));
  await page.mouse.move(before.x, before.y);
  await expect(async () => {
    await page.mouse.wheel(0, -400);
    await expect(button(canvas, "200%")).toBeVisible({ timeout: 1500 });
  }).toPass();
  const after = await middleOf(button(canvas, "{{who}}"));
  expect(after.width / before.width).toBeCloseTo(2, 1);
  expect(Math.abs(after.x - before.x)).toBeLessThan(3);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a design is spread and pinched, and outlives Back and somebody else's change", async ({
    page,
    hub,
  }) => {
    const { id } = await open(page, hub);
    const canvas = canvasOf(page);
    const two = button(canvas, "Two");
    const { x, y, width } = await middleOf(two);
    const touch = await page.context().newCDPSession(page);
    const fingers = (type, ...offsets) =>
      touch.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: offsets.map((by, id) => ({ id, x: x + by, y })),
      });
    await fingers("touchStart", 0);
    await fingers("touchMove", -20);
    await fingers("touchStart", -20, 20);
    await fingers("touchMove", -40, 40);
    await fingers("touchEnd");
    await expect.poll(async () => (await middleOf(two)).width / width).toBeCloseTo(2, 1);
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
    await button(canvas, "200%").tap();

    for (const name of ["One", "Two", "{{who}}"]) await field(page, `Select ${name}`).check();
    await button(page, "Distribute horizontally").tap();
    await field(page, "Default").fill("Anyone");
    await page.getByLabel("Secret").check();
    await page.goBack();
    await expect(page.getByText("Shelf is not saved")).toBeVisible();
    await page.goForward();
    await expect(page.getByText("Your unsaved changes are back")).toBeVisible();
    await hub.call("PATCH", `/api/templates/${id}`, { name: "Rack" });
    await page.reload();
    await expect(page.getByText("Somebody has saved this template since")).toBeVisible();
    await button(page, "Save").tap();
    await button(page, "Replace with mine").tap();
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
    const { definition } = (await hub.call("GET", `/api/templates/${id}`)).body;
    expect(definition.elements.map(({ x_mm }) => x_mm)).toEqual([3, 25, 47]);
    expect(definition.fields).toEqual([{ name: "who", default: "Anyone", secret: true }]);

    await two.tap();
    await button(page, "Cut").tap();
    await expect(button(page, "Paste")).toBeVisible();
    await page.reload();
    await expect(button(page, "Discard mine")).toBeVisible();
    await expect(two).toHaveCount(0);
    await button(page, "Discard mine").tap();
    await expect(two).toHaveCount(1);
    await page.reload();
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
    await button(page, "Paste").tap();
    await expect(two).toHaveCount(2);
  });
});
