import { isDeepStrictEqual } from "node:util";
import type { z } from "zod";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { ApiKey } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { newPlaintext } from "@/server/core/key-format";
import { inRanges } from "@/server/core/network/address";
import type { Caller } from "../caller/caller";
import { requireLasting } from "../caller/reach";
import type { Identity } from "../identity";
import { checkMaximums, settingsOf } from "../policy";
import { columnsOf } from "./columns";
import { secretColumns } from "./create";
import { canInvite, keepingAnAdmin, requireAnAdmin } from "./last-admin";
import { keyFor } from "./read";
import { isWidened, requireNoMoreRights } from "./rights";
import {
  type IssuedKey,
  type keyChanges,
  type KeyView,
  type rotation,
  toApiKey,
  toIssuedKey,
} from "./schemas";

function editing<Result>(
  hub: Identity,
  caller: Caller,
  id: string,
  work: (tx: Change, key: ApiKey) => Promise<Result>,
): Promise<Result> {
  return change(hub, async (tx) => {
    const key = await keyFor(tx.db, caller, id);
    await requireNoMoreRights(tx.db, caller, key);
    tx.announce({ type: "access.changed" });
    return keepingAnAdmin(hub, tx, key.organizationId, () => work(tx, key));
  });
}

/** Links that were made with a key do not outlive its secret or its rights. */
async function dropInvitations(tx: Change, { id }: ApiKey): Promise<void> {
  await tx.db.invitation.deleteMany({ where: { invitedBy: id } });
}

function requireOpen({ revokedAt, retiredAt }: ApiKey): void {
  if (revokedAt ?? retiredAt) {
    throw new HubError(
      "invalid_state",
      `This key ${revokedAt ? "was revoked" : "has expired"} for good. Make a new one.`,
    );
  }
}

export function updateKey(
  hub: Identity,
  caller: Caller,
  { id, ...fields }: z.infer<typeof keyChanges>,
): Promise<KeyView> {
  return editing(hub, caller, id, async (tx, before) => {
    requireOpen(before);
    const columns = await columnsOf(tx.db, before, fields);
    checkMaximums(columns, (await settingsOf(tx.db, before.organizationId)).key_maximums);
    const { expiresAt = before.expiresAt } = columns;
    const expiryWarnedAt = isDeepStrictEqual(expiresAt, before.expiresAt) ? undefined : null;
    const after = await tx.db.apiKey.update({ where: { id }, data: { ...columns, expiryWarnedAt } });
    await requireNoMoreRights(tx.db, caller, after);
    if (after.enabled > before.enabled) requireLasting(caller, "enable a key");
    if (await isWidened(tx.db, before, after)) {
      requireLasting(caller, "widen a key");
      if (after.ownerId && after.ownerId !== caller.userId)
        throw new HubError(
          "insufficient_scope",
          "Only its owner can widen a personal key. You can limit or revoke it.",
        );
    }
    if (!(await canInvite(tx.db, after))) await dropInvitations(tx, after);
    const shutsItselfOut =
      caller.key?.id === id && fields.allowed_ips?.length && !inRanges(caller.sourceIp, fields.allowed_ips);
    if (shutsItselfOut) await requireAnAdmin(hub, tx, after.organizationId, { besides: id, anywhere: false });

    const was: Record<string, unknown> = toApiKey(before);
    const changes = Object.entries(toApiKey(after))
      .filter(
        ([field, value]) =>
          (field in fields || field === "expires_at") && !isDeepStrictEqual(value, was[field]),
      )
      .map(([field, to]) => [field, { from: was[field], to }]);
    if (changes.length > 0) await audit(tx, caller, "api_key.updated", after, Object.fromEntries(changes));
    return toApiKey(after);
  });
}

export async function rotateKey(
  hub: Identity,
  caller: Caller,
  { id, grace_seconds }: z.infer<typeof rotation>,
): Promise<IssuedKey> {
  requireLasting(caller, "rotate keys");
  const plaintext = newPlaintext();
  const secret = await secretColumns(hub, plaintext);
  return editing(hub, caller, id, async (tx, before) => {
    requireOpen(before);
    if (before.ownerId && before.ownerId !== caller.userId) {
      throw new HubError(
        "insufficient_scope",
        "Only its owner can rotate a personal key. You can revoke it.",
      );
    }
    const ends = new Date(Date.now() + grace_seconds * 1000);
    // A secret still in an earlier grace never gains time.
    await tx.db.keySecret.updateMany({
      where: { keyId: id, OR: [{ expiresAt: null }, { expiresAt: { gt: ends } }] },
      data: { expiresAt: ends },
    });
    const key = await tx.db.apiKey.update({
      where: { id },
      data: { prefix: secret.prefix, rotations: { increment: 1 }, secrets: { create: secret } },
    });
    // Whoever rotates the key they are signed in with is shown the new one, so that session stays.
    if (caller.key?.id === id && caller.credential.type === "session") {
      await tx.db.session.update({
        where: { id: caller.credential.sessionId },
        data: { secretId: secret.id },
      });
    }
    await dropInvitations(tx, key);
    await audit(tx, caller, "api_key.rotated", key, { prefix: key.prefix, grace_seconds });
    return toIssuedKey(key, plaintext);
  });
}

export async function revoke(tx: Change, caller: Caller, key: ApiKey): Promise<void> {
  if (key.revokedAt) return;
  await tx.db.apiKey.update({ where: { id: key.id }, data: { revokedAt: new Date(), enabled: false } });
  await dropInvitations(tx, key);
  await audit(tx, caller, "api_key.deleted", key, { prefix: key.prefix });
}

export function revokeKey(hub: Identity, caller: Caller, id: string): Promise<void> {
  return editing(hub, caller, id, (tx, key) => revoke(tx, caller, key));
}
