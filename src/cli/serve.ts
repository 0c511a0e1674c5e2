import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { isIPv6 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { packageFile } from "@/package/files";
import { PEER_HEADER, REQUEST_ID_HEADER } from "@/server/api/http/context";
import { contentSecurityPolicy, SECURITY_HEADERS } from "@/server/api/http/security-headers";
import { createBootstrapKey } from "@/server/identity/keys/create";
import { createLog } from "@/server/core/log";
import { shareRuntime } from "@/server/api/runtime";
import { readSettings, type Settings } from "@/server/core/settings/settings";
import { type RunningHub, startHub } from "@/server/start";
import { spareMemory } from "./memory";

const REQUEST_DRAIN_MS = 5_000;

/** A thin launcher around Next. It owns the socket and the runtime, and does no routing. */
export async function serve({ dev = false }: { dev?: boolean }): Promise<void> {
  const settings = readSettings(process.env);
  spareMemory();
  const log = createLog(settings.LOG_LEVEL);
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const server = createServer();
  const { default: next } = await import("next");
  const app = next({ dev, dir: packageFile(), webpack: true, httpServer: server });
  await app.prepare();
  const handle = app.getRequestHandler();

  // The port comes first: a start that fails for it must neither print a label nor spend the bootstrap key.
  const address = await listen(server, settings);
  const starting = startHub(settings, log);
  const ready = starting.then(({ hub }) => {
    shareRuntime(hub);
    return createBootstrapKey(hub);
  });
  server.on("request", (request, response) => {
    // Next would redirect, and many clients follow that with a GET or without their key.
    request.url = request.url?.replace(/^([^?]*[^/?])\/(?=\?|$)/, "$1");
    stamp(request, response, log);
    secure(request, response, dev);
    ready.then(() => handle(request, response)).catch(() => response.destroy());
  });
  const key = await ready;
  stopOnSignal(server, await starting, log);

  if (key) console.log(`\nThe bootstrap-admin key, shown this once. Sign in with it:\n\n  ${key}\n`);
  console.log(`Label Hub is at ${address}`);
  log.info({ address, data_dir: settings.DATA_DIR }, "Started");
}

async function listen(server: Server, { HOST, PORT }: Settings): Promise<string> {
  await once(server.listen(PORT, HOST), "listening").catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "EADDRINUSE" ? "another program has that port" : error.message;
    throw new Error(`Cannot listen on ${HOST}:${PORT}: ${reason}. Set PRINTER_HUB_HOST or PRINTER_HUB_PORT.`);
  });
  const bound = server.address();
  const host = ["0.0.0.0", "::"].includes(HOST) ? "localhost" : isIPv6(HOST) ? `[${HOST}]` : HOST;
  return `http://${host}:${typeof bound === "object" ? bound?.port : PORT}`;
}

/** Only here is the socket at hand. Whatever the client sent under these names is overwritten. */
function stamp(request: IncomingMessage, response: ServerResponse, log: Logger): void {
  const [id, peer, startedAt] = [randomUUID(), request.socket.remoteAddress, performance.now()];
  // The query is left out of the log, since a key or a label's text may stand in it.
  const path = request.url?.split("?")[0];
  request.headers[PEER_HEADER] = peer ?? "";
  request.headers[REQUEST_ID_HEADER] = id;
  response.setHeader(REQUEST_ID_HEADER, id);
  response.once("close", () => {
    const { method } = request;
    const level = method === "GET" && response.statusCode < 400 ? "debug" : "info";
    log[level](
      {
        request_id: id,
        method,
        path,
        status: response.statusCode,
        peer,
        ms: Math.round(performance.now() - startedAt),
      },
      "Request",
    );
  });
}

/** Next reads the policy from the request, and gives its scripts the nonce. */
function secure(request: IncomingMessage, response: ServerResponse, dev: boolean): void {
  const policy = contentSecurityPolicy(randomUUID(), dev);
  request.headers["content-security-policy"] = policy;
  response.setHeaders(SECURITY_HEADERS).setHeader("Content-Security-Policy", policy);
}

function stopOnSignal(server: Server, running: RunningHub, log: Logger): void {
  let stopping = false;
  async function drain(): Promise<void> {
    // npm passes on the signal that a terminal has already sent, so a second one must not cut the label off.
    if (stopping) return;
    stopping = true;
    log.info("Stopping once the current labels are out");
    const closed = new Promise((resolve) => server.close(resolve));
    const closer = setInterval(() => server.closeIdleConnections(), 50);
    running.hub.events.publish({ type: "hub.stopping" });
    await Promise.all([running.hub.queue.stop(), Promise.race([closed, sleep(REQUEST_DRAIN_MS)])]);
    clearInterval(closer);
    await running.stop();
    process.exit(0);
  }
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void drain());
}
