import fc from "fast-check";
import { expect, it } from "vitest";
import { packLine, unpackLine } from "./packbits";

it("packs the example in Brother's reference", () => {
  const line = Buffer.from("00".repeat(20) + "222223babfa2222b", "hex");
  expect(Buffer.from(packLine(line)).toString("hex")).toBe("ed00ff220523babfa2222b");
});

it("gives any line back, at most one byte longer on the wire", () => {
  const lines = fc
    .constantFrom(16, 70, 90, 162)
    .chain((length) =>
      fc.constantFrom(0, 1, 255).chain((max) => fc.uint8Array({ minLength: length, maxLength: length, max })),
    );
  fc.assert(
    fc.property(lines, (line) => {
      const packed = packLine(line);
      if (!packed) return void expect(line.length).toBe(162);
      expect(packed.length).toBeLessThanOrEqual(line.length + 1);
      expect(unpackLine(packed)).toEqual(line);
    }),
    { numRuns: 500 },
  );
});

it("notices data that ends in the middle of a run", () => {
  expect(unpackLine(Uint8Array.of(0x05, 1, 2))).toBeNull();
  expect(unpackLine(Uint8Array.of(0xfe))).toBeNull();
});
