import { GlobalFonts } from "@napi-rs/canvas";
import { expect, it, vi } from "vitest";
import { sameBitmap } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { paragraphOf } from "../draw/filling";
import { labelsInDoubt } from "../draw/screening";
import { drawText, Typesetter } from "../draw/text";
import { BUILT_IN_TEMPLATES } from "../template/built-in";

vi.mock("./font-folders", () => ({ fontFolders: () => [] }));

async function set(text, { locale, width = 3000, ...choice } = {}) {
  const paragraph = await paragraphOf({ text, weight: "regular", ...choice }, { data: {}, locale });
  return new Typesetter([paragraph]).fit({ width, height: 3000 }, "words", 60, 60);
}
const draw = async (...args) => drawText(await set(...args), "left", { width: 1, height: 1 });
const inked = ({ dots }) => dots.filter(Boolean).length;

it("loads only the files that a text needs", async () => {
  await draw("Größe 🍓 שלום");
  const before = GlobalFonts.families.length;
  await draw("漢");
  // A file is listed under its alias and under its own name.
  expect(GlobalFonts.families.length - before).toBe(2);
});

it.each([
  ...["주방 선반", "厨房货架", "廚房櫃檯", "台所の棚、ラベル", "ทดสอบภาษาไทย", "ເຮືອນຄົວ", "ផ្ទះបាយ"],
  ...["မီးဖိုချောင်", "रसोई", "রান্নাঘর", "ਰਸੋਈ", "રસોડું", "ରୋଷେଇ", "சமையலறை", "వంటగది", "ಅಡುಗೆಮನೆ"],
  ...["അടുക്കള", "කුස්සිය", "ہے ٹھیک", "ބަދިގެ", "ወጥ ቤት", "ཐབ་ཚང", "სამზარეულო", "խոհանոց"],
])("prints %s in both weights on a machine without fonts", async (text) => {
  expect(inked(await draw(text, { weight: "bold" }))).toBeGreaterThan(1.1 * inked(await draw(text)));
  // The boxes of missing characters would all be alike.
  const letters = [...new Set(text.match(/\p{L}/gu))];
  const drawn = await Promise.all(letters.map(async (letter) => (await draw(letter)).dots.join("")));
  expect(new Set(drawn).size).toBe(letters.length);
});

it("joins Indic consonants", async () => {
  expect((await set("क्ष")).width).toBeLessThan(0.7 * (await set("कष")).width);
});

it("draws an Urdu word in one font, even if the chosen one has some of its letters", async () => {
  expect(sameBitmap(await draw("ہمیشہ", { font: "DejaVu Sans" }), await draw("ہمیشہ"))).toBe(true);
});

it("gives a Han character its Japanese form in a Japanese template", async () => {
  expect(sameBitmap(await draw("直", { locale: "ja" }), await draw("直"))).toBe(false);
});

it("draws a half-width kana and its voicing mark, which lie in different files", async () => {
  const apart = inked(await draw("ｶ")) + inked(await draw("ﾞ"));
  expect(inked(await draw("ｶﾞ")) / apart).toBeCloseTo(1, 1);
});

it("refuses a mark on a letter that its font lacks, which would print as a box", async () => {
  await expect(draw("1ि")).rejects.toThrow('No font has "1ि" with its marks');
});

it("screens many labels with marks without drawing each", async () => {
  const template = BUILT_IN_TEMPLATES.find(({ id }) => id === "text").definition;
  const fillingAt = (at) => ({ data: { text: `रसोई की น้ำ 선반 ${at}` } });
  const doubted = [];
  for await (const at of labelsInDoubt({ template, count: 50, fillingAt }, surfaceOf("QL-800", "62x29")))
    doubted.push(at);
  expect(doubted).toEqual([0]);
});

it("wraps Thai between its words", async () => {
  const { rows } = await set("ทดสอบภาษาไทย", { width: 220 });
  expect(rows.map(({ text }) => text)).toEqual(["ทดสอบ", "ภาษา", "ไทย"]);
});
