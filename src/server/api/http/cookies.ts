import { parse, serialize } from "cookie";
import type { Context } from "./context";
import { publicUrl } from "./public-url";

type Cookie = "session" | "organization" | "oidc";

export function cookieOf(request: Request, name: Cookie): string | undefined {
  return parse(request.headers.get("cookie") ?? "")[`label_hub_${name}`];
}

/** Zero seconds deletes it. */
export function setCookie(ctx: Context, name: Cookie, value: string, seconds: number): void {
  const secure = publicUrl(ctx).startsWith("https:");
  const options = { httpOnly: true, sameSite: "lax", path: "/", secure, maxAge: seconds } as const;
  ctx.reply.headers.append("Set-Cookie", serialize(`label_hub_${name}`, value, options));
}
