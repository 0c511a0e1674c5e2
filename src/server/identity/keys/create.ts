import type { z } from "zod";
import { type Actor, DEFAULT_ORGANIZATION, madeBy, systemActor } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { ApiKey } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import type { Tables } from "@/server/core/database/open";
import { HubError, invalid } from "@/server/core/errors";
import { hashSecret } from "@/server/core/hashing";
import { newPlaintext, prefixOf } from "@/server/core/key-format";
import type { Caller } from "../caller/caller";
import { requireLasting } from "../caller/reach";
import type { Identity } from "../identity";
import { checksumOf } from "../key-verifier";
import { checkMaximums, type OrganizationSettings, settingsOf } from "../policy";
import { columnsOf } from "./columns";
import { requireNoMoreRights } from "./rights";
import { type IssuedKey, type newKey, toIssuedKey } from "./schemas";

export async function secretColumns(hub: Identity, plaintext: string) {
  const hash = await hashSecret(plaintext, hub.settings.BCRYPT_COST);
  return { id: newId(), prefix: prefixOf(plaintext), checksum: checksumOf(plaintext), hash };
}

/** Counts the new key too. Keys that were revoked or have expired leave room. */
async function checkCounts(
  db: Tables,
  { organizationId, ownerId }: ApiKey,
  most: OrganizationSettings["key_counts"],
): Promise<void> {
  const where = {
    organizationId,
    revokedAt: null,
    OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }],
  };
  const refuse = (who: string, limit: number): never => {
    throw new HubError("limit_exceeded", `${who} can have ${limit} keys. Revoke one first.`, { limit });
  };
  if (ownerId && (await db.apiKey.count({ where: { ...where, ownerId } })) > most.per_user)
    refuse("A person", most.per_user);
  if ((await db.apiKey.count({ where })) > most.per_organization)
    refuse("An organization", most.per_organization);
}

type KeyRequest = z.infer<typeof newKey> & { ownerId?: string };

/** Hashes the secret, and answers with the work that stores the key. */
async function keyMaker(
  hub: Identity,
  actor: Actor | Caller,
  { kind, ownerId, ...fields }: KeyRequest,
  plaintext = newPlaintext(),
): Promise<(tx: Change) => Promise<IssuedKey>> {
  const { organizationId } = actor;
  const secret = await secretColumns(hub, plaintext);
  return async (tx) => {
    const { key_defaults: defaults, key_maximums, key_counts } = await settingsOf(tx.db, organizationId);
    const rateLimitPerMinute = fields.rate_limit_per_minute ?? defaults.rate_limit_per_minute;
    const columns = await columnsOf(
      tx.db,
      { organizationId, kind },
      {
        request_limit: defaults.request_limit,
        daily_label_quota: defaults.daily_label_quota,
        expires_days: fields.expires_at === undefined ? defaults.expires_days : undefined,
        ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
        rate_limit_per_minute: rateLimitPerMinute,
      },
    );
    if (columns.expiresAt && columns.expiresAt <= new Date()) throw invalid("expires_at", "is in the past");
    checkMaximums(columns, key_maximums);

    const {
      scopes = [],
      metadata = {},
      allowedPrinterIds = [],
      allowedIps = [],
      allowedOrigins = [],
    } = columns;
    const key = await tx.db.apiKey.create({
      data: {
        ...columns,
        ...madeBy(actor),
        ...{ scopes, metadata, allowedPrinterIds, allowedIps, allowedOrigins, rateLimitPerMinute },
        id: newId(),
        organizationId,
        ownerId,
        kind,
        name: fields.name,
        prefix: secret.prefix,
        secrets: { create: secret },
      },
    });
    if ("permissions" in actor) {
      await requireNoMoreRights(tx.db, actor, key);
      await checkCounts(tx.db, key, key_counts);
    }
    await audit(tx, actor, "api_key.created", key, { kind, scopes, prefix: key.prefix });
    return toIssuedKey(key, plaintext);
  };
}

/** A caller is held to its own rights. The hub and its shell are not. */
export async function createKey(
  hub: Identity,
  actor: Actor | Caller,
  request: KeyRequest,
): Promise<IssuedKey> {
  if ("permissions" in actor) requireLasting(actor, "make keys");
  return change(hub, await keyMaker(hub, actor, request));
}

/** Makes the first admin key on a hub that has none. Answers its plaintext unless the settings gave it. */
export async function createBootstrapKey(hub: Identity): Promise<string | null> {
  if ((await hub.db.apiKey.count()) > 0) return null;
  const given = hub.settings.BOOTSTRAP_KEY;
  const store = await keyMaker(
    hub,
    systemActor(DEFAULT_ORGANIZATION, "hub"),
    { name: "bootstrap-admin", scopes: ["admin"], kind: "secret" },
    given,
  );
  // Another instance may be starting at the same moment.
  const made = await change(hub, async (tx) => ((await tx.db.apiKey.count()) > 0 ? null : store(tx)));
  return made && !given ? made.plaintext : null;
}
