import { keyActor, personActor } from "@/server/core/audit/actor";
import type { ApiKey, User } from "@/server/core/database/generated/client";
import { HubError } from "@/server/core/errors";
import { organizationsOf, rightsOf } from "../access/rights";
import type { Caller, Visit } from "../caller/caller";
import type { Identity } from "../identity";
import type { SecretWithKey } from "../key-verifier";
import { admitKey } from "../keys/admit";

export async function personCaller(
  hub: Identity,
  visit: Visit,
  user: User,
  credential: Caller["credential"],
  preferred?: string,
): Promise<Caller> {
  const own = await organizationsOf(hub, user.id);
  const organizationId = own.find((id) => id === preferred) ?? own[0];
  const rights = organizationId && (await rightsOf(hub, user.id, organizationId));
  if (!organizationId || !rights) {
    const isBlocked = await hub.db.memberTerms.findFirst({ where: { userId: user.id, blocked: true } });
    const why = isBlocked
      ? "An admin has blocked your account."
      : "You have no access to this hub. Ask an admin for an invitation.";
    throw new HubError("not_a_member", why);
  }
  return {
    ...personActor(user, organizationId, visit.sourceIp),
    ...visit,
    ...rights,
    id: user.id,
    credential,
  };
}

/** For a key whose secret has been proven. */
export async function keyCaller(
  hub: Identity,
  visit: Visit,
  { key, expiresAt }: Pick<SecretWithKey, "key" | "expiresAt">,
  credential: Caller["credential"],
): Promise<Caller> {
  const rights = await admitKey(hub, key, visit.sourceIp);
  const owner = key.ownerId && (await hub.db.user.findUnique({ where: { id: key.ownerId } }));
  const name = owner ? `${owner.name} (${key.name})` : key.name;
  const username = owner && owner.username !== owner.name ? owner.username : undefined;
  const passing = credential.type === "token" || expiresAt !== null;
  return {
    ...keyActor(key, visit.sourceIp),
    ...visit,
    ...rights,
    id: key.id,
    name,
    username,
    credential,
    passing,
  };
}

/** For a caller whose address a printer's binding lists. Every other check on the key holds. */
export function boundCaller(hub: Identity, visit: Visit, key: ApiKey): Promise<Caller> {
  return keyCaller(hub, visit, { key, expiresAt: null }, { type: "binding" });
}
