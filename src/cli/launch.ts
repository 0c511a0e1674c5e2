import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { isIPv6 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type Next from "next";
import type { Logger } from "pino";
import { packageFile } from "@/package/files";
import { PEER_HEADER, REQUEST_ID_HEADER } from "@/server/api/http/context";
import { contentSecurityPolicy, SECURITY_HEADERS } from "@/server/api/http/security-headers";
import { openListeners } from "@/server/api/listeners";
import { listen } from "@/server/api/sockets/listen";
import { createBootstrapKey } from "@/server/identity/keys/create";
import { shareRuntime } from "@/server/api/runtime";
import type { Settings } from "@/server/core/settings/settings";
import { startHub } from "@/server/start";
import { warmUp } from "./warm-up";

const REQUEST_DRAIN_MS = 5_000;

export interface Launched {
  address: string;
  /** Where print dialogs reach the printers, if they do. */
  ippAddress?: string;
  /** The bootstrap key, on a first start. */
  key?: string | null;
  /** Lets the current labels come out first. */
  close(): Promise<void>;
}

/** A thin launcher around Next. It owns the socket and the runtime, and does no routing. */
export async function launch(settings: Settings, log: Logger, dev = false): Promise<Launched> {
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { HOST, PORT, TLS, TLS_CERT } = settings;
  const server = createServer();
  const https = (TLS ?? TLS_CERT) && (await import("./https")).takeHttps(server, settings, log);
  // A package carries its own Next beside the app.
  const next: typeof Next = createRequire(packageFile(".next", "BUILD_ID"))("next");
  const app = next({ dev, dir: packageFile(), webpack: true, httpServer: server });
  await app.prepare();
  const handle = app.getRequestHandler();

  // The port comes first: a start that fails for it must neither print a label nor spend the bootstrap key.
  const { port } = await listen(server, HOST, PORT, "PRINTER_HUB_HOST or PRINTER_HUB_PORT");
  const scheme = https ? "https" : "http";
  const ready = startHub(settings, log).then(async (running) => {
    const { hub } = running;
    shareRuntime(hub);
    try {
      if (https) await https.start(hub);
      if (!dev) await warmUp(hub, handle);
      const listeners = await openListeners(hub, { scheme, port });
      return { running, listeners, key: await createBootstrapKey(hub) };
    } catch (error) {
      await running.stop();
      throw error;
    }
  });
  server.on("request", (request, response) => {
    // Next would redirect, and many clients follow that with a GET or without their key.
    request.url = request.url?.replace(/^([^?]*[^/?])\/(?=\?|$)/, "$1");
    stamp(request, response, log);
    secure(request, response, dev);
    if (https && !https.admits(request, response)) return;
    ready.then(() => handle(request, response)).catch(() => response.destroy());
  });
  const { running, listeners, key } = await ready;

  async function close(): Promise<void> {
    const closed = Promise.all([new Promise((resolve) => server.close(resolve)), listeners.close()]);
    const closer = setInterval(() => server.closeIdleConnections(), 50);
    running.hub.events.publish({ type: "hub.stopping" });
    await Promise.all([running.hub.queue.stop(), Promise.race([closed, sleep(REQUEST_DRAIN_MS)])]);
    clearInterval(closer);
    await running.stop();
  }

  const host = ["0.0.0.0", "::"].includes(HOST) ? "localhost" : isIPv6(HOST) ? `[${HOST}]` : HOST;
  const ipp = running.hub.listeners?.ipp;
  const ippAddress = ipp && `ipp://${host}:${ipp.port}`;
  return { address: `${scheme}://${host}:${port}`, ippAddress, key, close };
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
