import { button, choose, expect, expectUsable, signInWithKey, test } from "./fixtures";

async function addPrinter(hub, { port, snmpPort }) {
  const connection = { type: "tcp", host: "127.0.0.1", port: Number(port), snmp: { port: Number(snmpPort) } };
  await hub.call("POST", "/api/printers", { slug: "desk", name: "Desk", connection });
}
const labelsOf = (printer) => printer.output.stdout.match(/^Label \d+: .*/gm) ?? [];

test("a batch whose cover is opened and closed in the middle gives each label once", async ({
  page,
  hub,
  emulate,
}) => {
  const printer = await emulate("--label-ms", "545", "--interactive");
  await addPrinter(hub, printer);
  await signInWithKey(page, hub.key, "/printers/desk");
  const request = { printer: "desk", template_id: "text", data: { text: "Sage" }, options: { copies: 4 } };
  const { job_id } = (await hub.call("POST", "/api/print", request)).body;
  await printer.says(/Label 1:/);
  await page.waitForTimeout(250);
  printer.child.stdin.write("open\n");

  const job = page.getByRole("listitem").filter({ hasText: "Sage" });
  await expect(job).toContainText("The cover is open. Close it.");
  printer.child.stdin.write("close\n");
  await expect(job).toContainText("Printed");
  expect((await hub.call("GET", `/api/jobs/${job_id}`)).body.confirmed).toBe(true);
  expect(labelsOf(printer)).toHaveLength(4);
});

test("an owner adjusts a printer, and feeds it", async ({ page, hub, emulate }) => {
  const printer = await emulate();
  await addPrinter(hub, printer);
  await signInWithKey(page, hub.key, "/printers/desk");
  await choose(page, "More actions", "Settings");
  await page.getByText("Adjust", { exact: true }).click();
  await page.getByLabel("Right (mm)").fill("-0.5");
  await page.getByLabel("Labels between cuts").fill("5");
  await page.getByLabel("Keep it awake").uncheck();
  await expectUsable(page, "printer-adjust");
  await button(page, "Save").click();
  await expect(
    page.getByText("0.5 mm to the left, cuts every 5 labels, may switch itself off"),
  ).toBeVisible();

  await choose(page, "More actions", "Feed and cut");
  await expect(page.getByRole("listitem").filter({ hasText: /^Feed/ })).toContainText("Printed");
  expect(labelsOf(printer)).toEqual(["Label 1: 696 × 150 dots"]);
});
