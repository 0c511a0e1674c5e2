import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { formatDate } from "./date-format";
import { fill } from "./fields";

const date = new Date("2026-12-21T16:08:09Z");

it.each([
  ["dd.MM.yyyy", "21.12.2026"],
  ["dd/mm/yy hh:mm", "21/12/26 04:08"],
  ["M/d/yy", "12/21/26"],
  ["d-mmm-yyyy", "21-Dec-2026"],
  ["EEEE, MMMM d", "Monday, December 21"],
  ["yyyyMMdd", "20261221"],
  ["yyyy年MM月dd日", "2026年12月21日"],
  ["yyyy-MM-ddTHH:mm:ss", "2026-12-21T16:08:09"],
  ["h:mm A", "4:08 PM"],
  ["ha", "4pm"],
  ["H:mm", "16:08"],
  ["KW ww", "KW 52"],
  ["[Week] W", "Week 52"],
  ["DD.MM. [KW]w", "21.12. KW52"],
  ["YYYY-Www", "2026-W52"],
])("%s prints as %s", (format, printed) => {
  expect(formatDate(date, format)).toBe(printed);
});

it.each([
  ["Use by DD.MM.", "Use by 21.12."],
  ["HHhmm", "16h08"],
  ["HH:mm h", "16:08 h"],
  ["D/M a HH:mm", "21/12 a 16:08"],
  ["D.M w HH:mm", "21.12 w 16:08"],
  ["YYYY-MM-DD A", "2026-12-21 A"],
  ["D de MMMM", "21 de December"],
  ["Add class YY www.a.de", "Add class 26 www.a.de"],
  ["YYMMDDW", "261221W"],
])("keeps the words in %s", (format, printed) => {
  expect(formatDate(date, format)).toBe(printed);
});

it.each([
  ["pl", "D MMMM YYYY", "21 grudnia 2026"],
  ["pl", "MMMM YYYY", "grudzień 2026"],
  ["ru", "d MMMM", "21 декабря"],
  ["cs", "D. MMMM", "21. prosince"],
  ["de", "D. MMM", "21. Dez"],
  ["ca", "D [de] MMMM", "21 de desembre"],
  ["ja", "MMMMD日", "12月21日"],
])("in %s, %s prints as %s", (locale, format, printed) => {
  expect(formatDate(date, format, locale)).toBe(printed);
});

it("gives a week its own year, and midnight its 12", () => {
  expect(formatDate(new Date("2027-01-01T00:05Z"), "YYYY-[W]WW h:mm a")).toBe("2026-W53 12:05 am");
  expect(formatDate(new Date("2024-12-30T12:00Z"), "YYYY WW")).toBe("2025 01");
  expect(formatDate(new Date("2024-12-30T12:00Z"), "DD.MM.YYYY WW")).toBe("30.12.2024 01");
});

it("adds the hours that pass, also when the clocks change", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("TZ", "Europe/Berlin");
  const later = (now) => fill("{{@date+6h|DD HH:mm:ss}}", {}, { now });
  expect([later("2026-12-21T20:00:07"), later("2027-03-27T23:00")]).toEqual(["22 02:00:07", "28 06:00:00"]);
});

it("prints any format of the first release's tokens as the tokens one by one", () => {
  const token = fc.constantFrom(..."YYYY YY MMMM MMM MM M DD D dddd ddd HH mm".split(" "));
  const text = fc.constantFrom(" ", ".", "-", ":", " at ", " by ", " à ", " h ", " a ", "[dd]");
  fc.assert(
    fc.property(fc.array(fc.tuple(token, text)), (pairs) => {
      const all = [["DD", " "], ["HH", " "], ...pairs];
      const wanted = all.map(([one, after]) => formatDate(date, one) + after.replace(/[[\]]/g, ""));
      expect(formatDate(date, all.flat().join(""))).toBe(wanted.join(""));
    }),
  );
});
