import Sqlite from "better-sqlite3";
import { z } from "zod";
import { type Actor, madeBy } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import { newId } from "@/server/core/database/ids";
import { invalid, invalidInput } from "@/server/core/errors";
import { costOf } from "@/server/core/hashing";
import { maskKeys } from "@/server/core/key-format";
import { parseTime, strings } from "@/server/core/schemas";
import type { Identity } from "@/server/identity/identity";
import { settingsOf } from "@/server/identity/policy";
import { formerIdOf } from "@/server/printing/printers/schemas";

const hyphenated = (id: string): string =>
  id.toLowerCase().replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, "$1-$2-$3-$4-$5");

const jsonList = z.string().transform((text, ctx) => {
  try {
    return strings.parse(JSON.parse(text) ?? []);
  } catch {
    ctx.addIssue("is not a JSON list");
    return z.NEVER;
  }
});

const time = z
  .string()
  .transform((text) => parseTime(text.replace(" ", "T")))
  .pipe(z.date("is not a time"));

const theirKey = z.object({
  id: z.string().transform(hyphenated),
  name: z.string().transform(maskKeys),
  key_hash: z.string().refine((hash) => costOf(hash) !== null, "is not a bcrypt hash"),
  key_prefix: z.string(),
  scopes: jsonList,
  allowed_printer_ids: jsonList,
  rate_limit_per_minute: z.number(),
  enabled: z.number(),
  created_at: time,
  last_used_at: time.nullish(),
  last_used_ip: z.string().nullish(),
  expires_at: time.nullish(),
  notes: z.string().transform(maskKeys).nullish(),
});

function readKeys(file: string): z.infer<typeof theirKey>[] {
  let rows: unknown[];
  try {
    const sqlite = new Sqlite(file, { readonly: true, fileMustExist: true });
    try {
      rows = sqlite.prepare("SELECT * FROM api_keys").all();
    } finally {
      sqlite.close();
    }
  } catch (error) {
    throw invalid(
      file,
      `is not a Label Printer Hub database (${error instanceof Error ? error.message : "unreadable"})`,
    );
  }
  const parsed = z.object({ api_keys: z.array(theirKey) }).safeParse({ api_keys: rows });
  if (!parsed.success) throw invalidInput(parsed.error);
  return parsed.data.api_keys;
}

export interface ImportedKey {
  name: string;
  outcome: "imported" | "already_here" | "unusable";
  /** Printers it was limited to that this hub does not have. The key stays limited. */
  unknownPrinters: string[];
}

/** Takes over all keys or none, with their ids and hashes. A second run changes nothing. */
export function importKeys(hub: Identity, actor: Actor, file: string): Promise<ImportedKey[]> {
  const { organizationId } = actor;
  const keys = readKeys(file);
  return change(hub, async (tx) => {
    const ourIds = new Map<string, string>();
    for (const printer of await tx.db.printer.findMany({ where: { organizationId, removedAt: null } })) {
      ourIds.set(formerIdOf(printer) ?? printer.id, printer.id);
    }
    const { request_limit } = (await settingsOf(tx.db, organizationId)).key_defaults;

    const results: ImportedKey[] = [];
    for (const { id, name, key_prefix: prefix, ...row } of keys) {
      const present = await tx.db.apiKey.findUnique({ where: { id } });
      if (present || !/^lh_pat_[\w-]{9}$/.test(prefix)) {
        results.push({ name, outcome: present ? "already_here" : "unusable", unknownPrinters: [] });
        continue;
      }
      const printers = row.allowed_printer_ids.map(hyphenated);
      // Any other word granted nothing there, and must not come to mean a role here.
      const scopes = row.scopes.filter((scope) => ["read", "print", "admin"].includes(scope));
      const key = await tx.db.apiKey.create({
        data: {
          ...{ id, organizationId, name, prefix, scopes, notes: row.notes, metadata: {} },
          allowedPrinterIds: printers.map((theirs) => ourIds.get(theirs) ?? theirs),
          ...madeBy(actor),
          allowedIps: [],
          allowedOrigins: [],
          rateLimitPerMinute: Math.min(10_000, Math.max(1, Math.round(row.rate_limit_per_minute))),
          requestLimit: request_limit?.count,
          requestWindow: request_limit?.window_seconds,
          enabled: row.enabled !== 0,
          createdAt: row.created_at,
          expiresAt: row.expires_at,
          lastUsedAt: row.last_used_at,
          lastUsedIp: row.last_used_ip,
          secrets: { create: { id: newId(), prefix, hash: row.key_hash } },
        },
      });
      await audit(tx, actor, "api_key.created", key, { imported: true, scopes, prefix });
      results.push({
        name,
        outcome: "imported",
        unknownPrinters: printers.filter((theirs) => !ourIds.has(theirs)),
      });
    }
    return results;
  });
}
