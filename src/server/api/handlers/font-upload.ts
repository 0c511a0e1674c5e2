import { addFont } from "@/server/printing/fonts/manage";
import { guard } from "../door/guard";
import { route } from "../http/route";
import { readUpload } from "../http/upload";

export const uploadFont = route(async (ctx) => {
  const caller = await guard(ctx, "templates:write");
  const { bytes } = await readUpload(ctx.request);
  return Response.json(await addFont(ctx.hub, caller, bytes), { status: 201 });
});
