import type { Change } from "@/server/core/database/change";
import type { Caller } from "../caller/caller";
import type { Permission } from "../caller/permissions";
import type { Identity } from "../identity";
import { heldOn } from "./decide";

/** The tools of the assistant and of MCP, each with the permission of the procedure that it calls. */
const TOOL_NEEDS = {
  list_printers: "printers:read",
  printer_status: "printers:read",
  list_templates: "templates:read",
  preview_label: "labels:preview",
  print_label: "labels:print",
  job_status: "jobs:read",
  cancel_job: "jobs:write",
} as const satisfies Record<string, Permission>;

export type ToolName = keyof typeof TOOL_NEEDS;

export const TOOL_NAMES = Object.keys(TOOL_NEEDS).filter((name): name is ToolName => name in TOOL_NEEDS);

/** Each organization has its own object for each tool. */
export function toolsOf(organizationId: string): { id: string; name: ToolName }[] {
  return TOOL_NAMES.map((name) => ({ id: `${organizationId}/${name}`, name }));
}

/** To begin with everybody has every tool, which gives them nothing that they cannot do without it. */
export function grantTools(hub: Identity, tx: Change, organizationId: string): Promise<void> {
  const crowds = ["viewer", "service"].map((relation) => `organization:${organizationId}#${relation}`);
  const writes = toolsOf(organizationId).flatMap(({ id }) =>
    crowds.map((user) => ({ user, relation: "executor", object: `tool:${id}` })),
  );
  return hub.relations.within(tx).write({ writes });
}

export async function toolsFor(hub: Identity, caller: Caller): Promise<ToolName[]> {
  const inScope = toolsOf(caller.organizationId).filter(({ name }) =>
    caller.permissions.has(TOOL_NEEDS[name]),
  );
  const held = await heldOn(hub, caller, "executor", "tool", inScope);
  return inScope.filter(({ id }) => held.has(id)).map(({ name }) => name);
}
