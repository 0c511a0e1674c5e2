import { randomBytes } from "node:crypto";

export const KEY_FORMAT = /^lh_pat_[\w-]{43}$/;
const PREFIX_LENGTH = 16;

export function newPlaintext(): string {
  return `lh_pat_${randomBytes(32).toString("base64url")}`;
}

/** Not secret: it finds a key's row, and lets a person tell keys apart. */
export function prefixOf(plaintext: string): string {
  return plaintext.slice(0, PREFIX_LENGTH);
}

export function holdsKey(text: string): boolean {
  return /lh_pat_[\w-]{43}/.test(text);
}

/** Leaves only the prefix of every key in the text. */
export function maskKeys(text: string): string {
  return text.replace(/(lh_pat_[\w-]{9})[\w-]+/g, "$1…");
}
