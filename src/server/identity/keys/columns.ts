import { z } from "zod";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { invalid, parseInput } from "@/server/core/errors";
import { holdsKey } from "@/server/core/key-format";
import { inDays, parseTime } from "@/server/core/schemas";
import { sharedObjects } from "../access/objects";
import { expand } from "../caller/permissions";
import { KIND_ALLOWS } from "./admit";
import type { KeyFields } from "./schemas";
import { patternsOf, standsForAny } from "./scopes";

type Owner = Pick<ApiKey, "organizationId" | "kind">;

const storable = z.object({ metadata: z.record(z.string(), z.json()) });

/** Checks the fields that are given, and turns them into columns. Those left out stay undefined. */
export async function columnsOf(db: Tables, key: Owner, fields: KeyFields) {
  const { scopes, allowed_printer_ids, allowed_origins, request_limit, metadata } = fields;
  for (const field of ["name", "notes", "metadata"] as const) {
    if (holdsKey(JSON.stringify(fields[field] ?? null)))
      throw invalid(field, "must not hold a whole key, since it is stored as it is. Use the key's prefix");
  }
  for (const scope of scopes ?? []) await checkScope(db, key, scope);
  if (allowed_origins?.length && key.kind !== "publishable") {
    throw invalid("allowed_origins", "only a publishable key belongs in a browser");
  }
  await checkStores(db, key, fields.allowed_store_ids ?? []);
  return {
    name: fields.name,
    notes: fields.notes,
    scopes: scopes && [...new Set(scopes)],
    metadata: metadata && parseInput(storable, { metadata }).metadata,
    allowedPrinterIds: allowed_printer_ids ? await printerIds(db, key, allowed_printer_ids) : undefined,
    allowedIps: fields.allowed_ips,
    allowedOrigins: allowed_origins,
    allowedStoreIds: fields.allowed_store_ids,
    rateLimitPerMinute: fields.rate_limit_per_minute ?? undefined,
    requestLimit: request_limit && request_limit.count,
    requestWindow: request_limit && request_limit.window_seconds,
    dailyLabelQuota: fields.daily_label_quota,
    enabled: fields.enabled ?? undefined,
    expiresAt: expiryOf(fields),
  };
}

async function checkScope(db: Tables, { organizationId, kind }: Owner, scope: string): Promise<void> {
  const patterns = await patternsOf(db, organizationId, [scope]);
  const granted = patterns.flatMap(expand);
  if (!(await standsForAny(db, organizationId, patterns)))
    throw invalid("scopes", `"${scope}" is not read, print, admin, a role or a permission`);
  const isUseless = kind === "publishable" && !granted.some(KIND_ALLOWS.publishable);
  if (isUseless || (kind !== "secret" && !granted.every(KIND_ALLOWS.test))) {
    throw invalid("scopes", `a ${kind} key cannot have "${scope}"`);
  }
}

/** Stores belong to the hub as a whole. */
async function checkStores(db: Tables, { organizationId }: Owner, ids: string[]): Promise<void> {
  for (const id of ids) {
    if (organizationId !== DEFAULT_ORGANIZATION || !(await db.fgaStore.findUnique({ where: { id } })))
      throw invalid("allowed_store_ids", `there is no store "${id}"`);
  }
}

async function printerIds(db: Tables, { organizationId }: Owner, named: string[]): Promise<string[]> {
  const printers = await sharedObjects(db, "printer", { organizationId });
  const ids = named.map((name) => {
    const printer = printers.find(({ id, slug }) => id === name || slug === name);
    if (!printer) throw invalid("allowed_printer_ids", `there is no printer "${name}"`);
    return printer.id;
  });
  return [...new Set(ids)];
}

function expiryOf({ expires_at, expires_days }: KeyFields): Date | null | undefined {
  if (expires_at && expires_days) throw invalid("expires_days", "give either it or expires_at");
  if (expires_at) return parseTime(expires_at);
  if (expires_days) return inDays(expires_days);
  return expires_at === null || expires_days === null ? null : undefined;
}
