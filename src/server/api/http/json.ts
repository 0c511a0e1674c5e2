/** With its length told, a small answer goes out in one piece. Without, Next would compress even a few bytes. */
export function jsonResponse(
  value: unknown,
  { status, headers }: { status?: number; headers?: Record<string, string> } = {},
): Response {
  const body = Buffer.from(JSON.stringify(value));
  return new Response(body, {
    status,
    headers: { "Content-Type": "application/json", "Content-Length": String(body.length), ...headers },
  });
}
