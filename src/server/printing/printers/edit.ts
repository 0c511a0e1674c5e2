import { isDeepStrictEqual } from "node:util";
import type { z } from "zod";
import type { Connection } from "@/printer/driver";
import { findMedium, findModel, modelAt, modelFor, usualMedium } from "@/printer/families";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import { change, type Change } from "@/server/core/database/change";
import type { Printer } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError, invalid } from "@/server/core/errors";
import { isForbiddenTarget } from "@/server/core/network/target";
import { holds } from "@/server/identity/access/decide";
import { adopt } from "@/server/identity/access/grants";
import type { Caller } from "@/server/identity/caller/caller";
import { requireWholeOrganization } from "@/server/identity/caller/reach";
import type { Printing } from "../printing";
import { printerFor } from "./find";
import { connectionOf, type newPrinter, type printerChanges } from "./schemas";
import { changedSettings } from "./settings";
import { announceChange, learntOf } from "./status";
import { withoutSecrets } from "./view";
import { VIRTUAL_DEFAULTS } from "./virtual";

interface Setup {
  model: string | null;
  media: string | null;
  connection: Connection;
}

/** A virtual printer needs a model and a roll, and gets the usual ones. One that cannot report them has to be told. */
function checked({ model, media, connection }: Setup): Setup {
  if (connection.type === "virtual") {
    model ??= VIRTUAL_DEFAULTS.model;
    media ??= usualMedium(model)?.id ?? null;
  }
  const { usesSnmp = true, tellsRoll = true } = findModel(model) ?? {};
  if (!tellsRoll && !media) throw invalid("media", `is required, because ${model} cannot report its roll`);
  if (connection.type === "tcp" && connection.snmp === false && usesSnmp && !(model && media)) {
    throw invalid(
      model ? "media" : "model",
      "is required, because without SNMP the printer cannot report it",
    );
  }
  if (connection.type === "tcp" && isForbiddenTarget(connection.host)) {
    throw invalid("connection.host", "must not be a link-local or multicast address");
  }
  if (media && !(model ? findMedium(model, media) : modelFor(media))) {
    throw invalid("media", `is not a roll that ${model ?? "any model"} takes. /api/models lists them`);
  }
  // Only SNMP can find out what a network printer is, and a make without it would never be sent a label.
  if (!model && connection.type === "tcp" && modelFor(media)?.usesSnmp === false)
    throw invalid("model", `is required, because a printer for ${media} is not detected on the network`);
  return { model, media, connection };
}

/** What is plugged into the hub is the hub's, so another organization gets it only from one of the hub's admins. */
export async function requireReach(
  hub: Printing,
  caller: Caller,
  { type }: Pick<Connection, "type">,
): Promise<void> {
  if (type === "tcp" || type === "virtual" || caller.organizationId === DEFAULT_ORGANIZATION) return;
  if (caller.userId && (await holds(hub, caller, "admin", "organization", DEFAULT_ORGANIZATION))) return;
  throw new HubError(
    "insufficient_scope",
    "Only an admin of the hub itself can add what is plugged into it.",
  );
}

async function makeRoom(
  tx: Change,
  { organizationId }: Caller,
  id: string,
  { slug, is_default }: { slug?: string; is_default?: boolean },
): Promise<void> {
  if (slug && (await tx.db.printer.findFirst({ where: { organizationId, slug, NOT: { id } } }))) {
    throw new HubError("already_exists", `Another printer has the slug ${slug}. Choose a different one.`, {
      field: "slug",
    });
  }
  if (is_default) await tx.db.printer.updateMany({ where: { organizationId }, data: { isDefault: false } });
}

/** Answers once the printer has been asked for its status. */
export async function addPrinter(
  hub: Printing,
  caller: Caller,
  input: z.infer<typeof newPrinter>,
): Promise<Printer> {
  requireWholeOrganization(caller, "add printers");
  const { slug, name, media = null, connection, is_default: isDefault } = input;
  await requireReach(hub, caller, connection);
  const setup = checked({ model: input.model ?? (await modelAt(connection, hub.wiring)), media, connection });
  const settings = changedSettings({ settings: null, model: null }, setup.model, input.settings);
  const id = newId();
  await change(hub, async (tx) => {
    await makeRoom(tx, caller, id, input);
    const printer = await tx.db.printer.create({
      data: { ...setup, id, organizationId: caller.organizationId, slug, name, isDefault, settings },
    });
    await audit(tx, caller, "printer.created", printer, { slug, connection: withoutSecrets(connection) });
    await adopt(hub, tx, caller, "printer", id);
    announceChange(tx, printer);
  });
  return hub.queue.refresh(id);
}

/** The community is never shown, so an edit that leaves it out keeps it. It is not sent to a new host unasked. */
function keepingCommunity(before: Connection, after: Connection): Connection {
  if (before.type !== "tcp" || after.type !== "tcp" || before.host !== after.host) return after;
  const community = before.snmp ? before.snmp.community : undefined;
  return after.snmp === false || !community ? after : { ...after, snmp: { community, ...after.snmp } };
}

export async function updatePrinter(
  hub: Printing,
  caller: Caller,
  { id: named, ...input }: z.infer<typeof printerChanges>,
): Promise<Printer> {
  const before = await printerFor(hub, caller, named, "manage");
  const { id } = before;
  const was = { model: before.model, media: before.media, connection: connectionOf(before) };
  const { slug, name, model = was.model, is_default: isDefault } = input;
  const { media = model === was.model || findMedium(model, was.media) ? was.media : null } = input;
  const setup = checked({
    model,
    media,
    connection: keepingCommunity(was.connection, input.connection ?? was.connection),
  });
  const settings =
    input.settings || setup.model !== was.model
      ? changedSettings(before, setup.model, input.settings)
      : undefined;
  const isMoved = !isDeepStrictEqual(setup.connection, was.connection);
  const isAnother = isMoved || findModel(setup.model)?.make !== findModel(was.model ?? setup.model)?.make;
  const learnt = isAnother ? undefined : learntOf(before);
  if (isMoved) {
    requireWholeOrganization(caller, "change a connection");
    await requireReach(hub, caller, setup.connection);
  }
  if (isDefault && !before.isDefault) requireWholeOrganization(caller, "choose the default printer");
  const reconnect = isDeepStrictEqual(setup, was)
    ? null
    : { ...setup, revision: { increment: 1 }, status: learnt ? { learnt: { ...learnt } } : {} };

  const after = await change(hub, async (tx) => {
    await makeRoom(tx, caller, id, input);
    const printer = await tx.db.printer.update({
      where: { id },
      data: { ...reconnect, slug, name, isDefault, settings, updatedAt: new Date() },
    });
    await audit(tx, caller, "printer.updated", printer, {
      ...input,
      connection: input.connection && withoutSecrets(input.connection),
    });
    announceChange(tx, printer);
    return printer;
  });
  return reconnect ? hub.queue.refresh(id) : after;
}
