import { z } from "zod";
import type { ZodOpenApiPathsObject, ZodOpenApiResponsesObject } from "zod-openapi";
import { byId } from "@/server/core/schemas";
import { auditFilter } from "@/server/identity/audit-log";
import { font } from "@/server/printing/fonts/manage";
import { jobFilter } from "@/server/printing/jobs/read";
import {
  imageAccepted,
  imagePreview,
  imagePreviewQuery,
  imageQuery,
} from "@/server/printing/orders/from-file";
import { dryRun, inspection, inspectionQuery, tableQuery } from "@/server/printing/orders/from-table";
import { accepted, printRequest } from "@/server/printing/orders/schemas";
import { designQuery, designWarning } from "@/server/printing/templates/import-design";
import { templateAnswer } from "../compat/hub-fields";
import { COMPAT_PATHS } from "../compat/openapi";
import { eventsQuery } from "../handlers/events";
import { jobImageQuery } from "../handlers/job-image";
import { FGA_PATHS } from "../openfga/openapi";

const binary = { schema: { type: "string", format: "binary" } } as const;

function answers(type: string, description: string): ZodOpenApiResponsesObject {
  return { 200: { description, content: { [type]: binary } } };
}

const upload = {
  required: true,
  content: {
    "application/octet-stream": binary,
    "multipart/form-data": { schema: { type: "object", properties: { file: binary.schema } } },
  },
} as const;

const queued = {
  202: { description: "The job is stored", content: { "application/json": { schema: accepted } } },
};

/** The routes that are not procedures, because they take or answer something other than JSON. */
export const HANDLER_PATHS: ZodOpenApiPathsObject = {
  ...FGA_PATHS,
  "/healthz": {
    get: {
      operationId: "health-alive",
      tags: ["health"],
      summary: "Say that the process is up",
      security: [],
      responses: {
        200: {
          description: "It is",
          content: {
            "application/json": { schema: z.object({ status: z.literal("ok"), version: z.string() }) },
          },
        },
      },
    },
  },
  ...COMPAT_PATHS,
  "/api/mcp": {
    post: {
      operationId: "assistant-mcp",
      tags: ["assistant"],
      summary: "Call the tools over MCP's Streamable HTTP",
      description: "Also send `Accept: application/json, text/event-stream`.",
      requestBody: { required: true, content: { "application/json": { schema: { type: "object" } } } },
      responses: {
        200: {
          description: "A JSON-RPC answer",
          content: { "application/json": { schema: { type: "object" } } },
        },
      },
    },
  },
  "/metrics": {
    get: {
      operationId: "health-metrics",
      tags: ["health"],
      summary: "Read the metrics",
      responses: answers("text/plain", "In Prometheus's format"),
    },
  },
  "/api/oidc/callback": {
    get: {
      operationId: "auth-oidcCallback",
      tags: ["auth"],
      summary: "Where the OpenID Connect provider sends the browser back to",
      security: [],
      responses: { 303: { description: "To the console" } },
    },
  },
  "/api/print/image": {
    post: {
      operationId: "labels-printImage",
      tags: ["labels"],
      summary: "Print an image, or pages of a PDF",
      requestParams: { query: imageQuery },
      requestBody: upload,
      responses: { 202: { ...queued[202], content: { "application/json": { schema: imageAccepted } } } },
    },
  },
  "/api/print/table": {
    post: {
      operationId: "labels-printTable",
      tags: ["labels"],
      summary: "Print a label for each row of a CSV, TSV, XLSX, XLS or ODS file",
      requestParams: { query: tableQuery },
      requestBody: upload,
      responses: {
        200: {
          description: "What a dry run would print",
          content: { "application/json": { schema: dryRun } },
        },
        ...queued,
      },
    },
  },
  "/api/tables/inspect": {
    post: {
      operationId: "labels-inspectTable",
      tags: ["labels"],
      summary: "Read a table, and match its columns to a template's fields",
      requestParams: { query: inspectionQuery },
      requestBody: upload,
      responses: {
        200: { description: "The table", content: { "application/json": { schema: inspection } } },
      },
    },
  },
  "/api/render/image": {
    post: {
      operationId: "labels-previewImage",
      tags: ["labels"],
      summary: "Draw a label that an image or a PDF would print",
      requestParams: { query: imagePreviewQuery },
      requestBody: upload,
      responses: {
        200: {
          description: "The label",
          content: { "image/png": binary, "application/json": { schema: imagePreview } },
        },
      },
    },
  },
  "/api/render/preview": {
    post: {
      operationId: "labels-preview",
      tags: ["labels"],
      summary: "Draw the label that a print request would print",
      requestBody: { required: true, content: { "application/json": { schema: printRequest } } },
      responses: answers("image/png", "The label"),
    },
  },
  "/api/templates/import/design": {
    post: {
      operationId: "templates-importDesign",
      tags: ["templates"],
      summary: "Make a template of a .lbx, .label or .dymo file",
      requestParams: { query: designQuery },
      requestBody: upload,
      responses: {
        201: {
          description: "The template, and what had to be changed or left out",
          content: {
            "application/json": {
              schema: z.object({ template: templateAnswer, warnings: z.array(designWarning) }),
            },
          },
        },
      },
    },
  },
  "/api/fonts/upload": {
    post: {
      operationId: "fonts-upload",
      tags: ["fonts"],
      summary: "Upload a TrueType or OpenType font",
      requestBody: upload,
      responses: { 201: { description: "The font", content: { "application/json": { schema: font } } } },
    },
  },
  "/api/jobs/{id}/image": {
    get: {
      operationId: "jobs-image",
      tags: ["jobs"],
      summary: "Draw one of a job's labels",
      requestParams: { path: byId, query: jobImageQuery },
      responses: answers("image/png", "The label"),
    },
  },
  "/api/jobs/export": {
    get: {
      operationId: "jobs-export",
      tags: ["jobs"],
      summary: "Export jobs",
      requestParams: { query: jobFilter },
      responses: answers("text/csv", "The matching jobs, newest first"),
    },
  },
  "/api/admin/backup": {
    post: {
      operationId: "settings-backup",
      tags: ["settings"],
      summary: "Download a backup of the whole hub",
      responses: answers("application/vnd.sqlite3", "A file for `label-hub restore`"),
    },
  },
  "/api/events": {
    get: {
      operationId: "jobs-events",
      tags: ["jobs"],
      summary: "Follow jobs and printers",
      requestParams: { query: eventsQuery },
      responses: answers("text/event-stream", "Server-sent events with JSON data"),
    },
  },
  "/api/admin/grants/export": {
    get: {
      operationId: "review-export",
      tags: ["review"],
      summary: "Export every grant",
      responses: answers("text/csv", "The organization's roles, places in groups and grants"),
    },
  },
  "/api/admin/audit/export": {
    get: {
      operationId: "audit-export",
      tags: ["audit"],
      summary: "Export the audit log",
      requestParams: { query: auditFilter },
      responses: answers("text/csv", "The matching events"),
    },
  },
};
