import { valueAt } from "@/label/template/paths";
import { type HubError, parseInput, toHubError } from "@/server/core/errors";
import { checkStorable } from "@/server/core/storable";
import type { Caller } from "@/server/identity/caller/caller";
import { requirePermissions } from "@/server/identity/caller/reach";
import { printTemplate, templateOrder } from "@/server/printing/orders/from-template";
import { failedJob, type Refused } from "@/server/printing/orders/refused";
import { rehearse } from "@/server/printing/orders/rehearsal";
import { type Accepted, printRequest, type PrintRequest } from "@/server/printing/orders/schemas";
import { guard } from "../door/guard";
import { MAX_UPLOAD_BYTES } from "../http/body";
import { type CallerContext, type Context, OWN_PEER, PEER_HEADER } from "../http/context";
import { preflight } from "../http/cors";
import { readRawFields } from "../http/form";
import { report } from "../http/problem";
import { route } from "../http/route";
import { fromGrocy, grocyLabel } from "./grocy-label";
import { fromHubWebhook } from "./hub-requests";

type Body = Record<string, unknown>;

/** Label Printer Hub's body for the same route. It comes from scripts, which want to hear of errors. */
const isLookup = (body: Body): boolean => "product_id" in body && !("grocycode" in body);

/** A recipe's record holds the photos in its text. A body that names no item is not Grocy's, and is refused. */
async function readCall(request: Request): Promise<Body> {
  const body = await readRawFields(request, MAX_UPLOAD_BYTES);
  if (!isLookup(body)) parseInput(grocyLabel.pick({ grocycode: true }), body);
  return body;
}

async function requestOf(ctx: CallerContext, body: Body): Promise<PrintRequest> {
  if (!isLookup(body)) return fromGrocy(ctx, body);
  const request = parseInput(printRequest, fromHubWebhook("grocy", valueAt(body, "product_id") ?? ""));
  checkStorable(request);
  return request;
}

/** It looks nothing up, since the caller may be past its limits. */
async function makeOut(ctx: CallerContext, error: HubError, body: Body): Promise<Refused> {
  if (isLookup(body)) throw error;
  const text = (name: string): string => String(valueAt(body, name) ?? "");
  const order = await fromGrocy(ctx, body)
    .then((request) => templateOrder(ctx.hub, ctx.caller, request))
    .catch(() => undefined);
  const title = ["product", "battery", "chore", "recipe", "grocycode"].map(text).filter(Boolean).join(" · ");
  return { title, printer: text("printer"), order };
}

/** The guard, but a caller who may print and has only `spent` a limit gets through. */
async function admit(ctx: Context): Promise<{ caller: Caller; spent?: HubError }> {
  try {
    return { caller: await guard(ctx, "labels:print") };
  } catch (error) {
    const [caller, spent] = [await ctx.known.caller, toHubError(error)];
    if (!caller || spent.code !== "rate_limit_exceeded") throw error;
    requirePermissions(caller, "labels:print");
    return { caller, spent };
  }
}

async function accept(ctx: CallerContext, spent?: HubError): Promise<Accepted> {
  const { hub, caller, request } = ctx;
  if (spent) {
    const receipt = await failedJob(hub, caller, spent, async () =>
      makeOut(ctx, spent, await readCall(request)),
    );
    report(ctx, spent);
    return receipt;
  }
  const body = await readCall(request);
  try {
    return await printTemplate(hub, caller, await requestOf(ctx, body));
  } catch (thrown) {
    const error = toHubError(thrown);
    if (error.status === 403 || isLookup(body)) throw error;
    return failedJob(hub, caller, report(ctx, error), () => makeOut(ctx, error, body));
  }
}

/**
 * Grocy waits two seconds and never retries, so the printer is not asked anything before the answer. An error
 * would abort a purchase half-way, so a label that cannot print becomes a failed job.
 */
export const grocyWebhook = route(async (ctx) => {
  const { caller, spent } = await admit(ctx);
  return Response.json(await accept({ ...ctx, caller }, spent), { status: 202 });
});

export const grocyPreflight = route(async (ctx) => {
  if (ctx.request.headers.get(PEER_HEADER) === OWN_PEER) await rehearse(ctx.hub);
  return preflight(ctx);
});
