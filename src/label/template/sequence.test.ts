import fc from "fast-check";
import { expect, test } from "vitest";
import { isLabelError } from "../label-error";
import { itemsOf, MAX_SEQUENCE } from "./sequence";

test.each([
  ["1-4", "1 2 3 4"],
  ["1 to 3", "1 2 3"],
  ["3–1", "3 2 1"],
  ["08..11", "08 09 10 11"],
  ["10-08", "10 09 08"],
  ["A1-A3, Hall; B7-8", "A1 A2 A3 Hall B7 B8"],
  ["R1-P1 - R1-P2", "R1-P1 R1-P2"],
  ["A1-B3", "A1-B3"],
  ["Wi-Fi,, 7\n", "Wi-Fi 7"],
  [" ", ""],
])("%j lists %s", (list, items) => {
  expect(itemsOf(list).join(" ")).toBe(items);
});

test("a range has every number between its ends, once and in order", () => {
  const prefix = fc.constantFrom("", "A", "Port ", "R2-", "Ü");
  fc.assert(
    fc.property(prefix, fc.nat(1e9), fc.nat(200), (before, first, more) => {
      const expected = Array.from({ length: more + 1 }, (_, at) => before + (first + at));
      expect(itemsOf(`${before}${first}-${before}${first + more}`)).toEqual(expected);
    }),
    { seed: 16 },
  );
});

test("any text gives a bounded list, or an error that names the field", () => {
  const piece = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.nat(1e13).map(String),
    fc.constantFrom("-", ",", " to "),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      try {
        expect(itemsOf(pieces.join(""), "ports").length).toBeLessThanOrEqual(MAX_SEQUENCE);
      } catch (error) {
        expect(isLabelError(error) && error.field).toBe("ports");
      }
    }),
    { seed: 16, numRuns: 500 },
  );
  expect(() => itemsOf("1-600, 1-401")).toThrow("1000 items");
});
