import "server-only";
import { once } from "node:events";
import { connect, type TcpNetConnectOpts } from "node:net";
import { NO_BYTES, type Port } from "./port";

export const RAW_PRINT_PORT = 9100;

const CONNECT_MS = 3_000;
/** A page that the system has whole is delivered even if the hub is killed. Half a page leaves a printer busy. */
const PIECE_BYTES = 256 * 1024;

/** Printers say a few status blocks at most. Anything longer is not a printer, and is not kept. */
const MAX_UNREAD_BYTES = 4096;

export interface TcpPort extends Port {
  end(lingerMs: number): Promise<boolean>;
}

export async function openTcp(target: Pick<TcpNetConnectOpts, "host" | "port" | "lookup">): Promise<TcpPort> {
  const socket = connect({ ...target, noDelay: true, keepAlive: true, keepAliveInitialDelay: 5_000 });
  let unread: Uint8Array = NO_BYTES;
  socket.on("data", (bytes) => (unread = Buffer.concat([unread, bytes]).subarray(-MAX_UNREAD_BYTES)));
  socket.on("error", () => undefined);
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (error) {
    socket.destroy();
    throw error;
  }

  return {
    pieceBytes: PIECE_BYTES,
    write: (bytes) =>
      new Promise((resolve, reject) => {
        socket.write(bytes, (error) => (error ? reject(error) : resolve()));
      }),
    async read() {
      const bytes = unread;
      unread = NO_BYTES;
      if (bytes.length === 0 && !socket.readable) throw new Error("The printer closed the connection");
      return bytes;
    },
    async end(lingerMs) {
      if (!socket.writable) return false;
      socket.end();
      const signal = AbortSignal.timeout(Math.min(Math.ceil(lingerMs), 2 ** 31 - 1));
      return once(socket, "close", { signal }).then(
        () => true,
        () => false,
      );
    },
    async close() {
      socket.destroy();
    },
  };
}

/** The same for two spellings of one address. */
export function addressOf({ host, port = RAW_PRINT_PORT }: { host: string; port?: number }): string {
  return `${host.toLowerCase()} ${port}`;
}
