import { reviewedGrant, reviewGrants } from "@/server/identity/sharing/review";
import { guard } from "../door/guard";
import type { Context } from "../http/context";
import { csvResponse } from "../http/csv";

export async function exportGrants(ctx: Context): Promise<Response> {
  const grants = await reviewGrants(ctx.hub, await guard(ctx, "grants:read"));
  const rows = grants.map((grant) => ({ ...grant, mapped: String(grant.mapped) }));
  return csvResponse<object>("label-hub-grants.csv", Object.keys(reviewedGrant.shape), (last) =>
    Promise.resolve(last ? [] : rows),
  );
}
