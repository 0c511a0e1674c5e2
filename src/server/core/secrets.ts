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
import { change, type Changing } from "./database/change";
import type { Storage } from "./database/open";
import type { Settings } from "./settings/settings";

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

export const SECRETS_ID = "hub";

type Keeper = Changing & Storage & { settings: Settings };

/** With SQLite they lie beside the database, so that a copy of that alone gives nothing away. */
async function readOrMake(hub: Keeper): Promise<string> {
  const value = JSON.stringify(generate());
  if (hub.dialect === "postgresql") {
    const where = { id: SECRETS_ID };
    return (
      await change(hub, ({ db }) => db.secret.upsert({ where, create: { ...where, value }, update: {} }))
    ).value;
  }
  const file = secretsFile(hub.settings.DATA_DIR);
  if (!existsSync(file)) {
    writeFileSync(`${file}.new`, value, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  }
  return readFileSync(file, "utf8");
}

export async function loadSecrets(hub: Keeper): Promise<Secrets> {
  const text = await readOrMake(hub);
  let keys: z.infer<typeof stored>;
  try {
    keys = stored.parse(JSON.parse(text));
  } catch {
    // The parser's own message would quote the text.
    throw new Error("The hub's secrets.json cannot be read. Restore it from a backup.");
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
