import "server-only";
import { once } from "node:events";
import { connect, type TcpNetConnectOpts } from "node:net";
import { NO_BYTES, type Port } from "./port";

export const RAW_PRINT_PORT = 9100;

/** Printers say a few status blocks at most. Anything longer is not a printer, and is not kept. */
const MAX_UNREAD_BYTES = 4096;

export interface TcpPort extends Port {
  /** Ends our side and waits up to `lingerMs` for the printer's. False if the connection broke instead. */
  end(lingerMs: number): Promise<boolean>;
}

export async function openTcp(
  target: Pick<TcpNetConnectOpts, "host" | "port" | "lookup">,
  timeoutMs: number,
): Promise<TcpPort> {
  const socket = connect({ ...target, noDelay: true, keepAlive: true, keepAliveInitialDelay: 5_000 });
  let unread: Uint8Array = NO_BYTES;
  let broken = false;
  socket.on("data", (bytes) => (unread = Buffer.concat([unread, bytes]).subarray(-MAX_UNREAD_BYTES)));
  socket.on("error", () => (broken = true));
  try {
    await once(socket, "connect", { signal: AbortSignal.timeout(timeoutMs) });
  } catch (error) {
    socket.destroy();
    throw error;
  }

  return {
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
      await once(socket, "close", { signal: AbortSignal.timeout(lingerMs) }).catch(() => undefined);
      return !broken;
    },
    async close() {
      socket.destroy();
    },
  };
}
