import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { inkBounds, sameBitmap, scan } from "#test/bitmaps";
import { surfaceOf } from "#test/surfaces";
import { MODELS } from "@/printer/families";
import { BUILT_IN_TEMPLATES } from "./built-in";
import { fieldsOf } from "./fields";
import { isLabelError } from "./label-error";
import { renderTemplate } from "./render-template";
import { drawText, Typesetter } from "./text";

const template = (id) => BUILT_IN_TEMPLATES.find((candidate) => candidate.id === id).definition;
const roll = surfaceOf("QL-820NWB", "62");
const tape = surfaceOf("PT-P750W", "tze-12");
const text = (value, surface = roll) => renderTemplate(template("text"), { text: value }, surface).bitmap;
const everyMedium = ["QL-820NWB", "QL-1100", "PT-P750W", "PT-P900W"].flatMap((id) =>
  MODELS.find((model) => model.id === id).media.map((medium) => surfaceOf(id, medium.id)),
);

describe("built-in templates", () => {
  it.each(BUILT_IN_TEMPLATES)("$id fills every medium of 12 mm or more exactly", async ({ definition }) => {
    const data = Object.fromEntries(fieldsOf(definition).map(({ name, sample }) => [name, sample]));
    for (const surface of everyMedium.filter(
      ({ widthMm, form }) => widthMm >= (form === "continuous" ? 12 : 17),
    )) {
      const { bitmap, direction } = renderTemplate(definition, data, surface);
      const [span, lines] =
        direction === "across" ? [bitmap.width, bitmap.height] : [bitmap.height, bitmap.width];
      expect(span, surface.id).toBe(surface.printDots);
      expect(lines >= surface.minLines && lines <= surface.maxLines, surface.id).toBe(true);
      if (definition.code && surface.printDots < 700)
        expect(await scan(bitmap), surface.id).toEqual([data.qr_payload]);
    }
  });

  it("name the fields that are missing", () => {
    expect(() => renderTemplate(template("qr_two_lines"), { title: "Drill" }, roll)).toThrow(
      /primary_id, qr_payload/,
    );
  });

  it("refuse a blank label", () => {
    expect(() => text(" \n\u200b")).toThrow(/blank/);
  });
});

describe("text", () => {
  it("makes a continuous label as long as it needs", () => {
    expect(text("word ".repeat(80)).height).toBeGreaterThan(3 * text("word").height);
    expect(text("a much longer name", tape).width).toBeGreaterThan(2 * text("short", tape).width);
  });

  it("shrinks on a die-cut label, and is refused before it gets too small to read", () => {
    const small = surfaceOf("QL-800", "62x29");
    expect(text("word ".repeat(60), small)).toMatchObject({ width: 696, height: 271 });
    expect(() => text("word ".repeat(700), small)).toThrow(/does not fit on 62 × 29 mm labels/);
  });

  it("stays inside a round label", () => {
    const { width, dots } = text("Strawberry jam, June", surfaceOf("QL-800", "d24"));
    const radius = width / 2;
    expect(dots.some((ink, i) => ink && Math.hypot((i % width) - radius, i / width - radius) > radius)).toBe(
      false,
    );
  });

  it("covers Greek and Cyrillic, and names a character that no font has", () => {
    expect(sameBitmap(text("Ωμέγα"), text("Жизнь"))).toBe(false);
    expect(() => text("a\u{10FFF0}")).toThrow("U+10FFF0");
    expect(() => text("a\u0007")).toThrow("U+0007");
  });

  it("is never clipped: a larger canvas shows no more ink", () => {
    const letters = fc.string({
      unit: fc.constantFrom(..."jÅgẤyJf_ЙщW1/( -\n☃→ΐ\u0301"),
      minLength: 1,
      maxLength: 40,
    });
    fc.assert(
      fc.property(
        letters,
        fc.integer({ min: 40, max: 700 }),
        fc.constantFrom("left", "center", "right"),
        (value, width, align) => {
          const block = new Typesetter([{ text: `j${value}`, weight: "bold", size: 1 }]).fit(
            { width, height: 300 },
            "anywhere",
            6,
            150,
          );
          fc.pre(block !== null);
          const roomy = {
            ...block,
            width: block.width + 80,
            height: block.height + 80,
            rows: [
              { text: "", families: "x", size: 40, left: 0, right: 0, ascent: 0.92, descent: 0 },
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
      { numRuns: 200 },
    );
  });

  it("either prints or is refused with a reason, whatever it is", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: "grapheme-ascii", size: "large" }),
        fc.constantFrom(...everyMedium),
        fc.constantFrom("text", "qr_three_lines"),
        (value, surface, id) => {
          try {
            const data = {
              text: value,
              primary_id: value,
              title: "Title",
              secondary: value,
              qr_payload: value,
            };
            expect(renderTemplate(template(id), data, surface).bitmap.dots.length).toBeGreaterThan(0);
          } catch (error) {
            expect(isLabelError(error), String(error)).toBe(true);
          }
        },
      ),
      { numRuns: 60 },
    );
  });

  it("keeps a placeholder inside a value as text", () => {
    const line = (data) => renderTemplate(template("text_one_line"), data, roll).bitmap;
    expect(
      sameBitmap(
        line({ primary_id: "{{title}}", title: "x" }),
        line({ primary_id: "{{title}}", title: "y" }),
      ),
    ).toBe(true);
  });

  it("is drawn with twice the lines in high resolution", () => {
    const fine = text("Basil", surfaceOf("QL-820NWB", "62", 2));
    expect([fine.width, fine.height]).toEqual([696, 2 * text("Basil").height]);
  });
});

describe("a QR code", () => {
  const qr = (value, surface) => renderTemplate(template("qr_only"), { qr_payload: value }, surface).bitmap;

  it("has modules of whole dots and a quiet zone of four", () => {
    const bitmap = qr("HELLO", roll);
    const { left, right, top, bottom } = inkBounds(bitmap);
    const module = (right - left + 1) / 21;
    expect(Number.isInteger(module)).toBe(true);
    expect(Math.min(left, top, bitmap.height - 1 - bottom)).toBeGreaterThanOrEqual(4 * module);
  });

  it("keeps text that is not ASCII", async () => {
    expect(await scan(qr("Größe 日本", roll))).toEqual(["Größe 日本"]);
  });

  it("is refused where it would be too fine to scan", () => {
    expect(() => qr("x".repeat(200), tape)).toThrow(/200 characters would be too fine to scan on 12 mm tape/);
    expect(() => qr("x".repeat(3900), roll)).toThrow(/too fine/);
  });
});
