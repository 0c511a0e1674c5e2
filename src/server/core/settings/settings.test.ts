import { isAbsolute } from "node:path";
import { expect, test } from "vitest";
import { readSettings } from "./settings";

test("with nothing set it listens on loopback and keeps its data outside the package", () => {
  const settings = readSettings({});
  expect(settings).toMatchObject({ HOST: "127.0.0.1", PORT: 8090, BCRYPT_COST: 12, TRUSTED_PROXIES: [] });
  expect(isAbsolute(settings.DATA_DIR) && !settings.DATA_DIR.startsWith(process.cwd())).toBe(true);
});

test("empty means unset", () => {
  const empty = { PRINTER_HUB_PORT: "", PRINTER_HUB_HOST: " ", PRINTER_HUB_DATA_DIR: "" };
  expect(readSettings(empty)).toEqual(readSettings({}));
});

test.each([
  ["PORT", "eighty"],
  ["PORT", "65536"],
  ["PORT", "80.5"],
  ["HOST", "http://example.com"],
  ["BOOTSTRAP_KEY", "too-short-a-secret"],
  ["TRUSTED_PROXIES", "10.0.0.0/8, proxy.example.com"],
  ["BCRYPT_COST", "4"],
  ["MAX_WAITING_JOBS", "-1"],
  ["LOG_LEVEL", "loud"],
])("a bad %s (%s) is named, with what is wanted", (name, value) => {
  const read = () => readSettings({ [`PRINTER_HUB_${name}`]: value });
  expect(read).toThrow(new RegExp(`^PRINTER_HUB_${name} must `));
  expect(read).not.toThrow(value);
});

test("all bad settings are named at once", () => {
  expect(() => readSettings({ PRINTER_HUB_PORT: "x", PRINTER_HUB_LOG_LEVEL: "x" })).toThrow(
    /PORT.*\n.*LOG_LEVEL/,
  );
});
