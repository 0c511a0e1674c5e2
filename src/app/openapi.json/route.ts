import { openApiDocument } from "@/server/api/rest/openapi";

let document: string | undefined;

export function GET(): Response {
  document ??= JSON.stringify(openApiDocument());
  return new Response(document, { headers: { "Content-Type": "application/json" } });
}
