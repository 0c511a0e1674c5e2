import { z } from "zod";
import { id, pageOf, paging } from "@/server/core/schemas";
import { listLeftovers, removeLeftovers, reviewedGrant } from "@/server/identity/sharing/review";
import { adminProcedure, rest, router } from "../trpc";

export const reviewRouter = router({
  leftovers: adminProcedure("grants:read")
    .meta(
      rest("GET /api/admin/grants/leftovers", "List the grants whose person, group, key or object is gone"),
    )
    .input(z.strictObject(paging(200)))
    .output(z.array(reviewedGrant))
    .query(async ({ ctx, input }) => pageOf(await listLeftovers(ctx.hub, ctx.caller), input)),

  remove: adminProcedure("grants:write")
    .meta(rest("POST /api/admin/grants/leftovers/remove", "Remove grants that are left over"))
    .input(z.strictObject({ ids: z.array(id).min(1).max(1000) }))
    .output(z.object({ removed: z.int().describe("An id that is not a leftover's is passed over.") }))
    .mutation(async ({ ctx, input }) => ({ removed: await removeLeftovers(ctx.hub, ctx.caller, input.ids) })),
});
