import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { type SecureContext, TLSSocket } from "node:tls";
import type { Logger } from "pino";
import { problemOf } from "@/server/api/http/problem";
import { acceptTls } from "@/server/api/sockets/listen";
import { fromFiles, selfSigned } from "@/server/core/certificate";
import type { Core } from "@/server/core/core";
import { HubError } from "@/server/core/errors";
import type { Settings } from "@/server/core/settings/settings";

interface Https {
  /** A self-signed certificate is in the database, so handshakes wait for this. */
  start(hub: Core): Promise<void>;
  /** False if the request came in the clear, and has been answered. */
  admits(request: IncomingMessage, response: ServerResponse): boolean;
}

export function takeHttps(server: Server, { TLS_CERT, TLS_KEY, PUBLIC_URL }: Settings, log: Logger): Https {
  const files = TLS_CERT && TLS_KEY ? fromFiles(TLS_CERT, TLS_KEY, log) : undefined;
  let give: (context: SecureContext) => void;
  const stored = new Promise<SecureContext>((resolve) => (give = resolve));
  acceptTls(server, async () => files?.() ?? stored);
  return {
    start: async (hub) => (files ? undefined : give(await selfSigned(hub))),
    admits({ socket, headers, method, url = "/" }, response) {
      if (socket instanceof TLSSocket) headers["x-forwarded-proto"] = "https";
      if (socket instanceof TLSSocket || url === "/healthz") return true;
      // Only a browser is led on. A program that followed would go on sending its key in the clear first.
      const origin = PUBLIC_URL?.startsWith("https:") ? PUBLIC_URL : `https://${headers.host}`;
      if (
        method === "GET" &&
        headers.accept?.includes("text/html") &&
        url.startsWith("/") &&
        URL.canParse(origin + url)
      )
        response.writeHead(307, { Location: new URL(origin + url).href }).end();
      else {
        const message =
          "This hub takes only HTTPS. Use https://, and rotate any key that was sent in the clear.";
        response.writeHead(400, { "Content-Type": "application/problem+json", Connection: "close" });
        response.end(JSON.stringify(problemOf(new HubError("https_required", message))));
      }
      return false;
    },
  };
}
