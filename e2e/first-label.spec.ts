import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { button, expect, expectUsable, go, test, typeKey } from "./fixtures";

test.use({ asCommand: true });

test("a new user prints from the console, adds a printer, and prints with the README's line", async ({
  page,
  context,
  hub,
  emulate,
}) => {
  await page.goto("/");
  await page.getByLabel("API key").fill(`lh_pat_${"x".repeat(43)}`);
  await button(page, "Sign in").click();
  await expect(page.getByText("The key is not known")).toBeVisible();
  await expectUsable(page, "sign-in");
  await typeKey(page, hub.key);

  const [cookie, ...others] = await context.cookies();
  expect([cookie.httpOnly, others]).toEqual([true, []]);
  const kept = await page.evaluate(() => JSON.stringify([localStorage, sessionStorage, document.cookie]));
  expect(cookie.value + kept).not.toContain(hub.key.slice(7));

  await page.getByLabel("Text", { exact: true }).fill("Basil");
  await expect(page.getByAltText("The label as it will print")).toBeVisible();
  const previewed = await page.getByAltText("The label as it will print").getAttribute("src");
  await button(page, "Print").click();
  await expect(page.getByAltText("Printed label 1")).toHaveAttribute("src", previewed);
  await expect(page.getByText("Printed “Basil” on Virtual printer")).toBeVisible();
  await expectUsable(page, "print");

  const printer = await emulate("--model", "PT-P750W", "--media", "tze-12");
  await go(page, "Printers");
  await button(page, "Add a printer").click();
  const form = page.getByRole("dialog");
  await form.getByLabel("Connection").selectOption("USB");
  await expect(form.getByText(/No printer found on USB|Found on USB/)).toBeVisible();
  await form.getByLabel("Connection").selectOption("Network");
  await form.getByLabel("Name", { exact: true }).fill("Office");
  await form.getByLabel("Address", { exact: true }).fill("127.0.0.1");
  await form.getByLabel("Port", { exact: true }).fill(printer.port);
  await form.getByText("Advanced").click();
  await form.getByLabel("SNMP port").fill(printer.snmpPort);
  await expectUsable(page, "add-printer");
  await button(form, "Add printer").click();
  await expect(page.getByRole("heading", { name: "Office" })).toBeVisible();
  await expect(page.getByRole("main")).toContainText("PT-P750W");
  await button(page, "Test label").click();
  await printer.says(/Label 1:/);
  await expectUsable(page, "printer");
  await go(page, "Printers");
  await expectUsable(page, "printers");

  await go(page, "API keys");
  await button(page, "Create a key").click();
  await form.getByLabel("Name", { exact: true }).fill("My script");
  await button(form, "Create key").click();
  const key = await form.getByRole("group", { name: "Key" }).locator("code").textContent();
  await button(form, "Done").click();

  await go(page, "Jobs");
  const [line] = /^curl [^`]+/m.exec(readFileSync("README.md", "utf8"));
  const answer = execSync(line.replace("http://127.0.0.1:8090", hub.url), {
    env: { PATH: process.env.PATH, KEY: key },
    stdio: "pipe",
  });
  expect(JSON.parse(answer).status).toBe("queued");
  await printer.says(/Label 2:/);
  const row = page.getByRole("listitem").filter({ hasText: "My script" });
  await expect(row).toContainText("Printed");
  await expect.poll(() => row.getByRole("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await expectUsable(page, "jobs");

  expect(hub.output.stderr).not.toContain(hub.key);
  expect(hub.output.stderr + hub.output.stdout).not.toContain(key);
});
