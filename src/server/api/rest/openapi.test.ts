import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { z } from "zod";
import { answerOf, curlOf, operationsOf } from "@/console/reference/operations";
import { ROUTE_TABLE } from "#test/route-table";
import { EXAMPLES } from "./examples";
import { openApiDocument } from "./openapi";
import { REST_ROUTES } from "./rest";

const document = JSON.parse(JSON.stringify(openApiDocument()));
const operations = operationsOf(document);

test("the document passes a validator, which a broken one does not", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  validator.resolveRefs();
  expect(
    (await new Validator().validate({ ...document, paths: { "/": { get: { responses: 1 } } } })).valid,
  ).toBe(false);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
});

test("it covers every route", () => {
  const documented = operations.map(({ method, path }) => `${method} ${path}`);
  // These only refuse, serve the installed app, or are the document itself.
  const leftOut = /^(GET|DELETE) \/api\/mcp$| \/share\/|openapi\.json|\{path\}/;
  expect(
    ROUTE_TABLE.flatMap(({ route }) =>
      route && !leftOut.test(route) && !documented.includes(route) ? route : [],
    ),
  ).toEqual([]);
});

test("every operation has an example, and a written one is a valid request", () => {
  for (const operation of operations) {
    expect(curlOf(document, operation, "http://hub.test") + answerOf(document, operation).text).toMatch(
      /^curl .*hub\.test(?![^]*undefined)/,
    );
  }
  for (const [operationId, example] of Object.entries(EXAMPLES)) {
    expect(
      operations.find((one) => one.operationId === operationId)?.requestBody.content["application/json"]
        .example,
      operationId,
    ).toEqual(example);
    const route = REST_ROUTES.find(({ name }) => name.replace(".", "-") === operationId);
    const inBody = Object.entries(route?.shape ?? {}).filter(([name]) => !route.path.includes(`{${name}}`));
    if (route)
      expect(
        z.strictObject(Object.fromEntries(inBody)).safeParse(example).error,
        operationId,
      ).toBeUndefined();
  }
});
