import type { z } from "zod";
import { HubError } from "@/server/core/errors";
import { toolsOf } from "@/server/identity/access/tools";
import type { Caller } from "@/server/identity/caller/caller";
import { requireWholeOrganization } from "@/server/identity/caller/reach";
import type { Identity } from "@/server/identity/identity";
import type { Owned, shared } from "@/server/identity/sharing/sharing";
import { printerFor } from "./printers/find";
import { templateFor } from "./templates/read";

/** Finds what is to be shared by any of its names. Throws unless the caller owns it. */
export async function ownedBy(
  hub: Identity,
  caller: Caller,
  { type, id }: z.infer<typeof shared>,
): Promise<Owned> {
  if (type === "tool") {
    requireWholeOrganization(caller, "grant tools");
    const tool = toolsOf(caller.organizationId).find(({ name }) => name === id);
    if (!tool) throw new HubError("not_found", "There is no such tool.");
    return { type, object: `tool:${tool.id}` };
  }
  const row = await (type === "printer"
    ? printerFor(hub, caller, id, "manage")
    : templateFor(hub, caller, id, "own"));
  return { type, object: `${type}:${row.id}` };
}
