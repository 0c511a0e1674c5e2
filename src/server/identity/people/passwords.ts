import { Semaphore } from "async-mutex";
import { z } from "zod";
import type { User } from "@/server/core/database/generated/client";
import type { Tables } from "@/server/core/database/open";
import { HubError } from "@/server/core/errors";
import { costOf, hashSecret, verifySecret } from "@/server/core/hashing";
import { networkOf } from "@/server/core/network/address";
import { organizationsOf } from "../access/rights";
import type { Visit } from "../caller/caller";
import type { Identity } from "../identity";

export const username = z
  .string()
  .trim()
  .toLowerCase()
  .normalize("NFKC")
  .max(100)
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]*$/u, "must be letters, digits and . _ @ + -, without spaces");

/** The same password typed on another keyboard can arrive in another Unicode form. */
export const password = z.string().max(500).normalize("NFKC");
export const newPassword = password.min(8, "must have at least 8 characters");

/** Guessing has to come from many addresses before it can lock the account's owner out. */
const ATTEMPTS = {
  address: { count: 30, seconds: 60 },
  pair: { count: 10, seconds: 600 },
  account: { count: 300, seconds: 3600 },
};

/** Leaves threads for API keys and files, however many people are guessing. */
const threads = new Semaphore(2);

export function hashPassword(hub: Identity, text: string): Promise<string> {
  return threads.runExclusive(() => hashSecret(text, hub.settings.BCRYPT_COST));
}

export function accountNamed(db: Tables, username: string): Promise<User | null> {
  return db.user.findUnique({ where: { method_subject: { method: "password", subject: username } } });
}

/** An unknown name takes as long as a wrong password, and gets the same answer. */
export async function checkPassword(
  hub: Identity,
  { sourceIp }: Visit,
  name: string,
  text: string,
): Promise<User> {
  const network = networkOf(sourceIp);
  const who = { address: network, pair: `${network} ${name}`, account: name };
  for (const kind of ["address", "pair", "account"] as const) {
    const { allowed, resetSeconds } = await hub.limiter.take(`sign_in_${kind}`, who[kind], ATTEMPTS[kind]);
    if (allowed) continue;
    const message = `There have been too many attempts to sign in. Try again in ${resetSeconds} s.`;
    throw new HubError("rate_limit_exceeded", message, {
      limit: "sign_in",
      retry_after_seconds: resetSeconds,
    });
  }

  const user = await accountNamed(hub.db, name);
  const hash = user?.passwordHash;
  const [isRight, organizations] = await Promise.all([
    hash ? threads.runExclusive(() => verifySecret(text, hash)) : hashPassword(hub, text).then(() => false),
    user ? organizationsOf(hub, user.id) : [],
  ]);
  if (!user || !hash || !isRight) {
    hub.refusals.noteSignIn(user, organizations, sourceIp);
    throw new HubError("invalid_credentials", "The username or the password is wrong.");
  }
  if (costOf(hash) === hub.settings.BCRYPT_COST) return user;
  const passwordHash = await hashPassword(hub, text);
  await hub.db.user.updateMany({ where: { id: user.id, passwordHash: hash }, data: { passwordHash } });
  return { ...user, passwordHash };
}
