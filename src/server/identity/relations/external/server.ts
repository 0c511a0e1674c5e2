import { isDeepStrictEqual } from "node:util";
import type { OpenFgaApi } from "@openfga/sdk";
import { z } from "zod";
import { nameOf } from "@/fga/conditions/parameters";
import { condition, type Definition, definition } from "@/fga/definition";
import { chunks } from "@/fga/lists";
import { Model } from "@/fga/model";
import { withoutNulls } from "@/fga/validate-model";
import { keyOf, sameCondition, type Tuple } from "@/fga/tuple";
import { HubError } from "@/server/core/errors";
import { now } from "../end-date";
import { MAX_TUPLES_IN_WRITE, type TupleChange, type TupleFilter } from "../tuples";
import { Bearer, type Client } from "./bearer";

export interface Address {
  apiUrl: string;
  storeId: string;
  modelId?: string;
  token?: string;
  client?: Client;
}

/** Short, because a write may be holding the hub's database meanwhile. */
export const TIMEOUT_MS = 3000;

export function unavailable(reason: string): HubError {
  const message =
    "The hub cannot ask its OpenFGA server who may do this, so it refuses. Try again shortly; its log has the details.";
  return new HubError("access_unavailable", message, undefined, { cause: new Error(reason) });
}

const next = z.string().optional();
const tuple = z
  .object({ user: z.string(), relation: z.string(), object: z.string(), condition: condition.nullish() })
  .transform(({ condition, ...key }): Tuple => (condition ? { ...key, condition } : key));
const tuplePage = z.object({ tuples: z.array(z.object({ key: tuple })), continuation_token: next });
const modelPage = z.object({
  authorization_models: z.array(z.looseObject({ id: z.string() })),
  continuation_token: next,
});
const named = z.object({ type: z.string(), id: z.string().default("*") });
const users = z.object({
  users: z.array(z.union([z.object({ object: named }), z.object({ wildcard: named })])),
});

/** What a model decides by. A server may add empty fields to what it was given. */
function rulesOf(json: Definition): unknown {
  const { types, conditions } = new Model(json);
  const rules = [...conditions.values()].map(({ name, expression, parameters }) => [
    name,
    expression,
    new Map(Object.entries(parameters ?? {}).map(([name, type]) => [name, nameOf(type)])),
  ]);
  return [types, new Set(rules)];
}

/** One store on an OpenFGA server. Whatever goes wrong is `access_unavailable`. */
export async function connect(
  { apiUrl, storeId, modelId, token: fixedToken, client }: Address,
  own: Definition,
) {
  const sdk = await import("@openfga/sdk");
  const api = new sdk.OpenFgaApi({
    apiUrl,
    // The SDK's retries would wait for as long as the server asks.
    retryParams: { maxRetry: 0 },
  });
  const bearer = client && new Bearer(client);
  const statusOf = (error: unknown) =>
    error instanceof sdk.FgaApiError || error instanceof sdk.FgaApiAuthenticationError
      ? error.statusCode
      : undefined;
  let foundModel: Promise<string> | undefined;
  let pinnedModel: Model | undefined;

  async function ask<Answer>(
    answer: z.ZodType<Answer>,
    send: (api: OpenFgaApi, options: object) => Promise<unknown>,
  ): Promise<Answer> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const json = { responseType: "json", transitional: { silentJSONParsing: false } };
    let token = fixedToken;
    async function attempt(): Promise<unknown> {
      if (bearer) token = await bearer.token(signal);
      const headers = token ? { Authorization: `Bearer ${token}` } : {};
      return send(api, { signal, headers, maxRedirects: 0, proxy: false, ...json });
    }
    try {
      const reply = await attempt().catch((error: unknown) => {
        if (bearer && statusOf(error) === 401) bearer.forget(token);
        // A server may close an idle connection just as it is used again.
        else if (!/ECONNRESET|socket hang up/.test(String(error))) throw error;
        return attempt();
      });
      return answer.parse(reply);
    } catch (error) {
      foundModel = undefined;
      // The SDK's errors can hold the request, so only their text is kept.
      const reason = signal.aborted ? `No answer in ${TIMEOUT_MS} ms` : String(error);
      throw unavailable((token ? reason.replaceAll(token, "[token]") : reason).slice(0, 500));
    }
  }

  function isOwn(json: unknown): boolean {
    const { data } = definition.safeParse(json);
    return data !== undefined && isDeepStrictEqual(rulesOf(data), rulesOf(own));
  }

  async function findOrWriteModel(): Promise<string> {
    let after: string | undefined;
    do {
      const page = await ask(modelPage, (api, options) =>
        api.readAuthorizationModels(storeId, 50, after, options),
      );
      const found = page.authorization_models.find(isOwn);
      if (found) return found.id;
      after = page.continuation_token;
    } while (after);
    // The SDK's types name a parameter's type by an enum of its own.
    const parameters = z.record(z.string(), z.looseObject({ type_name: z.enum(sdk.TypeName) }));
    const conditions = z.record(
      z.string(),
      z.object({ name: z.string(), expression: z.string(), parameters }),
    );
    const body = { ...withoutNulls(own), conditions: conditions.parse(own.conditions) };
    const written = await ask(z.object({ authorization_model_id: z.string().min(1) }), (api, options) =>
      api.writeAuthorizationModel(storeId, body, options),
    );
    return written.authorization_model_id;
  }

  /** A cached answer could outlive a revoked grant. */
  const consistency = sdk.ConsistencyPreference.HigherConsistency;

  async function chosenModel(): Promise<{ authorization_model_id: string }> {
    return { authorization_model_id: modelId ?? (await (foundModel ??= findOrWriteModel())) };
  }

  const asked = async () => ({ ...(await chosenModel()), consistency, context: now() });

  async function read({ object, relation, user }: TupleFilter): Promise<Tuple[]> {
    const tuples: Tuple[] = [];
    let continuation_token: string | undefined;
    do {
      const body = { tuple_key: { object, relation, user }, consistency, page_size: 100, continuation_token };
      const page = await ask(tuplePage, (api, options) => api.read(storeId, body, options));
      tuples.push(...page.tuples.map(({ key }) => key));
      ({ continuation_token } = page);
    } while (continuation_token);
    return tuples;
  }

  /** False if the server finds a conflict, and so changes nothing. */
  async function send(gone: Tuple[], added: Tuple[]): Promise<boolean> {
    const body = {
      ...(await chosenModel()),
      ...(gone.length > 0 && {
        deletes: { tuple_keys: gone.map(keyOf), on_missing: sdk.WriteRequestDeletesOnMissing.Ignore },
      }),
      ...(added.length > 0 && {
        writes: { tuple_keys: added, on_duplicate: sdk.WriteRequestWritesOnDuplicate.Ignore },
      }),
    };
    const answer = await ask(z.object({}).nullable(), (api, options) =>
      api
        .write(storeId, body, options)
        .catch((error: unknown) => (statusOf(error) === 409 ? null : Promise.reject(error))),
    );
    return answer !== null;
  }

  return {
    read,

    /** A pinned model may be from before end dates. */
    async takes(tuple: Tuple): Promise<boolean> {
      if (!tuple.condition || !modelId) return true;
      const answer = z
        .object({ authorization_model: definition })
        .transform((one) => new Model(one.authorization_model));
      pinnedModel ??= await ask(answer, (api, options) =>
        api.readAuthorizationModel(storeId, modelId, options),
      );
      return pinnedModel.counts(tuple);
    },

    async check({ user, relation, object }: Tuple, tuple_keys: Tuple[]): Promise<boolean> {
      const tuple_key = { user, relation, object };
      const body = { ...(await asked()), tuple_key, contextual_tuples: { tuple_keys } };
      const answer = z.object({ allowed: z.boolean() });
      return (await ask(answer, (api, options) => api.check(storeId, body, options))).allowed;
    },

    async listObjects(
      question: Omit<Tuple, "object"> & { type: string },
      tuple_keys: Tuple[],
    ): Promise<string[]> {
      const body = { ...(await asked()), ...question, contextual_tuples: { tuple_keys } };
      const answer = z.object({ objects: z.array(z.string()) });
      return (await ask(answer, (api, options) => api.listObjects(storeId, body, options))).objects;
    },

    async listUsers(object: { type: string; id: string }, relation: string, type: string): Promise<string[]> {
      const body = { ...(await asked()), object, relation, user_filters: [{ type }] };
      const answer = await ask(users, (api, options) => api.listUsers(storeId, body, options));
      return answer.users
        .map((user) => ("object" in user ? user.object : user.wildcard))
        .map(({ type, id }) => `${type}:${id}`);
    },

    /** Deletes go first, so a change that breaks off half way has granted too little rather than too much. */
    async write({ writes, deletes }: TupleChange): Promise<void> {
      const isDelete = new Set(deletes);
      for (const tuples of chunks([...deletes, ...writes], MAX_TUPLES_IN_WRITE)) {
        const gone = tuples.filter((one) => isDelete.has(one));
        const added = tuples.filter((one) => !isDelete.has(one));
        if (await send(gone, added)) continue;
        // A tuple that is there with another condition has to go first, in a request of its own.
        const replaced: Tuple[] = [];
        for (const one of added)
          replaced.push(...(await read(one)).filter((old) => !sameCondition(old, one)));
        if (replaced.length > 0) await send(replaced, []);
        if (!(await send(gone, added))) throw unavailable("The server reports a conflict between writes");
      }
    },
  };
}

export type Server = Awaited<ReturnType<typeof connect>>;
