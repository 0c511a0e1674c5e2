import { once } from "node:events";
import type { Server as HttpServer } from "node:http";
import type { AddressInfo, Server, Socket } from "node:net";
import { type SecureContext, TLSSocket } from "node:tls";
import { networkOf } from "@/server/core/network/address";

const TLS_HANDSHAKE = 0x16;
/** RFC 2817, as CUPS asks for it: first on a connection, and in one piece. */
const UPGRADE = /^OPTIONS \* HTTP\/1\.1\r\n(?:.+\r\n)*?upgrade:.*\bTLS\/.*\r\n(?:.+\r\n)*\r\n$/i;

export const MAX_CONNECTIONS = { all: 256, fromOneAddress: 64 };
export const IDLE_MS = 30_000;
export const GREETING_MS = 10_000;

/** `settings` names what the reader can change. */
export async function listen(
  server: Server,
  host: string,
  port: number,
  settings: string,
): Promise<AddressInfo> {
  await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "EADDRINUSE" ? "another program has that port" : error.message;
    throw new Error(`Cannot listen on ${host}:${port}: ${reason}. Set ${settings}.`);
  });
  const bound = server.address();
  if (!bound || typeof bound === "string") throw new Error(`Cannot listen on ${host}:${port}.`);
  return bound;
}

/** Counts connections until they close. */
export class Connections {
  readonly #open = new Map<Socket, string>();

  constructor(private readonly most = MAX_CONNECTIONS) {}

  /** Closes it instead if it is one too many. */
  add(socket: Socket): boolean {
    const from = networkOf(socket.remoteAddress ?? "");
    const others = [...this.#open.values()].filter((one) => one === from);
    if (this.#open.size >= this.most.all || others.length >= this.most.fromOneAddress) socket.destroy();
    if (socket.destroyed) return false;
    this.#open.set(socket, from);
    socket.once("close", () => this.#open.delete(socket));
    return true;
  }

  close(): void {
    for (const socket of this.#open.keys()) socket.destroy();
  }
}

/** Closes surplus connections. Answers a way to close the others. */
export function limitConnections(server: Server, most = MAX_CONNECTIONS): () => void {
  const connections = new Connections(most);
  server.maxConnections = most.all;
  server.prependListener("connection", (socket: Socket) => void connections.add(socket));
  return () => connections.close();
}

/** Lets an HTTP server take TLS as well, on its one port. A connection's first bytes tell which it speaks. */
export function acceptTls(
  server: HttpServer,
  context: () => Promise<SecureContext>,
  greetingMs = GREETING_MS,
): void {
  const listeners = server.listeners("connection");
  const serve = (socket: Socket): void => listeners.forEach((listener) => listener.call(server, socket));

  async function greet(plain: Socket, first: Buffer): Promise<Socket> {
    const upgrades = first.length < 2048 && UPGRADE.test(first.toString("latin1"));
    if (!upgrades) plain.unshift(first);
    if (!upgrades && first[0] !== TLS_HANDSHAKE) return plain;
    const secureContext = await context();
    if (upgrades) {
      const agreed =
        "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: TLS/1.2, HTTP/1.1\r\n\r\n";
      await new Promise((written) => plain.write(agreed, written));
    }
    if (plain.destroyed) throw new Error("The caller has left");
    const secure = new TLSSocket(plain, { isServer: true, secureContext });
    await once(
      secure.on("error", () => secure.destroy()),
      "secure",
    );
    if (upgrades) secure.write("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n");
    return secure;
  }

  server.removeAllListeners("connection").on("connection", (socket: Socket) => {
    const close = (): void => void socket.destroy();
    const patience = setTimeout(close, greetingMs).unref();
    socket
      .on("error", close)
      .once("end", close)
      .once("close", () => clearTimeout(patience));
    socket.once("data", (first: Buffer) => {
      greet(socket.pause().off("end", close), first).then((greeted) => {
        clearTimeout(patience);
        serve(greeted);
        greeted.resume();
      }, close);
    });
  });
}
