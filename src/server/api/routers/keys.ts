import { z } from "zod";
import { byId, pageOf, paging, strings } from "@/server/core/schemas";
import { everyPermissionOf, rightsOfKey } from "@/server/identity/keys/admit";
import { createKey } from "@/server/identity/keys/create";
import { revokeKey, rotateKey, updateKey } from "@/server/identity/keys/edit";
import {
  keyFor,
  keyStatistics,
  listKeys,
  readKey,
  statisticsOfKeys,
  usageDay,
  usageOfKey,
} from "@/server/identity/keys/read";
import { apiKey, issuedKey, keyChanges, newKey, rotation } from "@/server/identity/keys/schemas";
import { adminProcedure, rest, router } from "../trpc";

export const keysRouter = router({
  list: adminProcedure("keys:read")
    .meta(rest("GET /api/admin/api-keys", "List keys, revoked ones too"))
    .input(
      z.strictObject({
        ...paging(200),
        active: z.boolean().optional().describe("Only those that work, or only the others."),
      }),
    )
    .output(z.array(apiKey))
    .query(async ({ ctx, input: { active, ...page } }) => {
      const keys = await listKeys(ctx.hub, ctx.caller);
      return pageOf(
        keys.filter(({ status }) => active === undefined || active === (status === "active")),
        page,
      );
    }),

  statistics: adminProcedure("keys:read")
    .meta(rest("GET /api/admin/api-keys/statistics", "Count keys by state and use"))
    .output(keyStatistics)
    .query(({ ctx }) => statisticsOfKeys(ctx.hub, ctx.caller)),

  byId: adminProcedure("keys:read")
    .meta(rest("GET /api/admin/api-keys/{id}", "Read a key"))
    .input(byId)
    .output(apiKey)
    .query(({ ctx, input }) => readKey(ctx.hub, ctx.caller, input.id)),

  permissions: adminProcedure("keys:read")
    .meta(rest("GET /api/admin/api-keys/{id}/permissions", "List a key's effective permissions"))
    .input(byId)
    .output(strings)
    .query(async ({ ctx: { hub, caller }, input }) => {
      const key = await keyFor(hub.db, caller, input.id);
      return everyPermissionOf(hub.db, key, await rightsOfKey(hub, key));
    }),

  usage: adminProcedure("keys:read")
    .meta(
      rest("GET /api/admin/api-keys/{id}/usage", "A key's requests and labels on each of the last 30 days"),
    )
    .input(byId)
    .output(z.array(usageDay))
    .query(({ ctx, input }) => usageOfKey(ctx.hub, ctx.caller, input.id)),

  create: adminProcedure("keys:write")
    .meta(rest("POST /api/admin/api-keys", "Make a key", 201))
    .input(newKey)
    .output(issuedKey)
    .mutation(({ ctx, input }) => createKey(ctx.hub, ctx.caller, input)),

  update: adminProcedure("keys:write")
    .meta(rest("PATCH /api/admin/api-keys/{id}", "Change, disable or enable a key"))
    .input(keyChanges)
    .output(apiKey)
    .mutation(({ ctx, input }) => updateKey(ctx.hub, ctx.caller, input)),

  rotate: adminProcedure("keys:write")
    .meta(rest("POST /api/admin/api-keys/{id}/rotate", "Give a key a new secret"))
    .input(rotation)
    .output(issuedKey)
    .mutation(({ ctx, input }) => rotateKey(ctx.hub, ctx.caller, input)),

  revoke: adminProcedure("keys:write")
    .meta(rest("DELETE /api/admin/api-keys/{id}", "Revoke a key for good", 204))
    .input(byId)
    .output(z.void())
    .mutation(({ ctx, input }) => revokeKey(ctx.hub, ctx.caller, input.id)),
});
