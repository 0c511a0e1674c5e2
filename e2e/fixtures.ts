import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { serveHub, startCommand } from "../test/process";
import { keptHost } from "./kept-host";

export { expect };

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Each test gets a new hub. A page error or a request to another site fails it. */
export const test = base.extend({
  settings: [{}, { option: true }],

  /** The namespace that the hub runs in, if any. */
  network: [undefined, { option: true }],

  /** Runs the hub as the real command, whose `output` the test can read. */
  asCommand: [false, { option: true }],

  host: [
    async ({ browserName: _ }, use) => {
      const host = keptHost();
      await use(host);
      await host.end();
    },
    { scope: "worker" },
  ],

  async hub({ settings, network, asCommand, host }, use) {
    const folder = mkdtempSync(join(tmpdir(), "label-hub-e2e-"));
    const serve = asCommand || network ? serveHub : host.serveHub;
    const hub = await serve({ DATA_DIR: folder, ...settings }, network);
    if (network) hub.url = await network.reach(hub.url);
    /** Calls REST with the bootstrap key, or with another. */
    async function call(method, path, body, key = hub.key) {
      const headers = { "x-label-hub-key": key };
      const response = await fetch(hub.url + path, { method, headers, body: body && JSON.stringify(body) });
      return { status: response.status, body: await response.json().catch(() => null) };
    }
    await use({ ...hub, folder, call });
    await hub.stop();
    rmSync(folder, { recursive: true, force: true });
  },

  baseURL: ({ hub }, use) => use(hub.url),

  async context({ context }, use) {
    const trouble = [];
    context.on("weberror", (error) => trouble.push(String(error.error())));
    context.on("console", (line) => /Content Security Policy/.test(line.text()) && trouble.push(line.text()));
    // It is only watched for, since intercepting turns the cache off. The browser resolves no other host.
    context.on("request", (request) => {
      if (/^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url())) trouble.push(`Asked for ${request.url()}`);
    });
    await use(context);
    expect(trouble).toEqual([]);
  },

  /** Starts `label-hub emulate` with these flags. */
  async emulate({ hub: _ }, use) {
    const started = [];
    await use(async (...flags) => {
      const command = startCommand(["emulate", "--port", "0", "--snmp-port", "0", ...flags]);
      started.push(command);
      const [, port, snmpPort] = await command.says(/:(\d+), (?:with SNMP on port (\d+)|and answers there)/);
      return { ...command, port, snmpPort };
    });
    await Promise.all(started.map((command) => command.stop()));
  },
});

/** Opens a page, already signed in. */
export async function signInWithKey(page, key, path = "/") {
  await expect(await page.request.post("/api/session", { data: { key } })).toBeOK();
  await page.goto(path);
  await expect(page.getByRole("navigation", { name: "Main" })).toBeVisible();
}

/** Fills in the sign-in form that the page shows. */
export async function typeKey(page, key) {
  const other = button(page, "Use an API key");
  await expect(other.or(page.getByLabel("API key"))).toBeVisible();
  if (await other.isVisible()) await other.click();
  await page.getByLabel("API key").fill(key);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await expect(page.getByRole("navigation", { name: "Main" })).toBeVisible();
}

export const button = (within, name) => within.getByRole("button", { name, exact: true });

/** Follows a link of the navigation, and waits until the last page has gone. */
export async function go(page, name) {
  const link = page.getByRole("navigation", { name: "Main" }).getByRole("link", { name, exact: true });
  const path = await link.getAttribute("href");
  await link.click();
  await expect(page).toHaveURL((url) => url.pathname === path);
}

export async function choose(within, menu, item) {
  await button(within, menu).click();
  await (within.page?.() ?? within).getByRole("menuitem", { name: item, exact: true }).click();
}

/** Checks the page with axe, and that it needs no sideways scrolling, on a desk in light and a phone in dark. */
export async function expectUsable(page, name) {
  const looks = [
    ["phone", { width: 390, height: 844 }, "dark"],
    ["desk", { width: 1280, height: 800 }, "light"],
  ];
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  if (await page.evaluate(() => !window.axe)) await page.evaluate(AXE);
  for (const [look, size, colorScheme] of looks) {
    await page.setViewportSize(size);
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.waitForFunction(() => document.getAnimations().every((one) => one.playState !== "running"));
    const violations = await page.evaluate(async () => {
      // Every rule runs, but only what fails is described, by its HTML.
      const options = { resultTypes: ["violations"], selectors: false };
      return (await window.axe.run({ exclude: ["[data-sonner-toaster]"] }, options)).violations;
    });
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    // Set SCREENSHOTS to a folder to keep a picture of every page.
    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}-${look}.png`), fullPage: true });
    expect(found, `${name} on a ${look}`).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(
      size.width,
    );
  }
}

/** Drops a file on the page, or pastes a file or text, the way the browser reports it. */
export function hand(page, type, { name, bytes, text }) {
  return page.evaluate(
    ({ type, name, bytes, text }) => {
      const data = new DataTransfer();
      if (bytes) data.items.add(new File([Uint8Array.from(bytes)], name));
      if (text) data.setData("text/plain", text);
      const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      document
        .querySelector("h1")
        .dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
    },
    { type, name, text, bytes: bytes && [...bytes] },
  );
}
