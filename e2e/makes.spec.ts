import { button, choose, expect, expectUsable, signInWithKey, test } from "./fixtures";

const labelsOf = (printer) => printer.output.stdout.match(/^Label \d+: .*/gm) ?? [];

async function fillIn(page, { port }, model) {
  await button(page, "Add a printer").click();
  const form = page.getByRole("dialog");
  await form.getByLabel("Name", { exact: true }).fill("Dock");
  await form.getByLabel("Address", { exact: true }).fill("127.0.0.1");
  await form.getByLabel("Port", { exact: true }).fill(port);
  // Trying an address would ask SNMP's own port, which is not this test's.
  await form.getByLabel("Read its status by SNMP").uncheck();
  await form.getByRole("combobox", { name: "Model" }).selectOption(model);
  return form;
}

test("a Zebra is added with a size of its own, adjusted, and prints once its ribbon is back", async ({
  page,
  hub,
  emulate,
}) => {
  const printer = await emulate("--model", "ZPL-203", "--media", "custom-70x35", "--interactive");
  await signInWithKey(page, hub.key, "/printers");
  const form = await fillIn(page, printer, "ZPL-300");
  await form.getByRole("combobox", { name: "Roll" }).selectOption("Another size…");
  await form.getByLabel("Width (mm)").fill("70");
  await form.getByLabel("Length (mm)").fill("35");
  await form.getByText("Adjust", { exact: true }).click();
  await form.getByLabel("Darkness").fill("20");
  await button(form, "Add printer").click();
  await expect(form.getByRole("combobox", { name: "Model" })).toHaveValue("ZPL-203");
  await expectUsable(page, "zebra-add");
  await button(form, "Add printer").click();
  await expect(page.getByText("Darkness 20")).toBeVisible();

  printer.child.stdin.write("ribbon out\n");
  await button(page, "Test label").click();
  const job = page.getByRole("listitem").filter({ hasText: "Label Hub test" });
  await expect(job).toContainText("The ribbon is used up");
  await expectUsable(page, "zebra-page");
  printer.child.stdin.write("ribbon in\n");
  await expect(job).toContainText("Printed");
  await expect.poll(() => labelsOf(printer)).toEqual(["Label 1: 535 × 256 dots"]);
});

test("a LabelWriter 550 shows its roll, and why it refuses one", async ({ page, hub, emulate }) => {
  const printer = await emulate("--model", "LW-550-Turbo", "--interactive");
  printer.child.stdin.write("load dymo-11354 120\n");
  await signInWithKey(page, hub.key, "/printers");
  await button(await fillIn(page, printer, "LW-550-Turbo"), "Add printer").click();
  await expect(page.getByText("57 × 32 mm multi-purpose labels", { exact: true })).toBeVisible();
  await choose(page, "More actions", "Feed and cut");
  await expect(page.getByText("119", { exact: true })).toBeVisible();

  printer.child.stdin.write("untag\n");
  await expect(page.getByText(/only on genuine DYMO rolls/)).toBeVisible();
  await expectUsable(page, "dymo-page");
});
