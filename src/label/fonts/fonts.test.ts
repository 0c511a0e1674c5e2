import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, it, vi } from "vitest";
import { inkBounds, sameBitmap } from "#test/bitmaps";
import { dependencyFile } from "@/package/files";
import { paragraphOf } from "../draw/filling";
import { drawText, Typesetter } from "../draw/text";
import { isLabelError } from "../label-error";
import { readFont, registerFace } from "./font-face";

/** It has mathematical letters, such as 𝐁, that no bundled font has. */
const MATH = dependencyFile("dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf");
const folder = mkdtempSync(join(tmpdir(), "label-hub-fonts-"));
mkdirSync(join(folder, "math"));
copyFileSync(MATH, join(folder, "math/Math.ttf"));
writeFileSync(join(folder, "Broken.ttf"), "not a font");
afterAll(() => rmSync(folder, { recursive: true }));

const fontFolders = vi.hoisted(() => vi.fn());
vi.mock("./font-folders", () => ({ fontFolders }));
fontFolders.mockReturnValue([join(folder, "absent"), folder]);

async function set(text, choice, fonts) {
  const paragraph = await paragraphOf(
    { text: "{{a}}{{b}}", weight: "regular", ...choice },
    { data: { a: "", b: text }, fonts },
  );
  return new Typesetter([paragraph]).fit({ width: 2000, height: 200 }, "none", 80, 80);
}
const draw = async (...args) => drawText(await set(...args), "left", { width: 1, height: 1 });
const inked = ({ dots }) => dots.filter(Boolean).length;

it("looks through the system's fonts only once a character needs them", async () => {
  await draw("Größe Жизнь שלום 🍓");
  expect(fontFolders).not.toHaveBeenCalled();
  const uploaded = registerFace((await readFont(readFileSync(MATH))).facts, readFileSync(MATH));
  const wanted = await draw("𝐁", { font: uploaded.family }, [uploaded]);
  expect(sameBitmap(await draw("𝐁"), wanted)).toBe(true);
  expect(sameBitmap(await draw("𝐂"), wanted)).toBe(false);
  expect(fontFolders).toHaveBeenCalledOnce();
});

it("names a character that no font has, and the field it came in", async () => {
  await expect(draw("a 𓀀")).rejects.toMatchObject({
    message: expect.stringContaining('"𓀀" (U+13000)'),
    field: "b",
  });
  await expect(draw("a", { font: "Comic" })).rejects.toThrow('There is no font "Comic"');
});

it("draws each font, weight and slant differently", async () => {
  const choices = [
    {},
    { weight: "bold" },
    { italic: true },
    { font: "DejaVu Serif" },
    { font: "DejaVu Sans Mono" },
  ];
  const drawn = await Promise.all(choices.map(async (choice) => (await draw("Basil", choice)).dots.join("")));
  expect(new Set(drawn).size).toBe(choices.length);
});

it("joins Arabic letters", async () => {
  // The same word, spelt with the initial, medial and final forms.
  expect(sameBitmap(await draw("بيت"), await draw("\ufe91\ufef4\ufe96"))).toBe(true);
});

it("puts the end of a right-to-left line on the left", async () => {
  const { width, dots } = await draw("שלום _");
  const underline = inkBounds({ width, dots: dots.slice(inkBounds({ width, dots }).bottom * width) });
  expect(underline.right).toBeLessThan(width / 3);
});

it.each(["🍓", "😀", "☺️", "👍🏽", "👨‍👩‍👧", "🇩🇪", "1️⃣"])("draws %s as one line drawing", async (emoji) => {
  const bitmap = await draw(emoji);
  const { left, right, top, bottom } = inkBounds(bitmap);
  expect(right - left).toBeLessThan(110);
  expect(inked(bitmap) / ((right - left) * (bottom - top))).toBeLessThan(0.55);
  expect(sameBitmap(bitmap, await draw("🍎"))).toBe(false);
});

it("refuses a file that is no font, is cut short or holds colour glyphs", async () => {
  const file = readFileSync(MATH);
  await expect(readFont(Buffer.from("wOF2 and more"))).rejects.toThrow(/not a TrueType or OpenType font/);
  await expect(readFont(file.subarray(0, 50_000))).rejects.toThrow(/damaged/);
  const coloured = Buffer.from(file);
  coloured.write("COLR", coloured.indexOf("MATH"));
  await expect(readFont(coloured)).rejects.toThrow(/blots/);
});

it("reads a font with any damage to its directory, or says that it cannot", async () => {
  const file = readFileSync(MATH);
  await fc.assert(
    fc.asyncProperty(fc.nat(300), fc.nat(255), async (offset, byte) => {
      const damaged = Buffer.from(file).fill(byte, offset, offset + 2);
      const result = await readFont(damaged).catch((error) => error);
      expect(isLabelError(result) || typeof result.facts.has("𝐁") === "boolean").toBe(true);
    }),
  );
});
