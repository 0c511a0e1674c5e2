import { z } from "zod";
import { change } from "@/server/core/database/change";
import type { User } from "@/server/core/database/generated/client";
import { newId } from "@/server/core/database/ids";
import { HubError, invalid, isHubError, parseInput } from "@/server/core/errors";
import { name } from "@/server/core/schemas";
import type { Visit } from "../caller/caller";
import type { Identity } from "../identity";
import { openInvitation, redeem } from "./invitations";
import { accountNamed, checkPassword, hashPassword, newPassword, password, username } from "./passwords";

export const invitationToken = z.strictObject({ token: z.string().trim().max(200) });

export const acceptance = invitationToken.extend({
  username: username.optional().describe("A new account, or an existing one. Left out: who is signed in."),
  password: password.optional(),
  name: name.optional(),
});

const taken = (): HubError =>
  new HubError("already_exists", "That username is taken. If it is yours, give its password.", {
    field: "username",
  });

/** Answers with the id of the organization that the person is now in. */
export async function joinAs(hub: Identity, visit: Visit, token: string, user: User): Promise<string> {
  await openInvitation(hub, token);
  return change(hub, (tx) => redeem(hub, visit, tx, token, user));
}

/** Makes the account, unless this is the password of one that has the name. */
export async function joinWithPassword(
  hub: Identity,
  visit: Visit,
  { token, username, password, name }: z.infer<typeof acceptance> & { username: string },
): Promise<{ user: User; organizationId: string }> {
  await openInvitation(hub, token);
  if (password === undefined) throw invalid("password", "is required");

  const existing =
    (await accountNamed(hub.db, username)) &&
    (await checkPassword(hub, visit, username, password).catch((error: unknown) => {
      throw isHubError(error) && error.code === "invalid_credentials" ? taken() : error;
    }));
  if (!existing) parseInput(z.object({ password: newPassword }), { password });
  const passwordHash = existing?.passwordHash ?? (await hashPassword(hub, password));
  return change(hub, async (tx) => {
    if (!existing && (await accountNamed(tx.db, username))) throw taken();
    const data = {
      method: "password",
      subject: username,
      username,
      name: name ?? username,
      passwordHash,
    } as const;
    const user = existing ?? (await tx.db.user.create({ data: { ...data, id: newId() } }));
    return { user, organizationId: await redeem(hub, visit, tx, token, user) };
  });
}
