import type { ApiKey } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { inRanges } from "@/server/core/network/address";
import { strings } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import { covers, expand } from "../caller/permissions";
import { isHubAdmin } from "../caller/reach";
import { ownPatternsOf, permissionsOf } from "./admit";
import { ownAmong } from "./scopes";

// Nobody makes or keeps a credential stronger than the one that they hold now. This file says what is stronger.

/** How far a credential reaches. An empty list of printers, addresses or stores is no limit. */
interface Reach {
  /** The hub's permissions, and patterns of the organization's own. */
  permissions: string[];
  printers: string[];
  addresses: string[];
  stores: string[];
}

function limitsOf(key: ApiKey | null): Omit<Reach, "permissions"> {
  return {
    printers: strings.parse(key?.allowedPrinterIds ?? []),
    addresses: strings.parse(key?.allowedIps ?? []),
    stores: strings.parse(key?.allowedStoreIds ?? []),
  };
}

async function reachOf(db: Tables, key: ApiKey): Promise<Reach> {
  return {
    ...limitsOf(key),
    permissions: [...(await permissionsOf(db, key)), ...(await ownPatternsOf(db, key))],
  };
}

async function reachOfCaller(db: Tables, { key, role, permissions }: Caller): Promise<Reach> {
  const own = (role ?? "admin") !== "admin" ? [] : key ? await ownPatternsOf(db, key) : role ? ["*"] : [];
  return { ...limitsOf(key), permissions: [...permissions, ...own] };
}

/** The first thing in which `inner` goes beyond `outer`. */
function excess(inner: Reach, outer: Reach): { field: string; what: string; required?: string } | undefined {
  const required = inner.permissions.find(
    (wanted) => !outer.permissions.some((held) => covers(held, wanted)),
  );
  if (required) return { field: "scopes", what: `the permission ${required}`, required };
  const within = (
    list: Exclude<keyof Reach, "permissions">,
    has = (one: string, all: string[]) => all.includes(one),
  ): boolean =>
    outer[list].length === 0 || (inner[list].length > 0 && inner[list].every((one) => has(one, outer[list])));
  if (!within("printers")) return { field: "allowed_printer_ids", what: "printers" };
  if (!within("addresses", inRanges)) return { field: "allowed_ips", what: "addresses" };
  return within("stores") ? undefined : { field: "allowed_store_ids", what: "stores" };
}

function refuse(beyond: ReturnType<typeof excess>): void {
  if (!beyond) return;
  const { what, ...detail } = beyond;
  throw new HubError("insufficient_scope", `That involves ${what}, which you do not have.`, detail);
}

/** For a role's permissions and patterns. */
export async function requireAllOf(db: Tables, caller: Caller, patterns: string[]): Promise<void> {
  const held = await reachOfCaller(db, caller);
  refuse(excess({ ...held, permissions: [...patterns.flatMap(expand), ...ownAmong(patterns)] }, held));
}

/** A caller may act only on keys that can do no more than it can. */
export async function requireNoMoreRights(db: Tables, caller: Caller, key: ApiKey): Promise<void> {
  // A person's own keys are held to that person's rights on every request, so only the scopes are compared.
  const isOwn = key.ownerId !== null && key.ownerId === caller.userId;
  const reach = await reachOf(db, key);
  const held = isOwn ? caller.key && (await reachOf(db, caller.key)) : await reachOfCaller(db, caller);
  if (!held) return;
  refuse(excess(reach, held));
  if (key.kind === "test" && held.printers.length > 0) refuse({ field: "kind", what: "virtual printers" });
  // Without a list of stores a key has none, unless it has the whole hub.
  if (reach.stores.length > 0 && held.stores.length === 0 && !isHubAdmin(caller))
    refuse({ field: "allowed_store_ids", what: "stores" });
}

/** For letting others act as a key. A personal key would put its owner's name on what they do. */
export async function requireWieldable(db: Tables, caller: Caller, key: ApiKey): Promise<void> {
  await requireNoMoreRights(db, caller, key);
  if (key.ownerId && key.ownerId !== caller.userId)
    throw new HubError("insufficient_scope", "Only its owner can bind a personal key. Choose a service key.");
}

/** Whether an edit lets a key do more, or for longer. */
export async function isWidened(db: Tables, before: ApiKey, after: ApiKey): Promise<boolean> {
  const [was, is] = [await reachOf(db, before), await reachOf(db, after)];
  const lastsLonger = (after.expiresAt ?? Infinity) > (before.expiresAt ?? Infinity);
  return lastsLonger || excess(is, was) !== undefined || (was.stores.length === 0 && is.stores.length > 0);
}
