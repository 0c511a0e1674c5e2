import { type AnyTRPCProcedure, callTRPCProcedure } from "@trpc/server";
import { z } from "zod";
import { HubError, invalid } from "@/server/core/errors";
import { readJson } from "../http/body";
import type { Context } from "../http/context";
import { preflight } from "../http/cors";
import { queryInput } from "../http/query";
import { route } from "../http/route";
import { appRouter } from "../root";
import type { Meta } from "../trpc";

export interface RestRoute extends Pick<Meta, "status" | "needs"> {
  /** Of the procedure. */
  name: string;
  type: "query" | "mutation" | "subscription";
  method: string;
  path: string;
  pattern: RegExp;
  shape: z.ZodRawShape | null;
}

/** Routes with fewer placeholders come first, so `/api-keys/stats` is not taken for an id. */
export const REST_ROUTES: readonly RestRoute[] = Object.entries<unknown>(appRouter._def.procedures)
  .flatMap(([name, procedure]) => (isProcedure(procedure) ? restRouteOf(name, procedure) : []))
  .sort((a, b) => a.path.split("{").length - b.path.split("{").length);

const FIXED_ROUTES = new Map(
  REST_ROUTES.filter(({ path }) => !path.includes("{")).map((one) => [`${one.method} ${one.path}`, one]),
);

function isProcedure(value: unknown): value is AnyTRPCProcedure & { _def: { meta?: Meta } } {
  return typeof value === "function" && "_def" in value;
}

function restRouteOf(name: string, { _def }: AnyTRPCProcedure & { _def: { meta?: Meta } }): RestRoute[] {
  if (!_def.meta?.openapi) return [];
  const { openapi, status, needs } = _def.meta;
  const { method, path } = openapi;
  const pattern = new RegExp(`^${path.replaceAll(".", "\\.").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}/?$`);
  const [given] = _def.inputs;
  const input = given instanceof z.ZodOptional ? given.unwrap() : given;
  const shape = input instanceof z.ZodObject ? input.shape : null;
  return [{ name, type: _def.type, method, path, pattern, status, needs, shape }];
}

async function inputOf(
  request: Request,
  { method, shape }: RestRoute,
  parts: Record<string, string>,
): Promise<unknown> {
  if (!shape) return undefined;
  const query = queryInput(request, shape);
  const body = method === "GET" || method === "DELETE" ? {} : await readJson(request);
  const fromPath = Object.entries(parts).map(([name, encoded]) => {
    try {
      return [name, decodeURIComponent(encoded)];
    } catch {
      throw invalid(name, "is not properly percent-encoded");
    }
  });
  return { ...query, ...body, ...Object.fromEntries(fromPath) };
}

async function answer(ctx: Context): Promise<Response> {
  const { request, reply } = ctx;
  if (request.method === "OPTIONS") return preflight(ctx);
  const { pathname } = new URL(request.url);
  const wanted = request.method === "HEAD" ? "GET" : request.method;
  const found =
    FIXED_ROUTES.get(`${wanted} ${pathname}`) ??
    REST_ROUTES.find(({ method, pattern }) => method === wanted && pattern.test(pathname));
  if (!found) {
    const matching = REST_ROUTES.filter(({ pattern }) => pattern.test(pathname));
    if (matching.length === 0)
      throw new HubError("not_found", "There is no such route. /openapi.json lists them.");
    const allowed = [...new Set(matching.map(({ method }) => method))].join(", ");
    reply.headers.set("Allow", allowed);
    throw new HubError("method_not_allowed", `This route takes ${allowed}.`);
  }

  // The body is read only once the caller has been let in.
  let input: Promise<unknown> | undefined;
  const output: unknown = await callTRPCProcedure({
    router: appRouter,
    path: found.name,
    type: found.type,
    ctx,
    getRawInput: () => (input ??= inputOf(request, found, found.pattern.exec(pathname)?.groups ?? {})),
    signal: request.signal,
    batchIndex: 0,
  });
  const status = reply.status ?? found.status ?? 200;
  return status === 204 ? new Response(null, { status }) : Response.json(output, { status });
}

/** Serves every procedure that has a REST route. */
export const restShim = route(answer);
