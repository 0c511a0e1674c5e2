import { expect, test } from "vitest";
import { findMedium, modelFor, MODELS, usualMedium } from "./families";
import { dotsIn } from "./model";

test("margins and printable area add up to the label, on every roll of every model", () => {
  for (const { id, dpi, media } of MODELS) {
    expect(usualMedium(id), id).toBeDefined();
    expect(new Set(media.map((medium) => medium.id)).size, id).toBe(media.length);
    for (const { margins, printDots, maxLines, widthMm, lengthMm } of media) {
      expect(margins.left + printDots + margins.right).toBeCloseTo(dotsIn(widthMm, dpi));
      if (lengthMm) expect(margins.lead + maxLines + margins.trail).toBeCloseTo(dotsIn(lengthMm, dpi));
    }
  }
});

test("a model with custom sizes takes any within its limits, under one spelling", () => {
  expect(findMedium("ZPL-203", "custom-102x152")).toMatchObject({ printDots: 791, maxLines: 1191 });
  expect(findMedium("zpl-300", "custom-63.5x38.1")).toMatchObject({ widthMm: 63.5, lengthMm: 38.1 });
  expect(findMedium("ZPL-203", "custom-118x50").printDots).toBe(832);
  expect(modelFor("custom-33x44").id).toBe("ZPL-203");
  for (const size of [
    "0x0",
    "9x50",
    "119x50",
    "50x992",
    "050x30",
    "50.0x30",
    "50x30 ",
    "1e2x30",
    "50",
    "-5x9",
  ])
    expect(findMedium("ZPL-203", `custom-${size}`), size).toBeUndefined();
  expect(findMedium("QL-800", "custom-50x30")).toBeUndefined();
});

test("a roll that is wider than the head is not offered", () => {
  expect(findMedium("LW-450", "dymo-99012")).toMatchObject({ printDots: 392, maxLines: 961 });
  expect(findMedium("LW-450", "dymo-1744907")).toBeUndefined();
  expect(findMedium("LW-5XL", "dymo-1744907")).toBeDefined();
  expect(findMedium("LM-PnP", "d1-19")).toBeUndefined();
});
