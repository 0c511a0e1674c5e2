import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { isIPv6 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { TLSSocket } from "node:tls";
import { selfSigned } from "@/server/core/certificate";
import { inRanges, sourceAddress } from "@/server/core/network/address";
import type { Listeners, Printing } from "@/server/printing/printing";
import { acceptTls, GREETING_MS, IDLE_MS, limitConnections, listen } from "../sockets/listen";
import { ICON_SIZES } from "./describe";
import { exchange } from "./exchange";

const DRAIN_MS = 4_000;
const LOOPBACK = ["127.0.0.0/8", "::1"];
const HOST = /^([\w.-]{1,253}|\[[\da-f:.]{2,45}\])(?::(\d{1,5}))?$/i;
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" width="512" height="512">
  <rect x="1" y="3.5" width="14" height="9" rx="1.5" fill="#fff" stroke="#444" stroke-width=".6"/>
  <path d="M4 6v4m1.5-4v4M7.5 6v4m1-4v4m2-4v4M12 6v4" stroke="#111" stroke-width=".7"/></svg>`;

export type OpenIpp = NonNullable<Listeners["ipp"]> & {
  /** Brings what is announced up to date. */
  announce(): Promise<void>;
  close(): Promise<void>;
};

const icons = new Map<number, Promise<Buffer>>();

function iconOf(size: number): Promise<Buffer> {
  const icon =
    icons.get(size) ??
    import("sharp").then(({ default: sharp }) => sharp(Buffer.from(ICON)).resize(size).png().toBuffer());
  icons.set(size, icon);
  return icon;
}

/** The name by which the caller reached the hub goes into URIs, so anything odd gives way to the socket's own address. */
function hostOf({ headers, socket }: IncomingMessage): { name: string; port: string } {
  const own = sourceAddress(socket.localAddress ?? "", null, []);
  const [, name = isIPv6(own) ? `[${own}]` : own, port = String(socket.localPort)] =
    HOST.exec(headers.host ?? "") ?? [];
  return { name, port };
}

export async function openIpp(
  hub: Printing,
  wantedPort: number,
  home: { scheme: string; port: number },
  idleMs = IDLE_MS,
): Promise<OpenIpp> {
  const { HOST: address, PUBLIC_URL, TRUSTED_PROXIES, MDNS } = hub.settings;
  const homeOn = (name: string): string => PUBLIC_URL ?? `${home.scheme}://${name}:${home.port}`;

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const { method, headers, socket } = request;
    const [path = "/"] = request.url?.split("?") ?? [];
    const { name, port } = hostOf(request);
    if (method === "OPTIONS")
      return response.writeHead(200, { Allow: "GET, OPTIONS, POST", "Content-Length": 0 }).end();
    if (method === "GET") {
      const size = ICON_SIZES.find((one) => path === `/icon-${one}.png`);
      if (size) return response.writeHead(200, { "Content-Type": "image/png" }).end(await iconOf(size));
      return response
        .writeHead(path === "/" ? 303 : 404, { Location: homeOn(name), "Content-Length": 0 })
        .end();
    }
    // A web page must not print as the computer that shows it, which a binding may list.
    const refusal =
      method !== "POST"
        ? 405
        : headers.origin
          ? 403
          : /^application\/ipp\b/i.test(headers["content-type"] ?? "")
            ? 0
            : 415;
    if (refusal) return response.writeHead(refusal, { Connection: "close", "Content-Length": 0 }).end();

    const sourceIp = sourceAddress(
      socket.remoteAddress ?? "",
      request.headersDistinct["x-forwarded-for"]?.join() ?? null,
      TRUSTED_PROXIES,
    );
    const visit = { sourceIp, userAgent: headers["user-agent"] };
    const reached = {
      path,
      host: `${name}:${port}`,
      home: homeOn(name),
      isSecure: socket instanceof TLSSocket,
    };
    return exchange(
      { hub, visit, ...reached, authorization: headers.authorization, known: {} },
      request,
      response,
    );
  }

  const answering = new Set<Promise<unknown>>();
  const server = createServer({ headersTimeout: IDLE_MS, keepAliveTimeout: idleMs }, (request, response) => {
    // The hub's own work on a document is not the caller's idleness.
    response.on("timeout", () => request.complete || request.socket.destroy());
    const served = serve(request, response).catch((err: unknown) => {
      hub.log.error({ err }, "An IPP request went unanswered");
      response.destroy();
    });
    answering.add(served);
    void served.then(() => answering.delete(served));
  }).setTimeout(idleMs);
  const certificate = await selfSigned(hub);
  acceptTls(server, async () => certificate, Math.min(idleMs, GREETING_MS));
  const closeConnections = limitConnections(server);
  const bound = await listen(server, address, wantedPort, "PRINTER_HUB_IPP_PORT");

  const loopbackOnly = inRanges(bound.address, LOOPBACK);
  const announcer =
    MDNS && !loopbackOnly ? (await import("./announce")).announcer(hub, bound, homeOn) : undefined;
  return {
    port: bound.port,
    loopbackOnly,
    announced: announcer !== undefined,
    announce: async () => announcer?.update(),
    async close() {
      server.close();
      await Promise.all([
        announcer?.close(),
        Promise.race([Promise.all(answering), sleep(DRAIN_MS, null, { ref: false })]),
      ]);
      closeConnections();
    },
  };
}
