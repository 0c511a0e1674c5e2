import fc from "fast-check";
import { expect, test } from "vitest";
import { hasReference, referenceJson } from "#test/reference";
import { costOf, hashSecret, verifySecret } from "./hashing";
import { readSettings } from "./settings/settings";

const LONG = "Basil".repeat(20);

/** Computed with libxcrypt. For `$2$` and bcrypt-sha256, its input was prepared as those schemes lay down. */
const VECTORS = [
  ["Basil", "$2a$04$LabelHubOwnVectorSalt.QYPgI8PfSkDQhh7VYR0jEl4LqbS0QpC"],
  ["Basil", "$2b$04$LabelHubOwnVectorSalt.QYPgI8PfSkDQhh7VYR0jEl4LqbS0QpC"],
  ["Basil", "$2x$04$LabelHubOwnVectorSalt.QYPgI8PfSkDQhh7VYR0jEl4LqbS0QpC"],
  ["Basil", "$2y$04$LabelHubOwnVectorSalt.QYPgI8PfSkDQhh7VYR0jEl4LqbS0QpC"],
  ["Gewürze", "$2b$04$LabelHubOwnVectorSalt.dIDLg1xBkp0q91JhUvE6A0DQFxyWEvu"],
  ["Basil", "$2$04$LabelHubOwnVectorSalt.cAVxxZUqGMPNhmPG6oG.uEkQNvqsC/e"],
  [LONG, "$bcrypt-sha256$v=2,t=2b,r=4$LabelHubOwnVectorSalt.$LEQu4pMbvmpJmNdjKFUWYqm94wOPo9a"],
  [LONG, "$bcrypt-sha256$2b,4$LabelHubOwnVectorSalt.$Hynt0ckGsgf.iP2lOCoYHGQiBHxtyqS"],
];

const REAL_2X = ["ñandú", "$2x$04$LabelHubOwnVectorSalt..BIEFFkb0OjJn4tUPJXXHJlKKUn7wj2"];

test.for(VECTORS)("%s verifies against %s, and nothing else does", async ([secret, digest]) => {
  expect(await verifySecret(secret, digest)).toBe(true);
  expect(await verifySecret(`${secret}!`, digest)).toBe(false);
  expect(costOf(digest)).toBe(4);
});

test("a real 2x digest of text that is not ASCII does not verify", async () => {
  expect(await verifySecret(...REAL_2X)).toBe(false);
});

test.skipIf(!hasReference)("the digests of other implementations verify", async () => {
  for (const { password, passwordHex, digest, verifiesWithMethod } of referenceJson(
    "keys/bcrypt-vectors.json",
  ).vectors) {
    const secret = password ?? Buffer.from(passwordHex, "hex").toString("latin1");
    expect(await verifySecret(secret, digest), digest).toBe(verifiesWithMethod);
  }
});

test("every byte of a secret counts, past the 72nd too", async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: "grapheme", maxLength: 60, size: "max" }), async (start) => {
      const digest = await hashSecret(`${start}a`, 4);
      expect(digest.startsWith("$bcrypt-sha256$v=2,")).toBe(Buffer.byteLength(start) >= 71);
      expect(await verifySecret(`${start}a`, digest)).toBe(true);
      for (const wrong of [`${start}b`, `${start}ab`]) expect(await verifySecret(wrong, digest)).toBe(false);
    }),
    { numRuns: 30, examples: [70, 71, 72].map((length) => ["x".repeat(length)]) },
  );
});

test("what is not a digest verifies nothing", async () => {
  for (const digest of ["", "Basil", `$2b$99$${"a".repeat(53)}`, `$2b$04$${"_".repeat(53)}`]) {
    expect(await verifySecret("Basil", digest)).toBe(false);
  }
});

test("the cost is 12 unless it is set, from 10 to 31", () => {
  const cost = (value) => readSettings({ PRINTER_HUB_BCRYPT_COST: value }).BCRYPT_COST;
  expect([cost(""), cost("10"), cost("31")]).toEqual([12, 10, 31]);
  for (const value of ["9", "32"]) expect(() => cost(value)).toThrow("from 10 to 31");
});
