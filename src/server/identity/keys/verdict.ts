import { z } from "zod";
import { isHubError } from "@/server/core/errors";
import { KEY_FORMAT } from "@/server/core/key-format";
import type { Caller } from "../caller/caller";
import { permission } from "../caller/permissions";
import type { Identity } from "../identity";
import { admitKey } from "./admit";
import { apiKey, toApiKey } from "./schemas";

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

export const verdict = shown.partial().extend({
  valid: z.boolean(),
  code: z.string().describe("`valid`, or the error code that a request with this key would get."),
  key_id: z.string().optional(),
  permissions: z.array(permission).optional(),
});

/** For a gateway. A key of another organization is as unknown as a wrong one. */
export async function verdictOn(
  hub: Identity,
  caller: Caller,
  { key: plaintext, ip }: { key: string; ip?: string },
): Promise<z.infer<typeof verdict>> {
  if (!KEY_FORMAT.test(plaintext)) return { valid: false, code: "invalid_key_format" };
  const key = (await hub.verifier.find(plaintext, caller.sourceIp))?.key;
  if (key?.organizationId !== caller.organizationId) return { valid: false, code: "invalid_key" };
  try {
    const permissions = [...(await admitKey(hub, key, ip)).permissions];
    hub.usage.note(key.id, ip ?? caller.sourceIp, null);
    return { ...shown.parse(toApiKey(key)), valid: true, code: "valid", key_id: key.id, permissions };
  } catch (error) {
    if (isHubError(error)) return { valid: false, code: error.code };
    throw error;
  }
}
