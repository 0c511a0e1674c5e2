import { z } from "zod";
import { keyActor } from "@/server/core/audit/actor";
import { isHubError } from "@/server/core/errors";
import { KEY_FORMAT } from "@/server/core/key-format";
import { oneAddress } from "@/server/core/network/address";
import { strings } from "@/server/core/schemas";
import type { Caller } from "../caller/caller";
import type { Identity } from "../identity";
import { admitKey, everyPermissionOf } from "../keys/admit";
import { apiKey, toApiKey } from "../keys/schemas";
import { countCall, permit } from "../limits";

const shown = apiKey.pick({
  name: true,
  kind: true,
  user_id: true,
  scopes: true,
  allowed_printer_ids: true,
  allowed_ips: true,
  rate_limit_per_minute: true,
  metadata: true,
  expires_at: true,
});

export const verification = z.strictObject({
  key: z.string().trim().max(500),
  ip: oneAddress.optional().describe("The address the key came from."),
  cost: z.int().min(0).max(1_000_000).optional().describe("Spent from the key's request limit. Left out: 0."),
  permissions: z.array(z.string().max(64)).max(100).optional().describe("The key must hold all of these."),
});

export const verdict = shown.partial().extend({
  valid: z.boolean(),
  code: z.string().describe("`valid`, or the error code that a request with this key would get."),
  key_id: z.string().optional(),
  permissions: strings.optional(),
  missing: strings.optional().describe("With `insufficient_scope`."),
  retry_after_seconds: z.int().optional().describe("With `rate_limit_exceeded`."),
});

/** For a gateway. A key of another organization is as unknown as a wrong one. */
export async function verdictOn(
  hub: Identity,
  caller: Caller,
  { key: plaintext, ip, cost = 0, permissions: needed = [] }: z.infer<typeof verification>,
): Promise<z.infer<typeof verdict>> {
  if (!KEY_FORMAT.test(plaintext)) return { valid: false, code: "invalid_key_format" };
  const secret = await hub.verifier.find(plaintext, caller.sourceIp);
  if (secret?.key.organizationId !== caller.organizationId) return { valid: false, code: "invalid_key" };
  const { key } = secret;
  try {
    const rights = await admitKey(hub, key, ip);
    const sourceIp = ip ?? caller.sourceIp;
    const holder = {
      ...keyActor(key, sourceIp),
      ...rights,
      sourceIp,
      id: key.id,
      credential: { type: "key", secretId: secret.id },
    } as const;
    await countCall(hub, holder, cost);
    const permissions = await everyPermissionOf(hub.db, key, rights);
    const missing = needed.filter((one) => !permissions.includes(one));
    if (missing.length > 0) return { valid: false, code: "insufficient_scope", missing };
    if (needed.includes("labels:print")) await permit(hub, holder, ["labels:print"], 0);
    return { ...shown.parse(toApiKey(key)), valid: true, code: "valid", key_id: key.id, permissions };
  } catch (error) {
    if (isHubError(error))
      return { valid: false, code: error.code, retry_after_seconds: error.detail?.retry_after_seconds };
    throw error;
  }
}
