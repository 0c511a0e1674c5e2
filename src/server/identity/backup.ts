import type { FileHandle } from "node:fs/promises";
import { audit } from "@/server/core/audit/record";
import { openBackup } from "@/server/core/backup/backup";
import { change } from "@/server/core/database/change";
import { HubError } from "@/server/core/errors";
import type { Caller } from "./caller/caller";
import { requireHubAdmin, requireLasting } from "./caller/reach";
import type { Identity } from "./identity";

/** Why the hub cannot make a backup of itself, or null if it can. */
export function backupHindrance(hub: Identity, caller: Caller): string | null {
  // It holds every organization, and the key that signs tokens.
  requireHubAdmin(caller);
  requireLasting(caller, "download a backup");
  return hub.dialect === "sqlite" ? null : "This hub is in PostgreSQL. Back that database up with pg_dump.";
}

/** The caller closes the file. */
export async function takeBackup(hub: Identity, caller: Caller): Promise<FileHandle> {
  const hindrance = backupHindrance(hub, caller);
  if (hindrance) throw new HubError("invalid_state", hindrance);
  const file = await openBackup(hub.settings.DATA_DIR);
  try {
    const { size } = await file.stat();
    await change(hub, (tx) => audit(tx, caller, "backup.downloaded", null, { size_bytes: size }));
    return file;
  } catch (error) {
    await file.close();
    throw error;
  }
}
