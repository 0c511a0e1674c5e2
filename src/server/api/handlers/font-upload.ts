import { addFont } from "@/server/printing/fonts/manage";
import { guarded } from "../door/guard";
import { readUpload } from "../http/upload";

export const uploadFont = guarded("templates:write", async ({ hub, caller, request }) => {
  const { bytes } = await readUpload(request);
  return Response.json(await addFont(hub, caller, bytes), { status: 201 });
});
