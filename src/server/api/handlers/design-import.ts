import { designQuery, importDesign } from "@/server/printing/templates/import-design";
import { templateAnswer } from "../compat/hub-fields";
import { guarded } from "../door/guard";
import { parseQuery } from "../http/query";
import { readUpload } from "../http/upload";

export const uploadDesign = guarded("templates:write", async ({ hub, caller, request }) => {
  const query = parseQuery(request, designQuery);
  const { template, warnings } = await importDesign(hub, caller, await readUpload(request), query);
  return Response.json({ template: templateAnswer.parse(template), warnings }, { status: 201 });
});
