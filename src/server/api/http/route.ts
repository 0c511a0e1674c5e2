import "server-only";
import { toHubError } from "@/server/core/errors";
import { sharedRuntime } from "../runtime";
import { type Context, createContext } from "./context";
import { problemResponse, report } from "./problem";

export type RouteHandler = (
  request: Request,
  next: { params: Promise<Record<string, unknown>> },
) => Promise<Response>;

/** Makes a Next route handler, whose errors become problem documents. */
export function route(
  handle: (ctx: Context, params: Record<string, unknown>) => Promise<Response>,
): RouteHandler {
  return async (request, { params }) => {
    const ctx = createContext(sharedRuntime(), request);
    const response = await handle(ctx, await params).catch((error: unknown) =>
      problemResponse(report(ctx, toHubError(error))),
    );
    for (const [name, value] of ctx.reply.headers) response.headers.append(name, value);
    if (!response.headers.has("Cache-Control")) response.headers.set("Cache-Control", "no-store");
    return response;
  };
}

export function pngResponse(png: Uint8Array, headers: Record<string, string> = {}): Response {
  return new Response(new Uint8Array(png), { headers: { "Content-Type": "image/png", ...headers } });
}
