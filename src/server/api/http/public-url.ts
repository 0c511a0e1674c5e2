import type { Invited } from "@/server/identity/people/invitations";
import type { Context } from "./context";

/** The hub's address as people reach it, without a slash at the end. */
export function publicUrl({ hub, request: { headers } }: Context): string {
  const first = (name: string): string | undefined => headers.get(name)?.split(",")[0]?.trim();
  const scheme = first("x-forwarded-proto") === "https" ? "https" : "http";
  const asked = `${scheme}://${first("x-forwarded-host") ?? first("host")}`;
  return hub.settings.PUBLIC_URL ?? (URL.canParse(asked) ? new URL(asked).origin : "http://localhost");
}

/** The token stands in the link's fragment, which reaches no server's log. */
export function withLink(ctx: Context, invited: Invited): Invited & { url: string } {
  return { ...invited, url: `${publicUrl(ctx)}/join#${invited.token}` };
}
