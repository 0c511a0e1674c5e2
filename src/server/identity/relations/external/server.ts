import { isDeepStrictEqual } from "node:util";
import type { OpenFgaApi } from "@openfga/sdk";
import { z } from "zod";
import { type Definition, definition } from "@/fga/definition";
import { chunks } from "@/fga/lists";
import { Model } from "@/fga/model";
import { withoutNulls } from "@/fga/parse-model";
import type { Tuple } from "@/fga/tuple";
import { HubError } from "@/server/core/errors";
import { MAX_TUPLES_IN_WRITE, type TupleChange, type TupleFilter } from "../tuples";

export interface Address {
  apiUrl: string;
  storeId: string;
  modelId?: string;
  token?: string;
}

/** Short, because a write may be holding the hub's database meanwhile. */
export const TIMEOUT_MS = 3000;

export function unavailable(reason: string): HubError {
  const message =
    "The hub cannot ask its OpenFGA server who may do this, so it refuses. Try again shortly; its log has the details.";
  return new HubError("access_unavailable", message, undefined, { cause: new Error(reason) });
}

const next = z.string().optional();
const tuple = z.object({ user: z.string(), relation: z.string(), object: z.string() });
const tuplePage = z.object({ tuples: z.array(z.object({ key: tuple })), continuation_token: next });
const modelPage = z.object({
  authorization_models: z.array(z.looseObject({ id: z.string() })),
  continuation_token: next,
});
const named = z.object({ type: z.string(), id: z.string().default("*") });
const users = z.object({
  users: z.array(z.union([z.object({ object: named }), z.object({ wildcard: named })])),
});

/** One store on an OpenFGA server. Whatever goes wrong is `access_unavailable`. */
export async function connect({ apiUrl, storeId, modelId, token }: Address, own: Definition) {
  const sdk = await import("@openfga/sdk");
  const api = new sdk.OpenFgaApi({
    apiUrl,
    credentials: token ? { method: sdk.CredentialsMethod.ApiToken, config: { token } } : undefined,
    // The SDK's retries would wait for as long as the server asks.
    retryParams: { maxRetry: 0 },
  });
  let foundModel: Promise<string> | undefined;

  async function ask<Answer>(
    answer: z.ZodType<Answer>,
    send: (api: OpenFgaApi, options: object) => Promise<unknown>,
  ): Promise<Answer> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const json = { responseType: "json", transitional: { silentJSONParsing: false } };
    const attempt = () => send(api, { signal, maxRedirects: 0, proxy: false, ...json });
    try {
      // A server may close an idle connection just as it is used again.
      const reply = await attempt().catch((error: unknown) =>
        /ECONNRESET|socket hang up/.test(String(error)) ? attempt() : Promise.reject(error),
      );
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
    if (!data || Object.keys(data.conditions ?? {}).length > 0) return false;
    return isDeepStrictEqual(new Model(data).types, new Model(own).types);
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
    const written = await ask(z.object({ authorization_model_id: z.string().min(1) }), (api, options) =>
      api.writeAuthorizationModel(storeId, withoutNulls(own), options),
    );
    return written.authorization_model_id;
  }

  /** A cached answer could outlive a revoked grant. */
  const consistency = sdk.ConsistencyPreference.HigherConsistency;

  async function chosenModel(): Promise<{ authorization_model_id: string }> {
    return { authorization_model_id: modelId ?? (await (foundModel ??= findOrWriteModel())) };
  }

  return {
    async check({ user, relation, object }: Tuple, tuple_keys: Tuple[]): Promise<boolean> {
      const tuple_key = { user, relation, object };
      const body = { ...(await chosenModel()), consistency, tuple_key, contextual_tuples: { tuple_keys } };
      const answer = z.object({ allowed: z.boolean() });
      return (await ask(answer, (api, options) => api.check(storeId, body, options))).allowed;
    },

    async listObjects(
      question: Omit<Tuple, "object"> & { type: string },
      tuple_keys: Tuple[],
    ): Promise<string[]> {
      const body = { ...(await chosenModel()), consistency, ...question, contextual_tuples: { tuple_keys } };
      const answer = z.object({ objects: z.array(z.string()) });
      return (await ask(answer, (api, options) => api.listObjects(storeId, body, options))).objects;
    },

    async listUsers(object: { type: string; id: string }, relation: string, type: string): Promise<string[]> {
      const body = { ...(await chosenModel()), consistency, object, relation, user_filters: [{ type }] };
      const answer = await ask(users, (api, options) => api.listUsers(storeId, body, options));
      return answer.users
        .map((user) => ("object" in user ? user.object : user.wildcard))
        .map(({ type, id }) => `${type}:${id}`);
    },

    async read(tuple_key: TupleFilter): Promise<Tuple[]> {
      const tuples: Tuple[] = [];
      let continuation_token: string | undefined;
      do {
        const body = { tuple_key, consistency, page_size: 100, continuation_token };
        const page = await ask(tuplePage, (api, options) => api.read(storeId, body, options));
        tuples.push(...page.tuples.map(({ key }) => key));
        ({ continuation_token } = page);
      } while (continuation_token);
      return tuples;
    },

    /** Deletes go first, so a change that breaks off half way has granted too little rather than too much. */
    async write({ writes, deletes }: TupleChange): Promise<void> {
      const isDelete = new Set(deletes);
      for (const tuples of chunks([...deletes, ...writes], MAX_TUPLES_IN_WRITE)) {
        const gone = tuples.filter((one) => isDelete.has(one));
        const added = tuples.filter((one) => !isDelete.has(one));
        const body = {
          ...(await chosenModel()),
          ...(gone.length > 0 && {
            deletes: { tuple_keys: gone, on_missing: sdk.WriteRequestDeletesOnMissing.Ignore },
          }),
          ...(added.length > 0 && {
            writes: { tuple_keys: added, on_duplicate: sdk.WriteRequestWritesOnDuplicate.Ignore },
          }),
        };
        await ask(z.object({}), (api, options) => api.write(storeId, body, options));
      }
    },
  };
}

export type Server = Awaited<ReturnType<typeof connect>>;
