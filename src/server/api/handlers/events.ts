import { z } from "zod";
import { HubError } from "@/server/core/errors";
import type { PrinterEvent } from "@/server/core/events/bus";
import { repeat } from "@/server/core/events/repeat";
import { id } from "@/server/core/schemas";
import { requirePermissions } from "@/server/identity/caller/reach";
import { printerFor, visiblePrinterIds } from "@/server/printing/printers/find";
import { guard } from "../door/guard";
import { identify } from "../door/identify";
import type { Context } from "../http/context";
import { parseQuery } from "../http/query";

const HEARTBEAT_MS = 15_000;
const MAX_STREAMS_PER_CALLER = 100;
/** Messages. A listener that falls this far behind is dropped, and can connect again. */
const MAX_BACKLOG = 1000;

export const eventsQuery = z.strictObject({ printer_id: id.optional() });

const openStreams = new Map<string, number>();

/** The caller is identified anew before anything is sent, so that a change of rights holds at once. */
export async function streamEvents(ctx: Context): Promise<Response> {
  const { hub } = ctx;
  const caller = await guard(ctx);
  if (!caller.permissions.has("jobs:read")) requirePermissions(caller, "printers:read");
  const { printer_id } = parseQuery(ctx.request, eventsQuery);
  const only = printer_id && (await printerFor(hub, caller, printer_id, "view")).id;
  const count = (by: number): number => {
    const open = (openStreams.get(caller.id) ?? 0) + by;
    if (open > 0) openStreams.set(caller.id, open);
    else openStreams.delete(caller.id);
    return open;
  };
  if (count(0) >= MAX_STREAMS_PER_CALLER) {
    const message = `A caller can hold ${MAX_STREAMS_PER_CALLER} event streams. Close one.`;
    throw new HubError("rate_limit_exceeded", message, { retry_after_seconds: 5 });
  }

  let access: string | undefined;
  async function messagesFor(events: PrinterEvent[]): Promise<string> {
    const now = await identify(ctx);
    const visible = await visiblePrinterIds(hub, now);
    const [jobs, printers] = [now.permissions.has("jobs:read"), now.permissions.has("printers:read")];
    if ((!jobs && !printers) || now.organizationId !== caller.organizationId) {
      throw new HubError("insufficient_scope", "The caller may no longer listen.");
    }
    const before = access;
    access = String([...now.permissions, visible]);
    const notice = before && before !== access ? "event: access.changed\ndata: {}\n\n" : "";
    return (
      notice +
      events
        .filter(
          ({ type, printerId }) =>
            (type.startsWith("job.") ? jobs : printers) && (!visible || visible.includes(printerId)),
        )
        .map(
          ({ type, printerId, data }) =>
            `event: ${type}\ndata: ${JSON.stringify({ printer_id: printerId, ...data })}\n\n`,
        )
        .join("")
    );
  }

  let release = (): void => undefined;
  const stream = new ReadableStream<string>({
    start(controller) {
      const pending: PrinterEvent[] = [];
      let sentAt = Date.now();
      let open = true;
      const close = (): void => {
        if (open) controller.close();
        release();
      };
      const sender = repeat(hub.log, HEARTBEAT_MS, async () => {
        const messages = await messagesFor(pending.splice(0)).catch(() => null);
        if (messages === null || (controller.desiredSize ?? 0) < -MAX_BACKLOG) return close();
        if (!open || (!messages && Date.now() - sentAt < HEARTBEAT_MS - 100)) return;
        controller.enqueue(messages || ": keepalive\n\n");
        sentAt = Date.now();
      });
      const unsubscribe = hub.events.subscribe((event) => {
        if (event.type === "hub.stopping") close();
        if (event.type === "access.changed") sender.wake();
        if (
          "printerId" in event &&
          event.organizationId === caller.organizationId &&
          (!only || only === event.printerId)
        ) {
          pending.push(event);
          sender.wake();
        }
      });
      count(+1);
      release = () => {
        if (open) count(-1);
        open = false;
        unsubscribe();
        void sender.stop();
      };
      controller.enqueue("retry: 2000\n: connected\n\n");
    },
    cancel: () => release(),
  });
  return new Response(stream.pipeThrough(new TextEncoderStream()), {
    // no-transform keeps the stream uncompressed, and nginx would buffer it without being told.
    headers: {
      "Content-Type": "text/event-stream",
      "Cache-Control": "no-store, no-transform",
      "X-Accel-Buffering": "no",
    },
  });
}
