import { generateOpenApiDocument } from "trpc-to-openapi";
import { z } from "zod";
import { version } from "@/package/version";
import { ERROR_STATUS } from "@/server/core/errors";
import { scopeWith } from "@/server/identity/caller/permissions";
import { appRouter } from "../root";
import { EXAMPLES } from "./examples";
import { HANDLER_PATHS } from "./openapi-handlers";
import { REST_ROUTES } from "./rest";

const problem = z.object({
  title: z.string(),
  status: z.int(),
  error_code: z.enum(Object.keys(ERROR_STATUS)),
  error_message: z.string(),
  error_detail: z.record(z.string(), z.unknown()).optional(),
});

const PROBLEM = {
  description: "What happened, and what to do",
  content: { "application/problem+json": { schema: { $ref: "#/components/schemas/Problem" } } },
};

/** The generator knows neither our statuses nor our errors, so both are put in afterwards. */
export function openApiDocument(): ReturnType<typeof generateOpenApiDocument> {
  const document = generateOpenApiDocument(appRouter, {
    title: "Label Hub",
    version,
    baseUrl: "/",
    securitySchemes: {
      key: { type: "apiKey", in: "header", name: "X-Label-Hub-Key" },
      bearer: { type: "http", scheme: "bearer" },
    },
    defs: { Problem: problem },
    paths: HANDLER_PATHS,
  });
  for (const [path, item] of Object.entries(document.paths ?? {})) {
    for (const method of ["get", "post", "put", "patch", "delete"] as const) {
      const operation = item[method];
      if (!operation) continue;
      const route = REST_ROUTES.find((one) => one.path === path && one.method === method.toUpperCase());
      if (route) {
        const { name, status = 200, needs } = route;
        operation.responses = {
          [status]: status === 204 ? { description: "Done" } : operation.responses?.[200],
        };
        operation.tags = name.split(".").slice(0, 1);
        operation.description = needs
          ?.map((need) => `Needs \`${need}\` (scope \`${scopeWith(need)}\`).`)
          .join(" ");
        if (!needs) operation.security = [];
      }
      const { requestBody, operationId = "" } = operation;
      const body = requestBody && "content" in requestBody && requestBody.content["application/json"];
      if (body) body.example ??= EXAMPLES[operationId];
      operation.responses = { default: PROBLEM, ...operation.responses };
      operation.security ??= [{ key: [] }, { bearer: [] }];
    }
  }
  for (const name of Object.keys(document.components?.schemas ?? {})) {
    if (name.startsWith("error.")) delete document.components?.schemas?.[name];
  }
  return document;
}
