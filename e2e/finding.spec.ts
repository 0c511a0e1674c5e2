import { hasNamespaces, NEIGHBOUR_ADDRESS, networkNamespace } from "../test/namespace";
import { startCommand } from "../test/process";
import { button, expect, expectUsable, signInWithKey, test as base } from "./fixtures";

const test = base.extend({
  async network({ settings: _ }, use) {
    const endings = [];
    await use({ ...(await networkNamespace((end) => endings.push(end))), endings });
    await Promise.all(endings.map((end) => end()));
  },
});
test.skip(!hasNamespaces, "Multicast needs a network namespace");

test("a found printer is added in a click, and a typed address is tried first", async ({
  page,
  hub,
  network,
}) => {
  const flags = ["--host", NEIGHBOUR_ADDRESS, "--snmp-port", "161", "--media", "29x90"];
  const printer = startCommand(["emulate", ...flags], {}, network.neighbour);
  network.endings.push(printer.stop);
  await Promise.all([
    printer.says(/listens/),
    network.announce([
      { name: "Brother QL-820NWB", port: 9100, txt: { usb_MFG: "Brother", usb_MDL: "QL-820NWB" } },
      { name: "DYMO Label Writer 5XL on DYMOLW5XL30AB1CE", port: 9101 },
      { name: "Brother TD-4550DNWB", port: 9102 },
    ]),
  ]);
  await signInWithKey(page, hub.key, "/printers");
  await button(page, "Add a printer").click();
  const form = page.getByRole("dialog");
  await expect(form.getByRole("listitem")).toHaveCount(3);
  await expectUsable(page, "printers-found");
  await button(form, "Add Brother QL-820NWB").click();
  await expect(page.getByRole("heading", { name: "Brother QL-820NWB" })).toBeVisible();
  await expect(page.getByRole("main")).toContainText(/29 ?(mm)? ?× ?90/);

  await page.goto("/printers");
  await button(page, "Add a printer").click();
  await form.getByLabel("Name", { exact: true }).fill("Cellar");
  await form.getByLabel("Address", { exact: true }).fill(NEIGHBOUR_ADDRESS);
  await button(form, "Try").click();
  await expect(form).toContainText(/QL-820NWB, with 29.*added already, as “Brother QL-820NWB”/);
  await form.getByLabel("Address", { exact: true }).fill("127.0.0.1");
  await expect(form.getByLabel("Model")).toHaveValue("");
  await button(form, "Add printer").click();
  await expect(form.getByRole("alert")).toContainText("No printer takes a connection there");
  await expect(form.getByRole("listitem")).toHaveCount(2);
  await expectUsable(page, "printer-tried");
  await button(form, "Add anyway").click();
  await expect(page.getByRole("heading", { name: "Cellar" })).toBeVisible();
});
