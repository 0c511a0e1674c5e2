import { readFileSync, writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { hostname, networkInterfaces } from "node:os";
import { join } from "node:path";
import { createSecureContext, type SecureContext } from "node:tls";
import type { Logger } from "pino";
import { z } from "zod";
import type { Core } from "./core";
import { change } from "./database/change";
import { inDays } from "./schemas";

const where = { id: "certificate" };
const pair = z.object({ cert: z.string(), key: z.string() });
const REREAD_MS = 60_000;

async function generate({ settings }: Core): Promise<z.infer<typeof pair>> {
  const own = hostname().replace(/\..*/, "");
  const known = settings.PUBLIC_URL ? [new URL(settings.PUBLIC_URL).hostname.replace(/^\[|\]$/g, "")] : [];
  const addresses = Object.values(networkInterfaces()).flatMap((all = []) =>
    all.map(({ address }) => address),
  );
  const names = new Set([`${own}.local`, own, hostname(), "localhost", "127.0.0.1", ...known, ...addresses]);
  const altNames = [...names].map((name) =>
    isIP(name) ? ({ type: 7, ip: name } as const) : ({ type: 2, value: name } as const),
  );
  const made = await (
    await import("selfsigned")
  ).generate([{ name: "commonName", value: `${own.slice(0, 58)}.local` }], {
    keyType: "ec",
    algorithm: "sha256",
    notBeforeDate: inDays(-1),
    notAfterDate: inDays(3653),
    extensions: [
      { name: "basicConstraints", cA: false },
      { name: "extKeyUsage", serverAuth: true },
      { name: "subjectAltName", altNames },
    ],
  });
  return { cert: made.cert, key: made.private };
}

/** Clients pin it at first use, so it is kept in the database, for every instance and every backup. */
export async function selfSigned(hub: Core): Promise<SecureContext> {
  let row = await hub.db.secret.findUnique({ where });
  if (!row) {
    const create = { ...where, value: await hub.secrets.encrypt(JSON.stringify(await generate(hub))) };
    row = await change(hub, ({ db }) => db.secret.upsert({ where, create, update: {} }));
  }
  const opened = await hub.secrets.decrypt(row.value).catch(() => {
    throw new Error("The hub's certificate does not go with its secrets.json. Restore both from a backup.");
  });
  const stored = pair.parse(JSON.parse(opened));
  try {
    writeFileSync(join(hub.settings.DATA_DIR, "certificate.pem"), stored.cert);
  } catch (err) {
    hub.log.warn({ err }, "Could not write a copy of the certificate for clients");
  }
  return createSecureContext(stored);
}

/** A renewal is taken up within a minute. Files that cannot be used stop the start, and later leave the old pair in use. */
export function fromFiles(certFile: string, keyFile: string, log: Logger): () => SecureContext {
  function read(): SecureContext {
    try {
      return createSecureContext({ cert: readFileSync(certFile), key: readFileSync(keyFile) });
    } catch (cause) {
      const why = cause instanceof Error ? cause.message : "";
      throw new Error(
        `PRINTER_HUB_TLS_CERT and PRINTER_HUB_TLS_KEY must name a certificate and its key, in PEM: ${why}`,
        { cause },
      );
    }
  }
  let [context, readAt] = [read(), Date.now()];
  return () => {
    if (Date.now() - readAt < REREAD_MS) return context;
    readAt = Date.now();
    try {
      context = read();
    } catch (err) {
      log.error({ err }, "The certificate that was read before stays in use");
    }
    return context;
  };
}
