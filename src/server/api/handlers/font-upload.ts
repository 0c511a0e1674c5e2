import { addFont } from "@/server/printing/fonts/manage";
import { guarded } from "../door/guard";
import { jsonResponse } from "../http/json";
import { readUpload } from "../http/upload";

export const uploadFont = guarded("templates:write", async ({ hub, caller, request }) => {
  const { bytes } = await readUpload(request);
  return jsonResponse(await addFont(hub, caller, bytes), { status: 201 });
});
