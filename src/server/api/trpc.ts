import "server-only";
import { getTRPCErrorFromUnknown, initTRPC, type TRPC_ERROR_CODE_KEY, TRPCError } from "@trpc/server";
import type { OpenApiMeta } from "trpc-to-openapi";
import { HubError, invalidInput, isHubError, toHubError } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import type { Permission, PermissionOf } from "@/server/identity/caller/permissions";
import { guard } from "./door/guard";
import type { Context } from "./http/context";
import { problemOf, report } from "./http/problem";

export type Meta = OpenApiMeta<{
  /** Of a successful REST answer. 200 unless given. */
  status?: 201 | 202 | 204;
  needs?: readonly Permission[];
}>;

const TRPC_CODES: Record<HubError["status"], TRPC_ERROR_CODE_KEY> = {
  400: "BAD_REQUEST",
  401: "UNAUTHORIZED",
  403: "FORBIDDEN",
  404: "NOT_FOUND",
  405: "METHOD_NOT_SUPPORTED",
  409: "CONFLICT",
  413: "PAYLOAD_TOO_LARGE",
  422: "UNPROCESSABLE_CONTENT",
  429: "TOO_MANY_REQUESTS",
  500: "INTERNAL_SERVER_ERROR",
  502: "BAD_GATEWAY",
  503: "SERVICE_UNAVAILABLE",
};

/** tRPC's own refusals get our codes too. */
function fromTrpc(error: TRPCError): HubError {
  const { code, cause, message } = error;
  if (isHubError(cause) || code === "INTERNAL_SERVER_ERROR") return toHubError(error);
  if (cause && "issues" in cause && Array.isArray(cause.issues))
    return invalidInput({ issues: cause.issues });
  if (code === "NOT_FOUND") return new HubError("not_found", message);
  return new HubError(code === "METHOD_NOT_SUPPORTED" ? "method_not_allowed" : "validation_error", message);
}

const t = initTRPC
  .context<Context>()
  .meta<Meta>()
  .create({
    errorFormatter({ shape, error }) {
      const { status, error_code, error_message, error_detail } = problemOf(fromTrpc(error));
      const data = { code: shape.data.code, httpStatus: status, error_code, error_detail };
      return { code: shape.code, message: error_message, data };
    },
  });

export const { router, createCallerFactory } = t;

/** Lets the call in, checks that its input can be stored, and reports what goes wrong. */
function behind<Added extends object>(door: (ctx: Context) => Promise<Added>) {
  // One middleware does all three, since each further one shows in the time of a small request.
  return t.procedure.use(async ({ ctx, getRawInput, next }) => {
    try {
      const added = await door(ctx);
      checkStorable(await getRawInput());
      const result = await next({ ctx: added });
      if (!result.ok) throw result.error;
      return result;
    } catch (error) {
      const cause = report(ctx, fromTrpc(getTRPCErrorFromUnknown(error)));
      throw new TRPCError({ code: TRPC_CODES[cause.status], message: cause.message, cause });
    }
  });
}

/** Answers anyone. Each use must be on the allow-list of the closed-by-default test. */
export const openProcedure = behind(async () => ({}));

function needing(...needs: Permission[]) {
  return behind(async (ctx) => ({ caller: await guard(ctx, ...needs) })).meta({ needs });
}

/** Each takes the permissions that the procedure needs, which have to be part of its scope. */
export const readProcedure = (...needs: PermissionOf<"read">[]) => needing(...needs);
export const printProcedure = (...needs: [PermissionOf<"print">, ...PermissionOf<"print">[]]) =>
  needing(...needs);
export const adminProcedure = (...needs: [PermissionOf<"admin">, ...PermissionOf<"admin">[]]) =>
  needing(...needs);

type Route = `${NonNullable<Meta["openapi"]>["method"]} /${string}`;

/** Gives a procedure its REST route and its entry in the OpenAPI document. */
export function rest(route: Route, summary: string, status?: Meta["status"]): Meta {
  const method =
    (["GET", "POST", "PUT", "PATCH"] as const).find((name) => route.startsWith(name)) ?? "DELETE";
  return { openapi: { method, path: `/${route.slice(method.length + 2)}`, summary }, status };
}
