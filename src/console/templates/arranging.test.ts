import fc from "fast-check";
import { expect, it } from "vitest";
import { distributed, landCopies, landNew } from "./arranging";
import { STARTERS } from "./design";
import { isInside, middleOf, overlaps, X, Y } from "./geometry";
import { outlineOf, stretchedAtSlant, turnedTo } from "./turning";

const at = (x_mm, y_mm, width_mm, height_mm) => ({ x_mm, y_mm, width_mm, height_mm });
const area = at(1.6, 3, 58.8, 23);
const paper = { width: 62, height: 29, area, limits: area, along: Y, round: false };
const text = (...box) => ({ ...STARTERS.Text, ...at(...box) });

it("new elements stay on the label and off each other, until it is full", () => {
  const kinds = fc.constantFrom(STARTERS.Text, STARTERS["QR code"], STARTERS.Barcode, STARTERS.Line);
  fc.assert(
    fc.property(fc.array(kinds, { minLength: 2, maxLength: 12 }), (wanted) => {
      const placed = [];
      for (const element of wanted) {
        const { elements, free } = landNew(element, placed, paper);
        expect(isInside(elements[0], area)).toBe(true);
        expect(placed.some((other) => overlaps(other, elements[0]))).toBe(!free);
        expect(free || placed.length > 1).toBe(true);
        placed.push(...elements);
      }
    }),
  );
});

it("a new code shrinks into the space that is left, inside a frame", () => {
  const frame = { ...STARTERS.Box, ...area };
  const [code] = landNew(STARTERS["QR code"], [frame, text(3, 4, 42, 20)], paper).elements;
  expect(code).toMatchObject({ x_mm: 46, width_mm: 12, height_mm: 12 });
  expect(code.y_mm).toBeGreaterThan(area.y_mm + frame.thickness_mm);
});

it("a new element keeps its distance on every side while there is room", () => {
  const others = [text(2, 14, 57, 4), text(2, 3, 30, 4)];
  const [box] = landNew({ ...STARTERS.Box, width_mm: 40, height_mm: 6 }, others, paper).elements;
  expect(box.y_mm).toBe(19);
});

it("copies go where they were if that is free, and else together onto free space", () => {
  const pair = [text(10, 5, 10, 4), text(22, 7, 10, 4)];
  expect(landCopies(pair, [], paper).elements).toEqual(pair);
  const [a, b] = landCopies(pair, pair, paper).elements;
  expect([b.x_mm - a.x_mm, b.y_mm - a.y_mm]).toEqual([12, 2]);
  expect(pair.some((one) => overlaps(one, a) || overlaps(one, b))).toBe(false);
});

it("distributing evens the gaps and leaves the outer two", () => {
  const spread = distributed([text(50, 3, 10, 5), text(2, 3, 4, 5), text(8, 9, 20, 5)], X);
  expect(spread.map(({ x_mm }) => x_mm)).toEqual([2, 18, 50]);
});

it("an element keeps its size and middle through any turns, and stays on a narrow label", () => {
  const angles = fc.array(fc.integer({ min: -360, max: 360 }), { maxLength: 5 });
  fc.assert(
    fc.property(angles, fc.constantFrom(STARTERS.Text, STARTERS.Line), (turns, kind) => {
      const start = { ...kind, x_mm: 15, y_mm: 20 };
      const after = (limits, all) => all.reduce((one, degrees) => turnedTo(one, degrees, limits), start);
      const back = after(at(0, 0, 99, 99), [...turns, 0]);
      for (const name of Object.keys(area)) expect(Math.abs(back[name] - start[name])).toBeLessThan(0.5);
      expect(isInside(after(area, [0, ...turns]), area)).toBe(true);
    }),
  );
});

it("a slanted element is stretched along its own side", () => {
  const turned = turnedTo(text(20, 20, 20, 10), 30, at(0, 0, 99, 99));
  const longer = stretchedAtSlant(turned, [1, 0], [10 * Math.cos(Math.PI / 6), 5]);
  expect(outlineOf(longer).width_mm).toBeCloseTo(30, 1);
  expect(outlineOf(longer).height_mm).toBeCloseTo(10, 1);
  expect(middleOf(longer)[1]).toBeCloseTo(27.5, 1);
});
