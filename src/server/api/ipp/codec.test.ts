import fc from "fast-check";
import { expect, test } from "vitest";
import { parseIppPath } from "../sockets/ipp-path";
import { decode, encode, Malformed, Tag } from "./codec";
import { within } from "./values";

const tagged = (tag, data) => data.map((one) => ({ tag, data: one }));
const { attributes } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    tagged(Tag.integer, fc.integer()),
    tagged(Tag.boolean, fc.boolean()),
    tagged(Tag.text, fc.string({ unit: "grapheme" })),
    tagged(Tag.range, fc.uint8Array({ minLength: 8, maxLength: 8 }).map(Buffer.from)),
    tagged(Tag.collection, tie("attributes")),
  ),
  attributes: fc
    .array(fc.tuple(fc.string({ minLength: 1 }), fc.array(tie("value"), { minLength: 1, maxLength: 2 })), {
      maxLength: 3,
    })
    .map((entries) => new Map(entries)),
}));
const messages = fc.record(
  {
    version: fc.nat(0xffff),
    code: fc.nat(0xffff),
    id: fc.integer(),
    groups: fc.array(fc.record({ tag: fc.constantFrom(1, 2, 4), attributes }), { maxLength: 3 }),
  },
  { noNullPrototype: true },
);

test("a message is read back whole, apart from its document, and not before its end", () =>
  fc.assert(
    fc.property(messages, fc.uint8Array(), fc.nat(), (message, document, cut) => {
      const bytes = encode(message);
      expect(decode(Buffer.concat([bytes, document]))).toEqual({ message, size: bytes.length });
      expect(decode(bytes.subarray(0, cut % bytes.length))).toBeNull();
    }),
  ));

test("damage is called malformed, and raises no other error", () =>
  fc.assert(
    fc.property(
      messages,
      fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Object.values(Tag))))),
      (message, edits) => {
        const bytes = encode(message);
        for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
        try {
          expect(decode(bytes)?.size ?? 0).toBeLessThanOrEqual(bytes.length);
        } catch (error) {
          expect(error).toBeInstanceOf(Malformed);
        }
      },
    ),
    { numRuns: 500 },
  ));

test("collections cannot nest without end", () => {
  const nested = Buffer.from(
    `0200000b00000001 01 340001610000 ${"4a0000000161 3400000000".repeat(5000)}`.replaceAll(" ", ""),
    "hex",
  );
  expect(() => decode(nested)).toThrow("too deep");
});

test("a text is cut between characters, and is one line", () => expect(within(6, "a\nb€€")).toBe("a b€"));

test.each([
  ["/ipp/print", { organizationId: "default" }],
  ["/ipp/print/12", { organizationId: "default", slug: "12" }],
  ["/ipp/print/annex/jobs", { organizationId: "annex", slug: "jobs" }],
  ["ipp://hub:631/ipp/print/shelf/jobs/7", { organizationId: "default", slug: "shelf", job: 7 }],
  ["/ipp/print/annex/shelf/jobs/7", { organizationId: "annex", slug: "shelf", job: 7 }],
  ["/ipp/print/a/b/c", null],
])("%s names %o", (path, named) => expect(parseIppPath(path)).toEqual(named));
