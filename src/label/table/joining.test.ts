import fc from "fast-check";
import { expect, it } from "vitest";
import { joinCells, patternOf, readJoined } from "./joining";

const join = (pattern, cells) => joinCells(readJoined(pattern), (column) => cells[column - 1]);

it.each([
  ["{{1}}\n{{2}} {{3}}", ["Elm St", "123", "Ulm"], "Elm St\n123 Ulm"],
  ["{{1}}\n{{2}}\n{{3}}", ["a", "", "c"], "a\nc"],
  ["{{1}}, {{2}} {{3}}", ["Reno", "", "89501"], "Reno 89501"],
  ["{{1}}, {{2}}", ["", "Ann"], "Ann"],
  ["{{1}} ({{2}})", ["Saw", ""], "Saw"],
  ["{{1}} ({{2}})", ["", "old"], "(old)"],
  ["To:\n{{1}}", ["{{2}}", "x"], "To:\n{{2}}"],
])("%j of %j is %j", (pattern, cells, text) => {
  expect(join(pattern, cells)).toBe(text);
});

it("any pattern is read back as it was written", () => {
  const unit = fc.constantFrom("{{1}}", "{{2}}", "{", "}", "\n", " ", "a");
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const pattern = `{{1}}${text}`;
      expect(patternOf(readJoined(pattern)).replace(/\s/g, "")).toBe(pattern.replace(/\s/g, ""));
    }),
  );
});
