import { z } from "zod";
import type { Core } from "@/server/core/core";
import { HubError } from "@/server/core/errors";
import { callOut } from "@/server/core/network/outgoing";
import { oneLine } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import { type App, appId, type Get, type lookup } from "./app";
import { APP, type Setup, setupOf } from "./setup";

const MAX_ANSWER_BYTES = 2 * 1024 * 1024;

export const item = z
  .object({
    app: appId,
    id: z.string(),
    name: z.string(),
    url: z.string(),
    extra: z.object({ secondary: z.array(z.string()) }),
    data: z.record(z.string(), z.string()).describe("What a template is filled with."),
  })
  .meta({ id: "Item" });

function troubleWith(status: number): string {
  if (status === 401 || status === 403)
    return "refuses the hub's token. An admin can enter a new one under Connect.";
  if (status === 429) return "is getting too many requests. Try again in a minute.";
  if (status >= 300 && status < 400)
    return "redirects the hub elsewhere. Check its address, and http or https.";
  return `answered with status ${status}.${status === 404 ? " Check its address." : ""}`;
}

/** One time limit covers all calls of a lookup. Nothing that the app says is passed on in an error. */
export function getterFor({ name, headersFor }: App, { url, token, timeoutSeconds }: Setup): Get {
  const signal = AbortSignal.timeout(Math.round(timeoutSeconds * 1000));
  const headers = { accept: "application/json", ...(token && headersFor?.(token)) };
  const failed = (what: string): HubError => new HubError("integration_lookup_failed", `${name} ${what}`);

  async function read(path: string): Promise<{ status: number; text: string }> {
    const response = await callOut(url + path, { method: "GET", headers, signal });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response) {
      if ((size += chunk.length) > MAX_ANSWER_BYTES) return { status: 200, text: "" };
      chunks.push(chunk);
    }
    return { status: response.statusCode ?? 0, text: Buffer.concat(chunks).toString() };
  }

  return async (path, schema, missing = []) => {
    const { status, text } = await read(path).catch((error: NodeJS.ErrnoException) => {
      const cause = error.code ? ` (${error.code})` : "";
      throw failed(
        signal.aborted ? `did not answer in ${timeoutSeconds} seconds.` : `cannot be reached${cause}.`,
      );
    });
    if (missing.includes(status)) return null;
    if (status !== 200) throw failed(troubleWith(status));
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw failed("sent an answer that the hub does not understand. Check its address.");
    }
  };
}

export async function lookUp(
  hub: Core,
  { organizationId }: Caller,
  { app, identifier }: z.infer<typeof lookup>,
): Promise<z.infer<typeof item>> {
  const { name } = APP[app];
  const setup = await setupOf(hub, organizationId, app);
  if (!setup)
    throw new HubError(
      "integration_not_set_up",
      `${name} is not set up. An admin can do that under Connect.`,
    );
  const found = await APP[app].find(getterFor(APP[app], setup), identifier);
  if (!found) throw new HubError("item_not_found", `${name} has no such item.`);
  const url = (setup.publicUrl ?? setup.url) + found.path;
  const fields = {
    ...found.fields,
    title: found.name,
    name: found.name,
    text: found.name,
    url,
    qr_payload: url,
  };
  const data = Object.fromEntries(
    Object.entries(fields).map(([field, value]) => [field, oneLine(value, 1000)]),
  );
  return {
    app,
    id: found.id,
    name: found.name,
    url,
    extra: { secondary: data.secondary ? [data.secondary] : [] },
    data,
  };
}
