import { readiness, readinessOf } from "@/server/printing/readiness";
import { readProcedure, rest, router } from "../trpc";

export const healthRouter = router({
  readiness: readProcedure("hub:read")
    .meta(rest("GET /readiness", "Check the database, the migrations, the workers and the printers"))
    .output(readiness)
    .query(async ({ ctx }) => {
      const result = await readinessOf(ctx.hub, ctx.caller);
      if (result.status === "not-ready") ctx.reply.status = 503;
      return result;
    }),
});
