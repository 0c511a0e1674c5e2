import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import type { Emulator, Listener } from "./emulator";

/** The raw print port. Like a real one it serves one connection at a time, and closes once it has read everything. */
export async function listenOnTcp(emulator: Emulator, host: string, port: number): Promise<Listener> {
  const sockets = new Set<Socket>();
  let turn = Promise.resolve();
  let served: Socket | undefined;
  let isClosed = false;

  async function serve(socket: Socket): Promise<void> {
    served = socket;
    try {
      for await (const bytes of socket.iterator({ destroyOnReturn: false }))
        await emulator.receive(bytes, "network");
      socket.end();
    } catch {
      socket.destroy();
    }
    emulator.hangUp();
  }

  const server = createServer({ allowHalfOpen: true, pauseOnConnect: true, noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
    turn = turn.then(() => serve(socket));
  });
  const dropAll = (): void => sockets.forEach((socket) => socket.resetAndDestroy());
  const listen = async (on: number): Promise<number> => {
    await once(server.listen(on, host), "listening");
    const address = server.address();
    return typeof address === "object" && address ? address.port : on;
  };

  const bound = await listen(port);
  // A printer that gives its status by SNMP never says a word here.
  if (!emulator.model.usesSnmp) emulator.on("status", (bytes) => served?.writable && served.write(bytes));
  emulator.on("power", (on) => {
    dropAll();
    if (!on) server.close();
    else if (!server.listening && !isClosed) void listen(bound);
  });
  return {
    port: bound,
    async close() {
      isClosed = true;
      dropAll();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
