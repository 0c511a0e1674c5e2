import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import { HubError } from "@/server/core/errors";
import { type AppId, step } from "@/server/printing/inventory/app";
import { setupOf } from "@/server/printing/inventory/setup";
import { route, type RouteHandler } from "../http/route";

/**
 * The addresses in the QR codes that Label Printer Hub printed. They are open, so the hub asks the app nothing:
 * it sends the browser on, and the app decides who may look.
 */
function linkTo(app: AppId, path: string): RouteHandler {
  return route(async ({ hub }, { id }) => {
    const setup = await setupOf(hub, DEFAULT_ORGANIZATION, app);
    if (!setup) throw new HubError("not_found", "This hub does not know where that item's app is.");
    const steps = [id].flat().flatMap((part) => String(part).split("/"));
    const { href } = new URL(`${setup.publicUrl ?? setup.url}${path}/${steps.map(step).join("/")}`);
    return new Response(null, { status: 302, headers: { Location: href } });
  });
}

export const assetLink = linkTo("snipeit", "/ht");
export const locationLink = linkTo("snipeit", "/locations");
export const spoolLink = linkTo("spoolman", "/spool/show");
export const productLink = linkTo("grocy", "/product");
