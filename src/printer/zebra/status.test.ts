import fc from "fast-check";
import { expect, test } from "vitest";
import { FAULTS } from "../faults";
import { parseCounter, parseDensity, parseReport } from "./status";

const framed = (...strings) => Buffer.from(strings.map((text) => `\x02${text}\x03\r\n`).join(""));
/** An idle ZD421's answer to `~HS`, as its owner published it. */
const IDLE = ["030,0,0,0612,000,0,0,0,000,0,0,0", "000,0,0,0,0,1,6,0,00000000,1,000", "0000,0"];
const errors = (bits) =>
  framed(`\r\n  PRINTER STATUS\r\n   ERRORS:  1 00000000 ${bits}\r\n   WARNINGS: 1 00000000 0000000A\r\n`);

/** Strings and fields count from 1, as in the manual: `2.3` is the head's flag. */
function statusWith(...places) {
  const set = (text, string) =>
    text.split(",").map((old, at) => (places.includes(`${string + 1}.${at + 1}`) ? 1 : old));
  return framed(...IDLE.map((text, string) => set(text, string).join(",")));
}

test.for([
  [[], [], "empty"],
  [["1.2", "1.3"], ["tape_empty"], "empty"],
  [["1.3"], ["device_paused"], "empty"],
  [["1.2", "2.3"], ["printer_cover_open", "tape_empty"], "empty"],
  [["2.4"], [], "empty"],
  [["2.4", "2.5"], ["ribbon_empty"], "empty"],
  [["1.12"], ["printer_overheated"], "empty"],
  [["1.5"], [], "busy"],
  [["2.9"], [], "busy"],
  [["1.5", "2.8"], [], "peeling"],
  [["1.8"], [], "half"],
])("~HS with the fields %j set means %j, and a queue that is %s", ([places, faults, queue]) => {
  expect(parseReport(statusWith(...places))).toMatchObject({ faults, queue });
});

test.for([
  ["00000000", []],
  ["00000005", ["printer_cover_open", "tape_empty"]],
  ["00000002", ["ribbon_empty"]],
  ["00000008", ["printer_jam"]],
  ["00000020", ["printer_overheated"]],
  ["00000080", ["printer_error"]],
  ["00010000", ["device_paused"]],
])("~HQES with the errors %s means %j, whatever the warnings", ([bits, faults]) => {
  expect(parseReport(errors(bits))).toEqual({ faults });
});

test("the resolution and the counter are read", () => {
  expect(parseDensity(framed("ZD421-300dpi,V93.21.38Z,12,8176KB"))).toBe(12);
  expect(['"1207"', '"?"', '"12'].map((text) => parseCounter(Buffer.from(text)))).toEqual([
    1207,
    "unknown",
    null,
  ]);
});

test("an answer counts only once it is whole, and whatever came before it", () => {
  const answer = fc.constantFrom(statusWith("1.2"), errors("00000001"));
  fc.assert(
    fc.property(answer, fc.nat(), fc.uint8Array(), (whole, cut, before) => {
      expect(parseReport(whole.subarray(0, cut % (whole.length - 2)))).toBeNull();
      expect(parseReport(Buffer.concat([before, whole])).faults).toEqual(["tape_empty"]);
    }),
  );
});

test("a damaged answer gives known faults or nothing, and never the panel's password", () => {
  const damage = fc.array(fc.tuple(fc.nat(81), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(damage, (changes) => {
      const bytes = framed(IDLE[0], IDLE[1], "4711,0");
      for (const [at, byte] of changes) bytes[at] = byte;
      const report = parseReport(bytes);
      expect(Object.keys(FAULTS)).toEqual(expect.arrayContaining(report?.faults ?? []));
      expect(JSON.stringify([report, parseDensity(bytes), parseCounter(bytes)])).not.toContain("4711");
    }),
  );
});
