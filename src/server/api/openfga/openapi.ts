import { z } from "zod";
import type { ZodOpenApiOperationObject, ZodOpenApiPathsObject } from "zod-openapi";
import { ulidText } from "@/server/core/schemas";
import { FGA_PATH, type Operation } from "./operation";
import { OPERATIONS } from "./operations";
import { permissionFor } from "./rights";

function json(schema: z.ZodType) {
  return { "application/json": { schema } };
}

const ERROR = {
  description: "An error, in OpenFGA's shape",
  content: json(z.object({ code: z.string(), message: z.string(), error_code: z.string().optional() })),
};

function describe({ name, method, path, summary, status, input }: Operation): ZodOpenApiOperationObject {
  const ids = Object.fromEntries((path.match(/(?<=\{)\w+/g) ?? []).map((id) => [id, ulidText]));
  const content =
    name === "StreamedListObjects"
      ? { "application/x-ndjson": { schema: z.string() } }
      : json(z.looseObject({}));
  const need = permissionFor(name);
  return {
    operationId: `openfga-${name}`,
    tags: ["openfga"],
    summary,
    description: `OpenFGA's ${name}. For the hub's own admins${need ? `, and for keys that have ${need} and name the store` : ""}.`,
    requestParams: { path: z.object(ids), ...(method === "GET" && { query: input }) },
    ...(method === "POST" && { requestBody: { required: true, content: json(input) } }),
    responses: {
      [status ?? 200]:
        status === 204 ? { description: "Done" } : { description: "As OpenFGA answers", content },
      default: ERROR,
    },
  };
}

export const FGA_PATHS: ZodOpenApiPathsObject = {};
for (const operation of OPERATIONS) {
  const path = FGA_PATH + operation.path;
  FGA_PATHS[path] = { ...FGA_PATHS[path], [operation.method.toLowerCase()]: describe(operation) };
}
