import { z } from "zod";
import { guard } from "@/server/api/door/guard";
import { preferOrganization, requirePerson, signInAs } from "../sign-in/callers";
import { change } from "@/server/core/database/change";
import { newId } from "@/server/core/database/ids";
import { HubError, invalid, isHubError, parseInput } from "@/server/core/errors";
import type { Context } from "@/server/api/http/context";
import { name } from "@/server/core/schemas";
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

export async function join(
  ctx: Context,
  { token, username, password, name }: z.infer<typeof acceptance>,
): Promise<void> {
  const { hub } = ctx;
  await openInvitation(hub, token);
  if (username === undefined) {
    const user = await requirePerson(hub, await guard(ctx));
    return preferOrganization(ctx, await change(hub, (tx) => redeem(ctx, tx, token, user)));
  }
  if (password === undefined) throw invalid("password", "is required");

  const existing =
    (await accountNamed(hub.db, username)) &&
    (await checkPassword(ctx, username, password).catch((error: unknown) => {
      throw isHubError(error) && error.code === "invalid_credentials" ? taken() : error;
    }));
  if (!existing) parseInput(z.object({ password: newPassword }), { password });
  const passwordHash = existing?.passwordHash ?? (await hashPassword(hub, password));
  const [user, organizationId] = await change(hub, async (tx) => {
    if (!existing && (await accountNamed(tx.db, username))) throw taken();
    const data = {
      method: "password",
      subject: username,
      username,
      name: name ?? username,
      passwordHash,
    } as const;
    const user = existing ?? (await tx.db.user.create({ data: { ...data, id: newId() } }));
    return [user, await redeem(ctx, tx, token, user)] as const;
  });
  await signInAs(ctx, user, organizationId);
}
