import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { isLabelError } from "../label-error";
import { wallClock } from "./dates";
import { fill, namesIn } from "./fields";
import { pattern } from "./placeholders";

const now = "2028-01-31T09:05";

it.each([
  ["{{@date}}", "2028-01-31"],
  ["{{ @date + 90d | DD.MM.YY }}", "30.04.28"],
  ["{{@date+1m}}", "2028-02-29"],
  ["{{@date-2m}}", "2027-11-30"],
  ["{{@date+2w|ddd D MMM}}", "Mon 14 Feb"],
  ["{{@date+1y|[Made] M/D/YYYY HH:mm}}", "Made 1/31/2029 09:05"],
  ["{{@date+days}}", "2028-02-03"],
  ["A-{{@serial:assets|0000}} {{@serial}}", "A-0042 123456"],
  ["{{date}} {{serial}}", "mine {{@serial}}"],
])("%s prints as %s", (text, printed) => {
  const serials = new Map([
    ["assets", 42],
    ["default", 123456],
  ]);
  expect(fill(pattern.parse(text), { days: 3, date: "mine", serial: "{{@serial}}" }, { now, serials })).toBe(
    printed,
  );
});

it("names months in the template's language", () => {
  expect(fill("{{@date+2m|dddd, D. MMMM}}", {}, { now, locale: "de" })).toBe("Freitag, 31. März");
});

it("takes today from the hub's time zone", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("TZ", "Pacific/Auckland");
  expect(wallClock(new Date("2028-01-31T20:00Z"))).toBe("2028-02-01T09:00:00");
});

it("asks for the field that holds a number of days, and refuses anything else in it", () => {
  expect(namesIn("{{@date+days}} {{ name }} {{@serial}}")).toEqual(["days", "name"]);
  expect(() => fill("{{@date+days}}", { days: "soon" })).toThrow(/days: must be a whole number/);
});

it("refuses a mistyped date or serial number when the template is saved", () => {
  for (const text of ["{{@dat}}", "{{@date+90}}", "{{@serial:Big}}"])
    expect(pattern.safeParse(text).error.issues[0].message).toContain(
      `${text} is not a date or serial number`,
    );
});

it("fills any pattern that it accepts, or says why not", () => {
  const pieces = fc.constantFrom(
    "{{",
    "}}",
    "{{@date",
    "{{@serial",
    "+",
    "-",
    "9999",
    "y",
    "m",
    "|",
    ":",
    "0",
    "x",
    "[",
    "MMM",
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 8 }), (text) => {
      if (!pattern.safeParse(text).success) return;
      try {
        expect(fill(text, { x: 99999 }, { now })).not.toMatch(/NaN|undefined/);
      } catch (error) {
        expect(isLabelError(error), String(error)).toBe(true);
      }
    }),
    { numRuns: 2000 },
  );
});
