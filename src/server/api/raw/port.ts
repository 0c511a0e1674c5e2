import { createServer, type Socket } from "node:net";
import { setImmediate as yieldToOthers } from "node:timers/promises";
import { Mutex } from "async-mutex";
import { keyActor } from "@/server/core/audit/actor";
import type { Printer } from "@/server/core/database/generated/client";
import { HubError, toHubError } from "@/server/core/errors";
import { sourceAddress } from "@/server/core/network/address";
import type { Caller } from "@/server/identity/caller/caller";
import { countCall, permit } from "@/server/identity/limits";
import { bindingOf, isListed, printingCaller } from "@/server/printing/bindings/admit";
import { streamOrder } from "@/server/printing/orders/from-pages";
import { failedJob } from "@/server/printing/orders/refused";
import type { Order } from "@/server/printing/orders/schemas";
import { submit } from "@/server/printing/orders/submit";
import type { Printing } from "@/server/printing/printing";
import { Connections, IDLE_MS, limitConnections, listen } from "../sockets/listen";
import { receiving } from "../sockets/receive";

const TITLE = "Raw port";
const LONGEST_MS = 5 * 60_000;
/** A client sends its copies faster than they are let in, and never learns of a closed connection. So these may wait. */
const MAX_WAITING = { all: 2000, fromOneAddress: 1000 };

/** A client that stays connected has said all once it is idle. One that is cut off has not. */
async function* sentOn(socket: Socket, idleMs: number): AsyncGenerator<Buffer> {
  let isIdle = false;
  const cutOff = setTimeout(() => socket.destroy(), LONGEST_MS).unref();
  socket.setTimeout(idleMs, () => {
    isIdle = true;
    socket.destroy();
  });
  try {
    yield* socket;
  } catch {
    if (!isIdle) throw new HubError("validation_error", "The connection broke before the job was complete.");
  } finally {
    clearTimeout(cutOff);
  }
}

/** A refusal here has no caller whose jobs could list it, so it goes to the audit log alone. */
async function admit(
  hub: Printing,
  printerId: string,
  sourceIp: string,
): Promise<{ caller: Caller; printer: Printer } | null> {
  const bound = await bindingOf(hub, printerId, "raw");
  if (!bound) return null;
  const { key, printer } = bound;
  try {
    if (!isListed(bound, sourceIp)) throw new HubError("ip_not_allowed", "The address is not listed.");
    return { printer, caller: await printingCaller(hub, { sourceIp, userAgent: TITLE }, key, printer) };
  } catch (thrown) {
    const error = toHubError(thrown);
    if (error.status >= 500) throw thrown;
    hub.refusals.note(error, { actor: keyActor(key, sourceIp), sourceIp });
    return null;
  }
}

/** The port never answers: a client that closes with bytes unread resets the connection, and loses the rest of its job. */
export async function openRawPort(
  hub: Printing,
  printerId: string,
  port: number,
  idleMs = IDLE_MS,
): Promise<{ close(): Promise<void> }> {
  // A client opens a connection for each label, and they print in the order they were sent.
  const [admitting, printing] = [new Mutex(), new Mutex()];
  const [taking, reading] = [new Set<Promise<void>>(), new Connections()];

  async function serve(socket: Socket): Promise<void> {
    const sourceIp = sourceAddress(socket.remoteAddress ?? "", null, []);
    const first = await admitting.runExclusive(async () => {
      // SQLite answers without a turn of the event loop, which the connections before this one need to end.
      await yieldToOthers();
      return admit(hub, printerId, sourceIp);
    });
    if (!first) return;
    // One that has broken already goes on, to be listed as failed.
    if (!socket.destroyed && !reading.add(socket)) return;
    let order: Order | undefined;
    async function print(stream: Buffer): Promise<void> {
      // The key or the binding may have ended while the job came in.
      const now = stream.length > 0 && (await admit(hub, printerId, sourceIp));
      if (!now) return;
      await countCall(hub, now.caller);
      order = await streamOrder(now.printer, stream, TITLE);
      if (!order) return;
      await permit(hub, now.caller, ["labels:print"]);
      await submit(hub, now.caller, order);
    }
    try {
      await receiving(sentOn(socket, idleMs), (stream) => printing.runExclusive(() => print(stream)));
    } catch (thrown) {
      // The client reports success whatever happens, so a refusal is kept where its owner will look.
      const error = toHubError(thrown);
      if (error.status >= 500) hub.log.error({ err: thrown, port }, error.message);
      hub.refusals.note(error, { actor: first.caller, sourceIp });
      await failedJob(hub, first.caller, error, async () => ({ title: TITLE, printer: printerId, order }));
    }
  }

  const server = createServer((socket) => {
    if (socket.on("error", () => undefined).destroyed) return;
    const served = serve(socket).catch((err: unknown) =>
      hub.log.error({ err, port }, "A job from a raw port is lost"),
    );
    taking.add(served);
    void served.then(() => (socket.destroy(), taking.delete(served)));
  });
  const closeConnections = limitConnections(server, MAX_WAITING);
  await listen(server, hub.settings.HOST, port, "another port on the printer's page");
  return {
    async close() {
      server.close();
      closeConnections();
      await Promise.all(taking);
    },
  };
}
