import { z } from "zod";
import { ERROR_STATUS, HubError } from "@/server/core/errors";
import { oneAddress } from "@/server/core/network/address";
import { verdict, verdictOn, verification } from "@/server/identity/sign-in/verdict";
import { readProcedure, rest, router } from "../trpc";

const CLIENT_KEY = "X-Client-Key";
const STATUSES: Record<string, number> = { ...ERROR_STATUS, valid: 200 };

const question = z.strictObject({
  // Required, so that a gateway whose variable is empty does not skip the check.
  ip: oneAddress.describe("The address the key came from."),
  cost: verification.shape.cost,
  permissions: z.string().max(2000).optional().describe("Separated by commas. The key must hold them all."),
});

function headersOf(answer: z.infer<typeof verdict>): Record<string, string | null | undefined> {
  return {
    "X-Key-Verdict": answer.code,
    "X-Key-Id": answer.key_id,
    "X-Key-Name": answer.name && encodeURIComponent(answer.name),
    "X-Key-Kind": answer.kind,
    "X-Key-User": answer.user_id,
    "X-Key-Permissions": answer.permissions?.join(" "),
    "Retry-After": answer.retry_after_seconds?.toString(),
  };
}

/** For gateways that read only a status and headers, as nginx's auth_request does. */
export const gatewayRouter = router({
  authorize: readProcedure("keys:verify")
    .meta(rest("GET /api/v1/api-keys/authorize", `Judge the key in ${CLIENT_KEY}, by status and headers`))
    .input(question)
    .output(verdict)
    .query(async ({ ctx: { hub, caller, request, reply }, input: { permissions, ...input } }) => {
      const key = request.headers.get(CLIENT_KEY);
      if (!key) {
        reply.headers.set("X-Key-Verdict", "missing_credentials");
        throw new HubError("missing_credentials", `Send the key that is to be judged in ${CLIENT_KEY}.`);
      }
      const answer = await verdictOn(hub, caller, { ...input, key, permissions: permissions?.split(",") });
      for (const [name, value] of Object.entries(headersOf(answer)))
        if (value) reply.headers.set(name, value);
      // Not thrown: the audit would count it as a refusal of the gateway's own key.
      reply.status = STATUSES[answer.code] ?? 403;
      return answer;
    }),
});
