import { createSocket } from "node:dgram";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import Bonjour from "bonjour-service";
import { HubError } from "@/server/core/errors";
import type { Heard } from "./offers";

const MDNS_PORT = 5353;
/** RFC 6762 wants a second between two questions, and lets an answer wait for half of one. */
const ROUND_MS = 1_000;

/** The library ends the process if it cannot have the port. */
async function requirePort(): Promise<void> {
  const trial = createSocket({ type: "udp4", reuseAddr: true });
  try {
    await once(trial.bind(MDNS_PORT), "listening");
  } catch {
    const message = `Another program keeps UDP port ${MDNS_PORT} to itself, so the hub cannot look. Type the printer's address.`;
    throw new HubError("in_use", message);
  } finally {
    trial.close();
  }
}

async function askOn(address: string): Promise<Heard[]> {
  const where = { port: MDNS_PORT, bind: "0.0.0.0", interface: address };
  const bonjour = new Bonjour(where);
  try {
    // Only the port that the hub prints to. Hubs and shared CUPS queues announce IPP under their printers' models.
    const browser = bonjour.find({ type: "pdl-datastream" });
    await sleep(ROUND_MS);
    browser.update();
    await sleep(ROUND_MS);
    return browser.services;
  } finally {
    bonjour.destroy();
  }
}

async function ask(): Promise<Heard[]> {
  await requirePort();
  const own = Object.values(networkInterfaces()).flatMap(
    (all) => all?.find(({ family, internal }) => family === "IPv4" && !internal) ?? [],
  );
  return (await Promise.all(own.map(({ address }) => askOn(address)))).flat();
}

let asking: Promise<Heard[]> | undefined;

/** Asks twice on each network of the machine, and keeps nothing open. Callers at the same time share the question. */
export function browse(): Promise<Heard[]> {
  return (asking ??= ask().finally(() => (asking = undefined)));
}
