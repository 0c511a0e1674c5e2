import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cases } from "#test/cases";
import { inkBounds, sameBitmap, scan } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { MODELS } from "@/printer/families";
import { isLabelError } from "../label-error";
import { BUILT_IN_TEMPLATES } from "../template/built-in";
import { fieldsOf } from "../template/fields";
import { drawTemplate } from "./draw-template";
import { paragraphOf } from "./filling";
import { drawText, Typesetter } from "./text";

const template = (id) => BUILT_IN_TEMPLATES.find((candidate) => candidate.id === id).definition;
const roll = surfaceOf("QL-820NWB", "62");
const tape = surfaceOf("PT-P750W", "tze-12");
const text = async (value, surface = roll) =>
  (await drawTemplate(template("text"), { text: value }, surface)).bitmap;
const everyMedium = ["QL-820NWB", "QL-1100", "PT-P750W", "PT-P900W"].flatMap((id) =>
  MODELS.find((model) => model.id === id).media.map((medium) => surfaceOf(id, medium.id)),
);

describe("built-in templates", () => {
  it.each(BUILT_IN_TEMPLATES)("$id fills every medium of 12 mm or more exactly", async ({ definition }) => {
    const data = Object.fromEntries(fieldsOf(definition).map(({ name, sample }) => [name, sample]));
    for (const surface of everyMedium.filter(
      ({ widthMm, form }) => widthMm >= (form === "continuous" ? 12 : 17),
    )) {
      const { bitmap, direction } = await drawTemplate(definition, data, surface);
      const [span, lines] =
        direction === "across" ? [bitmap.width, bitmap.height] : [bitmap.height, bitmap.width];
      expect(span, surface.id).toBe(surface.printDots);
      expect(lines >= surface.minLines && lines <= surface.maxLines, surface.id).toBe(true);
      if (definition.code && surface.printDots < 700)
        expect(await scan(bitmap), surface.id).toEqual([data.qr_payload ?? data.grocycode]);
    }
  });

  it("name the fields that are missing", async () => {
    await expect(drawTemplate(template("qr_two_lines"), { title: "Drill" }, roll)).rejects.toThrow(
      /primary_id, qr_payload/,
    );
  });

  it("refuse a blank label", async () => {
    await expect(text(" \n\u200b")).rejects.toThrow(/blank/);
  });
});

describe("text", () => {
  it("makes a continuous label as long as it needs", async () => {
    expect((await text("word ".repeat(80))).height).toBeGreaterThan(3 * (await text("word")).height);
    expect((await text("a much longer name", tape)).width).toBeGreaterThan(
      2 * (await text("short", tape)).width,
    );
  });

  it("shrinks on a die-cut label, and is refused before it gets too small to read", async () => {
    const small = surfaceOf("QL-800", "62x29");
    expect(await text("word ".repeat(60), small)).toMatchObject({ width: 696, height: 271 });
    await expect(text("word ".repeat(700), small)).rejects.toThrow(/does not fit on 62 × 29 mm labels/);
  });

  it("stays inside a round label", async () => {
    const { width, dots } = await text("Strawberry jam, June", surfaceOf("QL-800", "d24"));
    const radius = width / 2;
    expect(dots.some((ink, i) => ink && Math.hypot((i % width) - radius, i / width - radius) > radius)).toBe(
      false,
    );
  });

  it.each([
    ["Schwarzkümmel", "d24"],
    ["Bockshornkleesamen", "d24"],
    ["Kreuzkümmelsamen", "23x23"],
  ])("keeps %s whole and inside %s", async (word, medium) => {
    const surface = surfaceOf("QL-800", medium);
    const { left, right, top, bottom } = inkBounds(await text(word, surface));
    expect(right - left).toBeGreaterThan(7 * (bottom - top));
    expect(Math.hypot(right - left, bottom - top)).toBeLessThan(surface.printDots);
  });

  it("breaks a long link rather than making it tiny", async () => {
    const { top, bottom } = inkBounds(await text(`https://example.com/${"a".repeat(40)}`));
    expect(bottom - top).toBeGreaterThan(45);
  });

  it("covers Greek and Cyrillic, and names a character that no font has", async () => {
    expect(sameBitmap(await text("Ωμέγα"), await text("Жизнь"))).toBe(false);
    await expect(text("a\u{10FFF0}")).rejects.toThrow("U+10FFF0");
    await expect(text("a\u0007")).rejects.toThrow("U+0007");
  });

  it("is never clipped: a larger canvas shows no more ink", async () => {
    const letters = fc.string({
      unit: fc.constantFrom(..."jÅgẤyJf_ЙщW1/( -\n☃→ΐ\u0301"),
      minLength: 1,
      maxLength: 40,
    });
    await fc.assert(
      fc.asyncProperty(
        letters,
        fc.integer({ min: 40, max: 700 }),
        fc.constantFrom("left", "center", "right"),
        async (value, width, align) => {
          const block = new Typesetter([
            await paragraphOf({ text: `j${value}`, weight: "bold" }, { data: {} }),
          ]).fit({ width, height: 300 }, "anywhere", 6, 150);
          fc.pre(block !== null);
          const roomy = {
            ...block,
            width: block.width + 80,
            height: block.height + 80,
            rows: [
              { ...block.rows[0], text: "", size: 40, left: 0, right: 0, ascent: 0.92, descent: 0 },
              ...block.rows,
            ],
          };
          const ink = inkBounds(drawText(roomy, "center", { width: 1, height: 1 }));
          expect(
            ink.left >= 40 && ink.right < block.width + 40 && ink.top >= 40 && ink.bottom < block.height + 40,
          ).toBe(true);
          expect(drawText(block, align, { width: 1, height: 1 }).width).toBeLessThanOrEqual(width);
        },
      ),
      cases(200),
    );
  });

  it("either prints or is refused with a reason, whatever it is", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.string({ unit: "grapheme-ascii", size: "large" }),
        fc.constantFrom(...everyMedium),
        fc.constantFrom("text", "qr_three_lines"),
        async (value, surface, id) => {
          try {
            const data = {
              text: value,
              primary_id: value,
              title: "Title",
              secondary: value,
              qr_payload: value,
            };
            expect((await drawTemplate(template(id), data, surface)).bitmap.dots.length).toBeGreaterThan(0);
          } catch (error) {
            expect(isLabelError(error), String(error)).toBe(true);
          }
        },
      ),
      cases(60),
    );
  });

  it("keeps a placeholder inside a value as text", async () => {
    const line = async (data) => (await drawTemplate(template("text_one_line"), data, roll)).bitmap;
    expect(
      sameBitmap(
        await line({ primary_id: "{{title}}", title: "x" }),
        await line({ primary_id: "{{title}}", title: "y" }),
      ),
    ).toBe(true);
  });

  it("is drawn with twice the lines in high resolution", async () => {
    const fine = await text("Basil", surfaceOf("QL-820NWB", "62", 2));
    expect([fine.width, fine.height]).toEqual([696, 2 * (await text("Basil")).height]);
  });
});

describe("a QR code", () => {
  const qr = async (value, surface) =>
    (await drawTemplate(template("qr_only"), { qr_payload: value }, surface)).bitmap;

  it("has modules of whole dots and a quiet zone of four", async () => {
    const bitmap = await qr("HELLO", roll);
    const { left, right, top, bottom } = inkBounds(bitmap);
    const module = (right - left + 1) / 21;
    expect(Number.isInteger(module)).toBe(true);
    expect(Math.min(left, top, bitmap.height - 1 - bottom)).toBeGreaterThanOrEqual(4 * module);
  });

  it("keeps text that is not ASCII", async () => {
    expect(await scan(await qr("Größe 日本", roll))).toEqual(["Größe 日本"]);
  });

  it("is refused where it would be too fine to scan", async () => {
    await expect(qr("x".repeat(200), tape)).rejects.toThrow(
      /200 characters would be too fine to scan on 12 mm tape/,
    );
    await expect(qr("x".repeat(3900), roll)).rejects.toThrow(/too fine/);
  });
});
