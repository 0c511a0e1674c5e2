import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
} from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { calculateJwkThumbprint, CompactEncrypt, compactDecrypt } from "jose";
import { z } from "zod";

const stored = z.object({ signing_key: z.string(), encryption_key: z.base64url() });

export interface Secrets {
  signing: { id: string; privateKey: KeyObject; publicKey: KeyObject };
  /** For what the hub has to read back, such as a webhook's secret. */
  encrypt(text: string): Promise<string>;
  decrypt(sealed: string): Promise<string>;
}

export function secretsFile(folder: string): string {
  return join(folder, "secrets.json");
}

function generate(): z.infer<typeof stored> {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  return {
    signing_key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    encryption_key: randomBytes(32).toString("base64url"),
  };
}

/** Kept beside the database rather than in it, so that a copy of the database alone gives nothing away. */
export async function loadSecrets(folder: string): Promise<Secrets> {
  const file = secretsFile(folder);
  if (!existsSync(file)) {
    writeFileSync(`${file}.new`, JSON.stringify(generate()), { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  }
  let keys: z.infer<typeof stored>;
  try {
    keys = stored.parse(JSON.parse(readFileSync(file, "utf8")));
  } catch {
    // The parser's own message would quote the file.
    throw new Error(`${file} cannot be read. Restore it from a backup.`);
  }
  const privateKey = createPrivateKey(keys.signing_key);
  const publicKey = createPublicKey(privateKey);
  const key = Buffer.from(keys.encryption_key, "base64url");
  return {
    signing: { id: await calculateJwkThumbprint(publicKey), privateKey, publicKey },
    encrypt: (text) =>
      new CompactEncrypt(Buffer.from(text)).setProtectedHeader({ alg: "dir", enc: "A256GCM" }).encrypt(key),
    decrypt: async (sealed) => Buffer.from((await compactDecrypt(sealed, key)).plaintext).toString(),
  };
}
