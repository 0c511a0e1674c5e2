import { z } from "zod";
import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { audit } from "@/server/core/audit/record";
import type { Core } from "@/server/core/core";
import { change } from "@/server/core/database/change";
import { invalid } from "@/server/core/errors";
import { targetUrl } from "@/server/core/network/target";
import type { Caller } from "@/server/identity/caller/caller";
import { requireWholeOrganization } from "@/server/identity/caller/reach";
import { type App, appId, type AppId } from "./app";
import { grocy } from "./grocy";
import { snipeit } from "./snipeit";
import { spoolman } from "./spoolman";

export const APP: Record<AppId, App> = { snipeit, grocy, spoolman };

/** People paste the address of the app's API as often as that of the app. */
const rootOf = (url: string): string => url.replace(/[?#].*/, "").replace(/(\/api(\/v1)?)?\/*$/, "");

export const setupInput = z.strictObject({
  app: appId,
  url: targetUrl.overwrite(rootOf).describe("Where the hub reaches the app."),
  public_url: targetUrl
    .overwrite(rootOf)
    .nullish()
    .describe("Where people reach it, for QR codes. Left out: `url`."),
  token: z
    .string()
    .trim()
    .regex(/^[!-~]{1,4000}$/, "must be the token alone, without spaces")
    .optional()
    .describe("Never shown again. Left out, the stored one is kept, as long as `url` stays the same."),
  timeout_seconds: z.number().min(0.1).max(60).default(5),
});

export interface Setup {
  url: string;
  publicUrl: string | null;
  timeoutSeconds: number;
  token: string | null;
  fromEnvironment?: boolean;
}

/** What was set in the console, or else in Label Printer Hub's variables, which count for `default`. */
export async function setupOf(hub: Core, organizationId: string, app: AppId): Promise<Setup | null> {
  const row = await hub.db.integration.findUnique({ where: { organizationId_app: { organizationId, app } } });
  if (row) return { ...row, token: row.token && (await hub.secrets.decrypt(row.token)) };
  const { settings: set } = hub;
  const [url, token = null, timeoutSeconds] = (
    {
      snipeit: [set.SNIPEIT_URL, set.SNIPEIT_API_KEY, set.SNIPEIT_TIMEOUT],
      grocy: [set.GROCY_URL, set.GROCY_API_KEY, set.GROCY_TIMEOUT],
      spoolman: [set.SPOOLMAN_URL, null, set.SPOOLMAN_TIMEOUT],
    } as const
  )[app];
  if (!url || organizationId !== DEFAULT_ORGANIZATION) return null;
  return { url: rootOf(url), publicUrl: null, token, timeoutSeconds, fromEnvironment: true };
}

/** A stored token is never sent to a new address unasked. */
export async function setupFrom(
  hub: Core,
  caller: Caller,
  input: z.infer<typeof setupInput>,
): Promise<Setup> {
  requireWholeOrganization(caller, "set up apps");
  const { app, url, public_url: publicUrl = null, timeout_seconds: timeoutSeconds } = input;
  if (!APP[app].headersFor) return { url, publicUrl, timeoutSeconds, token: null };
  const before = await setupOf(hub, caller.organizationId, app);
  const token = input.token ?? (before?.url === url ? before.token : null);
  if (!token) throw invalid("token", before ? "is required again for a new address" : "is required");
  return { url, publicUrl, timeoutSeconds, token };
}

export async function saveSetup(hub: Core, caller: Caller, input: z.infer<typeof setupInput>): Promise<void> {
  const { token, ...setup } = await setupFrom(hub, caller, input);
  const id = { organizationId: caller.organizationId, app: input.app };
  const data = { ...setup, token: token && (await hub.secrets.encrypt(token)) };
  await change(hub, async (tx) => {
    await tx.db.integration.upsert({
      where: { organizationId_app: id },
      create: { ...id, ...data },
      update: data,
    });
    await audit(
      tx,
      caller,
      "integration.updated",
      { id: id.app, name: APP[id.app].name },
      { url: setup.url },
    );
  });
}

export function removeSetup(hub: Core, caller: Caller, app: AppId): Promise<void> {
  requireWholeOrganization(caller, "set up apps");
  return change(hub, async (tx) => {
    const { count } = await tx.db.integration.deleteMany({
      where: { organizationId: caller.organizationId, app },
    });
    if (count > 0) await audit(tx, caller, "integration.deleted", { id: app, name: APP[app].name });
  });
}
