import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { MAX_JSON_BYTES, readBody } from "../http/body";
import { preflight } from "../http/cors";
import { route } from "../http/route";
import { appRouter } from "../root";

const MAX_BATCH_CALLS = 100;

export const trpcHandler = route(async (ctx) => {
  const { url, method, headers, signal } = ctx.request;
  if (method === "OPTIONS") return preflight(ctx);
  const body = method === "POST" ? await readBody(ctx.request, MAX_JSON_BYTES) : undefined;
  return fetchRequestHandler({
    endpoint: "/api/trpc",
    router: appRouter,
    req: new Request(url, { method, headers, signal, body }),
    createContext: () => ctx,
    maxBatchSize: MAX_BATCH_CALLS,
    // Queries may come by POST, since label text does not belong in a URL.
    allowMethodOverride: true,
    // Compression would hold a streamed answer back.
    responseMeta: ({ eagerGeneration }) =>
      eagerGeneration ? { headers: { "Cache-Control": "no-store, no-transform" } } : {},
  });
});
