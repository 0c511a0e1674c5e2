import fc from "fast-check";
import { expect, test } from "vitest";
import { findModel } from "../families";
import { FAULTS } from "../faults";
import { parseBlock, parseLabelByte, parseTag, parseTapeByte } from "./status";

const LW_550 = findModel("LW-550");

/** By the offsets in DYMO's reference: a sound roll S0722540 with 300 labels, and the changes. */
function block(changes = {}) {
  const bytes = Buffer.alloc(32);
  bytes.write("S0722540", 11);
  return Object.assign(bytes, { 10: 8, 27: 0x2c, 28: 1, 30: 1 }, changes);
}

test.for([
  [0x03, [], false],
  [0x01, [], true],
  [0xa1, ["tape_empty"], true],
  [0xc3, ["printer_jam"], false],
  [0x83, ["printer_error"], false],
])("a 450's byte %i means %j", ([byte, faults, moving]) => {
  expect(parseLabelByte(Buffer.of(byte))).toMatchObject({ faults, moving });
});

test.for([
  [0x40, []],
  [0x00, ["tape_empty"]],
  [0x50, ["printer_jam"]],
  [0x48, ["printer_overheated"]],
  [0x44, ["printer_error"]],
])("a tape printer's byte %i means %j", ([byte, faults]) => {
  expect(parseTapeByte(Buffer.of(byte)).faults).toEqual(faults);
});

test("a 550's block gives the roll, its labels and the job", () => {
  expect(parseBlock(block({ 0: 1, 1: 2, 2: 1, 5: 7 }), LW_550)).toEqual({
    ...{ faults: [], state: 1, jobId: 258, labelIndex: 7 },
    ...{ part: "S0722540", labelsLeft: 300 },
  });
});

test.for([
  [{ 10: 1 }, "printer_cover_open"],
  [{ 10: 2 }, "tape_empty"],
  [{ 10: 5 }, "tape_empty"],
  [{ 10: 7 }, undefined],
  [{ 10: 9 }, "printer_jam"],
  [{ 10: 10 }, "roll_refused"],
  [{ 8: 1 }, "printer_overheated"],
  [{ 30: 4 }, "printer_power"],
  [{ 0: 2 }, "printer_error"],
])("a 550's block with %j means %s", ([changes, fault]) => {
  expect(parseBlock(block(changes), LW_550).faults[0]).toBe(fault);
});

test("a tag's size finds the nearest roll, or none", () => {
  const tag = (width, length) => {
    const bytes = Object.assign(Buffer.alloc(63), [0xb6, 0xca]);
    bytes.writeUInt16LE(length, 40);
    bytes.writeUInt16LE(width, 42);
    return parseTag(bytes, LW_550).medium;
  };
  expect([tag(360, 890), tag(330, 330)]).toMatchObject([{ printDots: 392, maxLines: 961 }, undefined]);
});

test("any bytes give known faults and a plain part number, and a block counts only when it is whole", () => {
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 70, size: "max" }),
    fc.uint8Array({ minLength: 32, maxLength: 32 }),
  );
  fc.assert(
    fc.property(bytes.map(Buffer.from.bind(Buffer)), (answer) => {
      const found = parseBlock(answer, LW_550);
      expect(found !== null).toBe([32, 64].includes(answer.length));
      expect(found?.part ?? "").toMatch(/^\w{0,12}$/);
      expect(parseTag(answer, LW_550) !== null).toBe(answer.length >= 63);
      const faults = [found, parseLabelByte(answer), parseTapeByte(answer)].flatMap(
        (one) => one?.faults ?? [],
      );
      expect(Object.keys(FAULTS)).toEqual(expect.arrayContaining(faults));
    }),
  );
});
