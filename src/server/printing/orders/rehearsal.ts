import { DEFAULT_ORGANIZATION, systemActor } from "@/server/core/audit/actor";
import type { Caller } from "@/server/identity/caller/caller";
import type { Printing } from "../printing";
import { templateOrder } from "./from-template";
import { printRequest } from "./schemas";
import { submit } from "./submit";

const CALLED_OFF = new Error("It is a rehearsal");

const HUB: Caller = {
  ...systemActor(DEFAULT_ORGANIZATION, "hub"),
  id: "rehearsal",
  sourceIp: "",
  role: null,
  permissions: new Set(["labels:print"]),
  credential: { type: "bypass" },
};

/**
 * Takes a label as far as its job's transaction, and calls that off. So the fonts, the encoders and the queries are
 * loaded before Grocy's first call, which waits only two seconds. It asks no printer, and stores nothing.
 */
export async function rehearse(hub: Printing): Promise<void> {
  const request = printRequest.parse({
    template_id: "grocy",
    data: { name: "Rehearsal", grocycode: "grcy:p:0", due_date: "2030-01-31" },
    on_tape_mismatch: "queue",
  });
  try {
    await submit(hub, HUB, await templateOrder(hub, HUB, request), () => Promise.reject(CALLED_OFF));
  } catch (err) {
    if (err !== CALLED_OFF) hub.log.debug({ err }, "The rehearsal ended early");
  }
}
