import { createHmac, hash as digestOf, randomBytes } from "node:crypto";
import { hash, verify } from "@node-rs/bcrypt";

/** bcrypt ignores the rest without a word. */
const MAX_BYTES = 72;

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BCRYPT64 = "./ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

const PLAIN = /^\$2(?<revision>[abxy]?)\$(?<cost>\d\d)\$(?<rest>[./\w]{53})$/;
const SHA256 =
  /^\$bcrypt-sha256\$(?:(?<v2>v=2,t=2b,r=)|2[ab],)(?<cost>\d\d?)\$(?<salt>[./\w]{22})\$(?<rest>[./\w]{31})$/;

const keyed = (secret: Buffer, salt: string): string =>
  createHmac("sha256", salt).update(secret).digest("base64");

/**
 * Runs off the event loop. Input that fills the 72 bytes gets passlib's `bcrypt-sha256`, version 2: a plain
 * digest of it would match any longer input too.
 */
export async function hashSecret(secret: string, cost: number): Promise<string> {
  const bytes = Buffer.from(secret);
  if (bytes.length < MAX_BYTES) return hash(bytes, cost);
  const rawSalt = randomBytes(16);
  const salt = [...rawSalt.toString("base64").slice(0, 22)]
    .map((digit) => BCRYPT64[BASE64.indexOf(digit)])
    .join("");
  const digest = await hash(keyed(bytes, salt), cost, rawSalt);
  return `$bcrypt-sha256$v=2,t=2b,r=${cost}$${salt}$${digest.slice(-31)}`;
}

/** `2x` is checked like `2b`, which is right for ASCII. A real `2x` digest of other text does not verify. */
export async function verifySecret(secret: string, digest: string): Promise<boolean> {
  const bytes = Buffer.from(secret);
  const as2b = (input: Buffer | string, cost = "", rest = ""): Promise<boolean> =>
    verify(input, `$2b$${cost.padStart(2, "0")}$${rest}`).catch(() => false);

  const wrapped = SHA256.exec(digest)?.groups;
  if (wrapped) {
    const { v2, cost, salt = "", rest = "" } = wrapped;
    return as2b(v2 ? keyed(bytes, salt) : digestOf("sha256", bytes, "base64"), cost, salt + rest);
  }
  const plain = PLAIN.exec(digest)?.groups;
  if (!plain) return false;
  // The first revision repeats the secret with no zero byte in between.
  const input = plain.revision === "" && bytes.length > 0 ? Buffer.alloc(MAX_BYTES, bytes) : bytes;
  return as2b(input, plain.cost, plain.rest);
}

/** Null for anything that is not a digest of these kinds. */
export function costOf(digest: string): number | null {
  const cost = (PLAIN.exec(digest) ?? SHA256.exec(digest))?.groups?.cost;
  return cost ? Number(cost) : null;
}

/** For random tokens, which are too long to guess and so need no slow hash. */
export function sha256(text: string | Uint8Array): string {
  return digestOf("sha256", text);
}
