import { z } from "zod";
import { FgaError } from "@/fga/fga-error";
import { parseInput } from "@/server/core/errors";
import { ulidText } from "@/server/core/schemas";
import { guard } from "../door/guard";
import { readJson } from "../http/body";
import type { Context } from "../http/context";
import { queryInput } from "../http/query";
import { route } from "../http/route";
import { FGA_PATH } from "./operation";
import { OPERATIONS } from "./operations";
import { requireRightTo } from "./rights";
import { wireError } from "./wire-error";

const ids = z.object({ store_id: ulidText.default(""), id: ulidText.default("") });

// The SDK doubles the slash when its apiUrl ends in one.
const ROUTES = OPERATIONS.map((operation) => ({
  ...operation,
  pattern: new RegExp(`^${FGA_PATH}/?${operation.path.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
}));

async function answer(ctx: Context): Promise<Response> {
  const { request } = ctx;
  const caller = await guard(ctx);

  const { pathname } = new URL(request.url);
  const found = ROUTES.find(({ method, pattern }) => method === request.method && pattern.test(pathname));
  const named = found?.pattern.exec(pathname)?.groups;
  requireRightTo(caller, found?.name, named?.store_id);
  if (!found) throw new FgaError("undefined_endpoint", "There is no such route. /openapi.json lists them.");
  const { store_id: storeId, id: modelId } = parseInput(ids, { ...named });
  const input = found.method === "POST" ? await readJson(request) : queryInput(request, found.input.shape);
  const result = await found.run({ ...ctx, caller, storeId, modelId }, input);
  if (result instanceof Response) return result;
  const { status } = found;
  return status === 204 ? new Response(null, { status }) : Response.json(result, { status });
}

/** OpenFGA's HTTP API. */
export const fgaHandler = route((ctx) =>
  answer(ctx).catch((error: unknown) => {
    const { status, body } = wireError(ctx, error);
    return Response.json(body, { status });
  }),
);
