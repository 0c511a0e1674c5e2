import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { standIn as start } from "./servers";

/** One that closes when the test ends. */
export async function standIn(answer) {
  const server = await start(answer);
  onTestFinished(server.close);
  return server;
}

/** Gives the hub's real route files a socket, for programs that cannot be handed `send`. */
export async function listening({ send }) {
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    const body = ["GET", "HEAD"].includes(method) ? undefined : request;
    const answer = await send(url, { method, headers, body, duplex: "half" });
    response.writeHead(answer.status, Object.fromEntries(answer.headers));
    for await (const chunk of answer.body ?? []) response.write(chunk);
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}
