import { createHash } from "node:crypto";
import { slicesOf } from "../turns";

const known = new WeakMap<Uint8Array, string>();

/** SHA-256 in hex, worked out once for a file. */
export async function digestOf(file: Uint8Array): Promise<string> {
  const earlier = known.get(file);
  if (earlier) return earlier;
  const hash = createHash("sha256");
  for await (const slice of slicesOf(file)) hash.update(slice);
  const digest = hash.digest("hex");
  known.set(file, digest);
  return digest;
}
