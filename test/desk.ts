import { expect } from "vitest";
import { guard } from "@/server/api/door/guard";
import { createContext, PEER_HEADER } from "@/server/api/http/context";
import { submit } from "@/server/printing/orders/submit";
import { templateOrder } from "@/server/printing/orders/from-template";
import { printRequest } from "@/server/printing/orders/schemas";
import { scan } from "./bitmaps";
import { testHub } from "./hub";
import { rig } from "./rig";

/** A hub whose default printer, `desk`, is a rig. */
export async function desk(transport, { env = {}, model = "QL-820NWB", medium = "62", ...options } = {}) {
  const printer = rig(transport, { model, medium, ...options });
  const running = await testHub({ env });
  const { hub, admin, adminKey } = running;
  const told = (transport === "tcp" || !printer.emulator.model.tellsRoll) && { model, media: medium };
  const { id } = await running.addPrinter("desk", {
    connection: printer.connection,
    is_default: true,
    ...told,
  });
  const request = (text, more) => ({ template_id: "qr_only", data: { qr_payload: text }, ...more });

  return {
    ...running,
    ...printer,
    printerId: id,
    /** Sends one QR code, and answers with the job's id. */
    code: async (text, more) => (await admin.ok("POST", "/api/print", request(text, more))).job_id,
    /** One job with a different QR code on each label, as a table makes it. */
    async batch(texts) {
      const headers = { "x-label-hub-key": adminKey, [PEER_HEADER]: "127.0.0.1" };
      const anyone = createContext(hub, new Request("http://hub.test", { headers }));
      const caller = await guard(anyone, "labels:print");
      const order = await templateOrder(hub, caller, printRequest.parse(request("")));
      order.content.document.rows = texts.map((text) => ({ qr_payload: text }));
      return (await submit(hub, caller, order)).job_id;
    },
    /** What a scanner reads from the labels that came out, in order. */
    out: async () => (await Promise.all(printer.pictures().map(scan))).flat(),
    refresh: () => admin.ok("GET", "/api/printers/desk/status?refresh=true"),
    /** Keeps the nth label in the printer, as a cooling pause does. */
    hold(nth) {
      let held = false;
      printer.during(nth, () => {
        printer.emulator.setCooling(true);
        held = true;
      });
      return {
        reached: () => expect.poll(() => held).toBe(true),
        release: () => printer.emulator.setCooling(false),
      };
    },
  };
}
