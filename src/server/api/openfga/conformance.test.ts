import { transformer } from "@openfga/syntax-transformer";
import { expect, test } from "vitest";
import { fgaHub } from "#test/fga";
import { hasReference, referenceJson } from "#test/reference";

const CODES = {
  2000: "validation_error",
  2002: "authorization_model_resolution_too_complex",
  2021: "type_not_found",
  2022: "relation_not_found",
  2027: "invalid_tuple",
};

function userText({ object, userset, wildcard }) {
  if (wildcard) return `${wildcard.type}:*`;
  return object ? `${object.type}:${object.id}` : `${userset.type}:${userset.id}#${userset.relation}`;
}

const listObjects = async (sdk, { request, contextualTuples }) =>
  (await sdk.listObjects({ ...request, contextualTuples })).objects.sort();

async function streamObjects(sdk, { request, contextualTuples }) {
  const objects = [];
  for await (const { object } of sdk.streamedListObjects({ ...request, contextualTuples }))
    objects.push(object);
  return objects.sort();
}

const ASK = {
  checkAssertions: async (sdk, { tuple, contextualTuples }) =>
    (await sdk.check({ ...tuple, contextualTuples })).allowed,
  listObjectsAssertions: listObjects,
  async listUsersAssertions(sdk, { request, contextualTuples }) {
    const [type, id] = request.object.split(":");
    const user_filters = request.filters
      .map((text) => text.split("#"))
      .map(([type, relation]) => ({ type, relation }));
    const { relation } = request;
    const { users } = await sdk.listUsers({ object: { type, id }, relation, user_filters, contextualTuples });
    return users.map(userText).sort();
  },
};

const cases = referenceJson("access/openfga-cases.json") ?? [];
const groups = Array.from({ length: Math.ceil(cases.length / 15) }, (_, index) => index * 15);

test.skipIf(!hasReference).for(hasReference ? groups : [0])(
  "OpenFGA's own cases pass through its SDK, from case %i",
  async (start) => {
    const { newStore } = await fgaHub();
    for (const { name, stages } of cases.slice(start, start + 15)) {
      const sdk = await newStore();
      for (const stage of stages) {
        await sdk.writeAuthorizationModel(transformer.transformDSLToJSONObject(stage.model));
        if (stage.tuples.length > 0) await sdk.writeTuples(stage.tuples);
        for (const [kind, ask] of Object.entries(ASK)) {
          for (const assertion of stage[kind]) {
            const { expectation, errorCode } = assertion;
            const wanted = errorCode
              ? `refused: ${CODES[errorCode]}`
              : (expectation.toSorted?.() ?? expectation);
            const answer = await ask(sdk, assertion).catch(
              (error) => `refused: ${error.apiErrorCode ?? error}`,
            );
            const where = `${name}: ${JSON.stringify(assertion)}`;
            expect.soft(answer, where).toEqual(wanted);
            if (ask === listObjects && !errorCode)
              expect.soft(await streamObjects(sdk, assertion), where).toEqual(wanted);
          }
        }
      }
    }
  },
);
