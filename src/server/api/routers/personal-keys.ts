import { z } from "zod";
import { HubError } from "@/server/core/errors";
import { byId, name, strings, time } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { requirePerson } from "@/server/identity/caller/reach";
import type { Identity } from "@/server/identity/identity";
import { createKey } from "@/server/identity/keys/create";
import { revokeKey, rotateKey } from "@/server/identity/keys/edit";
import { listKeys } from "@/server/identity/keys/read";
import { apiKey, type KeyView, newKey, rotation } from "@/server/identity/keys/schemas";
import { lifetimeDays, settingsOf } from "@/server/identity/policy";
import { printerFor } from "@/server/printing/printers/find";
import { readProcedure, rest, router } from "../trpc";

const USUAL_DAYS = 365;

const personalKey = z.object({
  key_id: z.string(),
  name: z.string(),
  prefix: z.string(),
  status: apiKey.shape.status,
  scopes: strings,
  created: time,
  expires_at: time.nullable(),
  last_used_at: time.nullable(),
  last_used: time.nullable().describe("The same as `last_used_at`."),
  allowed_printer_ids: strings,
});

function toPersonalKey(key: KeyView): z.infer<typeof personalKey> {
  return {
    ...key,
    key_id: key.id,
    prefix: key.key_prefix,
    created: key.created_at,
    last_used: key.last_used_at,
  };
}

const ownerProcedure = readProcedure().use(({ ctx, next }) => {
  const { userId } = ctx.caller;
  if (userId) return next({ ctx: { userId } });
  const message = "Personal keys belong to people. Sign in, or make a service key at /api/admin/api-keys.";
  throw new HubError("insufficient_scope", message);
});

async function ownKey(
  hub: Identity,
  { userId, organizationId, key: calling }: Caller,
  id: string,
): Promise<string> {
  if (calling && calling.id !== id)
    throw new HubError("insufficient_scope", "A personal key can rotate or revoke only itself.");
  const key = await hub.db.apiKey.findUnique({
    where: { id, organizationId, ownerId: userId, revokedAt: null },
  });
  if (!key) throw new HubError("not_found", "You have no such key.");
  return id;
}

export const personalKeysRouter = router({
  list: ownerProcedure
    .meta(rest("GET /api/v1/api-keys", "List your personal keys"))
    .output(z.array(personalKey))
    .query(async ({ ctx: { hub, caller, userId } }) =>
      (await listKeys(hub, caller))
        .filter(({ user_id, status }) => user_id === userId && status !== "revoked")
        .map(toPersonalKey),
    ),

  create: ownerProcedure
    .meta(rest("POST /api/v1/api-keys", "Make a personal key", 201))
    .input(
      z.strictObject({
        name,
        allowed_printer_ids: newKey.shape.allowed_printer_ids,
        expires_days: lifetimeDays
          .optional()
          .describe(`Left out: ${USUAL_DAYS}, or the organization's maximum.`),
        scopes: z
          .array(z.string().max(64))
          .min(1)
          .max(100)
          .default(["print"])
          .describe("The key can do what both these and its owner can."),
      }),
    )
    .output(personalKey.extend({ api_key: z.string().describe("Shown this once.") }))
    .mutation(async ({ ctx: { hub, caller, userId }, input }) => {
      // A key that could make another would survive its own revocation.
      await requirePerson(hub, caller);
      // Otherwise the answer would tell which printers are there.
      for (const id of input.allowed_printer_ids ?? []) await printerFor(hub, caller, id, "view");
      const most = (await settingsOf(hub.db, caller.organizationId)).key_maximums.expires_days;
      const expires_days = input.expires_days ?? Math.min(USUAL_DAYS, most ?? USUAL_DAYS);
      const key = await createKey(hub, caller, { ...input, expires_days, kind: "secret", ownerId: userId });
      return { ...toPersonalKey(key), api_key: key.plaintext };
    }),

  rotate: ownerProcedure
    .meta(rest("POST /api/v1/api-keys/{id}/rotate", "Give a personal key a new secret"))
    .input(rotation)
    .output(z.object({ key_id: z.string(), new_api_key: z.string().describe("Shown this once.") }))
    .mutation(async ({ ctx: { hub, caller }, input }) => {
      const { key_id, plaintext } = await rotateKey(hub, caller, {
        ...input,
        id: await ownKey(hub, caller, input.id),
      });
      return { key_id, new_api_key: plaintext };
    }),

  revoke: ownerProcedure
    .meta(rest("DELETE /api/v1/api-keys/{id}", "Revoke a personal key", 204))
    .input(byId)
    .output(z.void())
    .mutation(async ({ ctx: { hub, caller }, input }) =>
      revokeKey(hub, caller, await ownKey(hub, caller, input.id)),
    ),
});
