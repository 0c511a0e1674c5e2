import { z } from "zod";
import type { ZodOpenApiPathItemObject, ZodOpenApiPathsObject, ZodOpenApiResponsesObject } from "zod-openapi";
import { byId } from "@/server/core/schemas";
import { accepted } from "@/server/printing/orders/schemas";
import { textLabel } from "./brother-ql-web";
import { grocyLabel } from "./grocy-label";

const json = (schema: z.ZodType) => ({ "application/json": { schema } });
const anyForm = (schema: z.ZodType) => ({
  required: true,
  content: { ...json(schema), "application/x-www-form-urlencoded": { schema } },
});

function forText(
  name: string,
  summary: string,
  responses: ZodOpenApiResponsesObject,
): ZodOpenApiPathItemObject {
  const shared = { tags: ["otherApps"], summary, responses };
  return {
    get: { ...shared, operationId: `otherApps-${name}ByQuery`, requestParams: { query: textLabel } },
    post: { ...shared, operationId: `otherApps-${name}`, requestBody: anyForm(textLabel) },
  };
}

const LINKS = {
  asset: "an asset in Snipe-IT",
  loc: "a location in Snipe-IT",
  spool: "a spool in Spoolman",
  product: "a product in Grocy",
};

export const COMPAT_PATHS: ZodOpenApiPathsObject = {
  "/api/webhook/grocy": {
    post: {
      operationId: "otherApps-grocy",
      tags: ["otherApps"],
      summary: "Print what Grocy's label webhook sends",
      requestBody: anyForm(grocyLabel),
      responses: {
        202: {
          description: "The job is stored, as a failed one if the label cannot print",
          content: json(accepted),
        },
      },
    },
  },
  "/api/print/text": forText("printText", "Print text, as brother_ql_web took it", {
    200: {
      description: "Whether the job is stored",
      content: json(
        z.object({ success: z.boolean(), job_id: z.string().optional(), error: z.string().optional() }),
      ),
    },
  }),
  "/api/preview/text": forText("previewText", "Preview text, as brother_ql_web took it", {
    200: {
      description: "The label",
      content: { "image/png": { schema: { type: "string", format: "binary" } } },
    },
  }),
  ...Object.fromEntries(
    Object.entries(LINKS).map(([name, what]) => [
      `/${name}/{id}`,
      {
        get: {
          operationId: `labelPrinterHub-${name}`,
          tags: ["labelPrinterHub"],
          summary: `Go to ${what}`,
          security: [],
          requestParams: { path: byId },
          responses: { 302: { description: "To the app" } },
        },
      },
    ]),
  ),
};
