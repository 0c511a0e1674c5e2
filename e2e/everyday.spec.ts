import { scan, bitmapOf } from "../test/bitmaps";
import { button, expect, expectUsable, go, signInWithKey, test } from "./fixtures";
import { hands, PHONE } from "./taps";

test.use(PHONE);

const PREVIEW = "The label as it will print";
const field = (page, name) => page.getByRole("textbox", { name, exact: true });
const design = (page, name) => button(page.getByRole("region", { name: "Designs for this roll" }), name);

/** The Print page of a hub whose printer holds 12 mm tape. */
async function onTape(page, hub) {
  await hub.call("PATCH", "/api/printers/virtual", { model: "PT-P750W", media: "tze-12" });
  await signInWithKey(page, hub.key);
  await expect(design(page, "Freezer")).toBeVisible();
}

/** Presses Print, and checks that the page says so where it can be seen. Answers with the job and what it was made of. */
async function print(page, hub, hand, name) {
  const before = (await hub.call("GET", "/api/jobs")).body.length;
  await hand.tap(page.getByRole("button", { name: /^Print( \d+ labels)?$/ }));
  await expect.poll(async () => (await hub.call("GET", "/api/jobs")).body.slice(before).length).toBe(1);
  await expect(page.getByRole("status").filter({ hasText: /^Printed/ })).toBeInViewport({ ratio: 1 });
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/everyday-${name}.png` });
  const [job] = (await hub.call("GET", "/api/jobs")).body;
  const [label] = (await hub.call("GET", '/api/trpc/printers.output?input={"id":"virtual","limit":1}')).body
    .result.data;
  return { job, label, content: (await hub.call("GET", `/api/jobs/${job.id}/content`)).body };
}

test("Basil, bold, with a leaf and a frame, takes 6 taps at most, and can be saved", async ({
  page,
  hub,
}) => {
  await onTape(page, hub);
  const hand = hands(page);
  await hand.type(field(page, "Text"), "Basil");
  await hand.tap(button(page, "Style"));
  const [bar, bottom] = [page.getByRole("group", { name: "Style" }), button(page, "Print")];
  const { y, height } = await bar.boundingBox();
  expect(y + height).toBeLessThan((await bottom.boundingBox()).y);
  await expect(button(page, "Bold")).toHaveAttribute("aria-pressed", "true");
  await hand.tap(button(page, "Icon"));
  await hand.type(page.getByLabel("Search icons"), "leaf");
  await hand.tap(button(page, "leaf"));
  await hand.tap(button(page, "Frame"));
  const { label, content } = await print(page, hub, hand, "basil");
  expect(hand.taps).toBeLessThanOrEqual(6);
  expect(content.definition).toMatchObject({ icon: "leaf", frame: true, lines: [{ weight: "bold" }] });
  await expect(page.getByAltText(PREVIEW)).toHaveAttribute("src", label.image);
  await expect(field(page, "Text")).toBeFocused();

  await button(page, "Save as template").tap();
  await page.getByLabel("Name", { exact: true }).fill("Herbs");
  await button(page, "Save").tap();
  await expect(page.getByLabel("Template", { exact: true })).toHaveValue("herbs");
  await expect(page.getByAltText(PREVIEW)).toHaveAttribute("src", label.image);

  for (const name of ["Date", "Number", "Code"]) await button(page, name).tap();
  await expect(button(page, "Print 10 labels")).toBeVisible();
  await expectUsable(page, "style");
});

test("the example stays an example until the typed label is drawn", async ({ page, hub }) => {
  await signInWithKey(page, hub.key);
  await expect(page.getByAltText("An example label")).toBeVisible();
  const held = [];
  await page.route(/labels\.preview/, (route) => held.push(route));
  await page.getByLabel("Text", { exact: true }).fill("Sage");
  await expect.poll(() => held.length).toBe(1);
  await expect(page.getByAltText("An example label")).toBeVisible();
  await held[0].continue();
  await expect(page.getByAltText(PREVIEW)).toBeVisible();
});

test("an example that arrives late does not pass for the typed label", async ({ page, hub }) => {
  const [examples, typed] = [[], []];
  await page.route(/labels\.preview/, (route) =>
    (route.request().postData().includes("Sage") ? typed : examples).push(route),
  );
  // React queues its work through a port. On a slow phone, an answer can come between a render and its effects.
  await page.addInitScript(() => {
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (...args) {
      const post = () => postMessage.apply(this, args);
      return window.queued ? window.queued.push(post) : post();
    };
  });
  // Longer than the pause in typing that the preview waits for.
  const pause = () => page.waitForTimeout(500);
  await signInWithKey(page, hub.key);
  await expect.poll(() => examples.length).toBeGreaterThan(0);
  await pause();
  await page.evaluate(() => (window.queued = []));
  await page.getByLabel("Text", { exact: true }).fill("Sage");
  await pause();
  await page.evaluate(() => window.queued.shift()?.());
  const late = examples.at(-1);
  await late.fulfill({ response: await late.fetch() });
  await pause();
  await page.evaluate(() => {
    for (const post of window.queued) post();
    delete window.queued;
  });

  await expect.poll(() => typed.length).toBe(1);
  await pause();
  expect(await page.getByAltText(PREVIEW).count()).toBe(0);
  await typed[0].continue();
  await expect(page.getByAltText(PREVIEW)).toBeVisible();
});

test("the preview does not wait for the gallery, and a date alone is a label", async ({ page, hub }) => {
  await page.route(/templates\.gallery/, () => {});
  await signInWithKey(page, hub.key);
  await expect(page.getByAltText("An example label")).toBeVisible();
  await expect(button(page, "Print")).toBeDisabled();
  await button(page, "Style").tap();
  await button(page, "Date").tap();
  const { job, label } = await print(page, hub, hands(page), "date");
  expect(job.title).toMatch(/^\w{3} \d+, \d{4}$/);
  await expect(page.getByAltText(PREVIEW)).toHaveAttribute("src", label.image);
  await expect(page.getByText(`Printed “${job.title}” on Virtual printer`)).toBeVisible();
});

test("a freezer label and a Wi-Fi code take 4 taps at most, and ports and flags 6", async ({ page, hub }) => {
  await onTape(page, hub);
  let hand = hands(page);
  await hand.tap(design(page, "Freezer"));
  await hand.type(field(page, "Food"), "Pumpkin soup");
  const freezer = await print(page, hub, hand, "freezer");
  expect(hand.taps).toBeLessThanOrEqual(4);
  expect(freezer.content).toMatchObject({
    template_id: "gallery:freezer",
    data: { food: "Pumpkin soup", days: "90" },
  });

  hand = hands(page);
  await hand.tap(design(page, "Wi-Fi"));
  await hand.type(field(page, "Network name"), "Attic");
  await hand.type(field(page, "Password"), "hunter;2");
  const wifi = await print(page, hub, hand, "wifi");
  expect(hand.taps).toBeLessThanOrEqual(4);
  const png = Buffer.from(wifi.label.image.split(",")[1], "base64");
  expect(await scan(await bitmapOf(png))).toEqual(["WIFI:T:WPA;S:Attic;P:hunter\\;2;;"]);
  expect(wifi.job.title).toBe("Attic");

  hand = hands(page);
  await hand.tap(design(page, "Patch panel"));
  await hand.type(field(page, "Ports"), "1-24");
  await hand.type(field(page, "From port to port (mm)"), "17.5");
  const ports = await print(page, hub, hand, "ports");
  expect(hand.taps).toBeLessThanOrEqual(6);
  expect([ports.job.label_count, Math.round(ports.label.image_width_mm)]).toEqual([1, 24 * 17.5]);

  hand = hands(page);
  await hand.tap(design(page, "Cable flag"));
  await hand.type(field(page, "Numbers"), "1-10");
  await hand.type(field(page, "Cable diameter (mm)"), "6");
  const flags = await print(page, hub, hand, "flags");
  expect(hand.taps).toBeLessThanOrEqual(6);
  expect([flags.job.labels_printed, flags.content.data]).toEqual([
    10,
    { name: "", number: "1-10", diameter: "6" },
  ]);
  expect((await hub.call("GET", "/api/templates")).body.filter(({ source }) => source === "user")).toEqual(
    [],
  );

  await page.reload();
  await design(page, "Wi-Fi").tap();
  await expect(field(page, "Network name")).toHaveValue("Attic");
  await expect(field(page, "Password")).toHaveValue("");
});

test("an earlier label with one word changed takes 4 taps at most, and nothing typed is lost", async ({
  page,
  context,
  hub,
}) => {
  const definition = { schema_version: 1, layout: "flow", frame: true, lines: [{ text: "{{text}}" }] };
  await hub.call("POST", "/api/print", { definition, data: { text: "Plum jam" } });
  for (const text of ["Flour", "Sugar", "Salt"])
    await hub.call("POST", "/api/print", { template_id: "text", data: { text } });
  await signInWithKey(page, hub.key);
  const recent = page.getByRole("region", { name: "Recent labels" });
  await expect(recent.getByRole("link")).toHaveCount(4);

  const hand = hands(page);
  await hand.tap(recent.getByRole("link", { name: /^Plum jam/ }));
  await expect(field(page, "Text")).toHaveValue("Plum jam");
  await hand.tap(field(page, "Text"));
  await field(page, "Text").fill("Fig jam");
  const { content } = await print(page, hub, hand, "again");
  expect(hand.taps).toBeLessThanOrEqual(4);
  expect(content).toMatchObject({ definition: { frame: true }, data: { text: "Fig jam" } });

  await field(page, "Text").fill("Not printed yet");
  await recent.getByRole("link", { name: /^Salt/ }).tap();
  await expect(field(page, "Text")).toHaveValue("Salt");
  await button(page, "Undo").tap();
  await go(page, "Printers");
  await page.goBack();
  await expect(field(page, "Text")).toHaveValue("Not printed yet");
  await page.close();
  const again = await context.newPage();
  await again.goto("/");
  await expect(field(again, "Text")).toHaveValue("Not printed yet");
  await expect(button(again, "Reset")).toBeVisible();

  await hub.call("POST", "/api/templates", { key: "narrow", name: "Narrow", media: "29", definition });
  await again.goto("/?template=narrow");
  await expect(again.getByRole("region", { name: "Preview" })).toContainText(
    "is for 29 mm roll, but Virtual printer holds 62 mm roll",
  );
  await field(again, "Text").fill("Typed after a link");
  await go(again, "Jobs");
  await go(again, "Print");
  await expect(field(again, "Text")).toHaveValue("Typed after a link");
});

test("a Wi-Fi password outlives Back, is missed aloud after a reload, and stays out of a template", async ({
  page,
  hub,
}) => {
  await onTape(page, hub);
  await design(page, "Wi-Fi").tap();
  await field(page, "Network name").fill("Attic");
  await field(page, "Password").fill("hunter2");
  await go(page, "Jobs");
  await page.goBack();
  await expect(field(page, "Password")).toHaveValue("hunter2");
  await page.reload();
  await expect(page.getByText("The label will have no password.")).toBeVisible();

  await hub.call("PATCH", "/api/printers/virtual/virtual", { media: "tze-6" });
  await expect(page.getByRole("region", { name: "Preview" })).toContainText("wider roll");
  await expect(field(page, "Network name")).toHaveValue("Attic");

  await hub.call("PATCH", "/api/printers/virtual/virtual", { media: "tze-24" });
  await page.getByLabel("Template", { exact: true }).selectOption("qr_only");
  await page.locator("[data-field]").fill("WIFI:T:WPA;S:Attic;P:hunter2;;");
  await button(page, "Style").tap();
  await button(page, "Save as template").tap();
  await page.getByLabel("Name", { exact: true }).fill("Guests");
  await button(page, "Save").tap();
  await expect(page.getByLabel("Template", { exact: true })).toHaveValue("guests");
  expect(JSON.stringify(await hub.call("GET", "/api/templates/guests"))).not.toContain("hunter2");
});

test("a refusal goes with its cause, each tab keeps its text, and a table's label is edited", async ({
  page,
  context,
  hub,
}) => {
  await onTape(page, hub);
  await field(page, "Text").fill("\u{10FFFD}");
  await button(page, "Print").tap();
  const refusal = page.locator("form").getByRole("alert");
  await expect(refusal).toBeVisible();
  await field(page, "Text").fill("First tab");
  await expect(refusal).toBeHidden();

  const second = await context.newPage();
  await second.goto("/");
  await field(second, "Text").fill("Second tab");
  await page.reload();
  await expect(field(page, "Text")).toHaveValue("First tab");

  const table = { data: "text\nHammer\nChisel", headers: { "x-label-hub-key": hub.key } };
  await expect(await page.request.post("/api/print/table?template_id=text", table)).toBeOK();
  await page
    .getByRole("region", { name: "Recent labels" })
    .getByRole("button", { name: /^Hammer/ })
    .tap();
  await page.getByLabel("Show label").fill("2");
  await page.getByRole("link", { name: "Edit and print this label" }).tap();
  await expect(field(page, "Text")).toHaveValue("Chisel");
});
