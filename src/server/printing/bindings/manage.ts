import { once } from "node:events";
import { createServer } from "node:net";
import { z } from "zod";
import { streamReaderOf } from "@/printer/families";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change } from "@/server/core/database/change";
import type { Printer } from "@/server/core/database/generated/client";
import { Door } from "@/server/core/database/generated/enums";
import { HubError, invalid } from "@/server/core/errors";
import { addressRange } from "@/server/core/network/address";
import { byId, id, strings } from "@/server/core/schemas";
import { holds } from "@/server/identity/access/decide";
import type { Caller } from "@/server/identity/caller/caller";
import { requireLasting } from "@/server/identity/caller/reach";
import { keyFor } from "@/server/identity/keys/read";
import { requireWieldable } from "@/server/identity/keys/rights";
import { printerFor } from "../printers/find";
import { announceChange } from "../printers/status";
import type { Printing } from "../printing";
import { problemWith } from "./admit";

const door = z.enum(Door).describe("`ipp` for print dialogs, `raw` for programs that encode their own jobs.");
const addresses = z.array(addressRange).min(1, "must list at least one").max(100);

export const whichBinding = byId.extend({ door });

export const newBinding = whichBinding.extend({
  api_key_id: id,
  addresses: addresses.describe(
    "Callers from these addresses or ranges print as the key, without a credential.",
  ),
  port: z.int().min(1024).max(65535).optional().describe("Required for `raw`."),
});

export const binding = z.object({
  door,
  api_key_id: z.string(),
  api_key_name: z.string(),
  addresses: strings,
  port: z.int().nullable(),
  problem: z.string().nullable().describe("Why nobody can print through it at the moment."),
});

export async function bindingsOf(hub: Printing, printer: Printer): Promise<z.infer<typeof binding>[]> {
  const rows = await hub.db.binding.findMany({
    where: { printerId: printer.id },
    include: { key: true },
    orderBy: { door: "asc" },
  });
  const open = rows.some(({ port }) => port) ? await hub.listeners?.rawPorts() : [];
  return Promise.all(
    rows.map(async ({ door, key, addresses, port }) => ({
      ...{ door, port, api_key_id: key.id, api_key_name: key.name },
      addresses: strings.parse(addresses),
      problem:
        (await problemWith(hub, key, printer)) ??
        (port && !open?.includes(port) ? `The hub cannot listen on port ${port}. Choose another.` : null),
    })),
  );
}

/** Ports are the machine's, so another organization gets one only from one of the hub's admins. */
export async function mayOpenPorts(hub: Printing, caller: Caller): Promise<boolean> {
  if (caller.organizationId === DEFAULT_ORGANIZATION) return true;
  return caller.userId !== null && holds(hub, caller, "admin", "organization", DEFAULT_ORGANIZATION);
}

const portTaken = (port: number): HubError =>
  new HubError("in_use", `Port ${port} is taken. Choose another.`, { field: "port" });

async function requirePort(hub: Printing, caller: Caller, printer: Printer, port?: number): Promise<void> {
  if (!port) throw invalid("port", "is required");
  if (!streamReaderOf(printer.model))
    throw invalid("door", `the hub cannot read jobs that are encoded for ${printer.model}`);
  if (await hub.db.binding.findFirst({ where: { printerId: printer.id, port } })) return;
  if (!(await mayOpenPorts(hub, caller)))
    throw new HubError("insufficient_scope", "Only an admin of the hub itself can open a port on it.");
  const trial = createServer((socket) => socket.destroy()).listen(port, hub.settings.HOST);
  await once(trial, "listening").catch(() => Promise.reject(portTaken(port)));
  await once(trial.close(), "close");
}

/** Listed callers come to hold the key without its secret, so this asks for all that handing out the secret would. */
export async function bind(
  hub: Printing,
  caller: Caller,
  input: z.infer<typeof newBinding>,
): Promise<Printer> {
  const { door, addresses, port = null } = input;
  requireLasting(caller, "bind a key");
  const printer = await printerFor(hub, caller, input.id, "manage");
  const key = await keyFor(hub.db, caller, input.api_key_id);
  await requireWieldable(hub.db, caller, key);
  const problem = await problemWith(hub, key, printer);
  if (problem) throw invalid("api_key_id", `cannot print there. ${problem}`);
  if (door === "raw") await requirePort(hub, caller, printer, input.port);
  else if (port) throw invalid("port", "is only for `raw`");

  await change(hub, async (tx) => {
    await requireWieldable(tx.db, caller, await keyFor(tx.db, caller, key.id));
    const which = { printerId: printer.id, door };
    if (!(await tx.db.printer.findFirst({ where: { id: printer.id, removedAt: null } })))
      throw new HubError("printer_not_found", `${printer.name} has been removed.`);
    if (port && (await tx.db.binding.findFirst({ where: { port, NOT: which } }))) throw portTaken(port);
    const update = { keyId: key.id, addresses, port };
    await tx.db.binding.upsert({ where: { printerId_door: which }, create: { ...which, ...update }, update });
    await audit(tx, caller, "printer.bound", printer, {
      door,
      key_id: key.id,
      key_name: key.name,
      addresses,
      port,
    });
    announceChange(tx, printer);
  });
  return printer;
}

export async function unbind(
  hub: Printing,
  caller: Caller,
  { id, door }: z.infer<typeof whichBinding>,
): Promise<void> {
  const printer = await printerFor(hub, caller, id, "manage");
  await change(hub, async (tx) => {
    const { count } = await tx.db.binding.deleteMany({ where: { printerId: printer.id, door } });
    if (count === 0) return;
    await audit(tx, caller, "printer.unbound", printer, { door });
    announceChange(tx, printer);
  });
  await hub.listeners?.rawPorts();
}
