import { existsSync } from "node:fs";
import { type Actor, systemActor } from "@/server/core/audit/actor";
import { databaseFile, refuseIfMoved } from "@/server/core/database/folder";
import { createLog } from "@/server/core/log";
import { readSettings } from "@/server/core/settings/settings";
import type { Identity } from "@/server/identity/identity";
import { openIdentity } from "@/server/start";
import { tuneV8 } from "./memory";

/** Works on the hub's data directly. Whoever can do that owns the hub already, so no key is asked for. */
export async function atTheShell(
  organization: string,
  work: (hub: Identity, actor: Actor) => Promise<void>,
): Promise<void> {
  const settings = readSettings(process.env);
  if (!settings.DATABASE_URL && !existsSync(databaseFile(settings.DATA_DIR))) {
    refuseIfMoved(settings.DATA_DIR);
    console.error(
      `There was no hub in ${settings.DATA_DIR}, so this starts a new one. PRINTER_HUB_DATA_DIR names another folder.`,
    );
  }
  tuneV8();
  const hub = await openIdentity(settings, createLog(settings.LOG_LEVEL));
  try {
    if (!(await hub.db.organization.findUnique({ where: { id: organization } }))) {
      throw new Error(`There is no organization ${organization}.`);
    }
    await work(hub, systemActor(organization, "shell"));
  } finally {
    await hub.db.$disconnect();
  }
}
