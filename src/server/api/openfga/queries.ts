import { z } from "zod";
import { check } from "@/fga/check";
import { context as contextValues } from "@/fga/definition";
import { expand } from "@/fga/expand";
import { isFgaError } from "@/fga/fga-error";
import { listObjects } from "@/fga/list-objects";
import { listUsers } from "@/fga/list-users";
import { distinct } from "@/fga/lists";
import type { Model } from "@/fga/model";
import { type Context, splitUser, typeOf } from "@/fga/tuple";
import { type World, worldOf } from "@/fga/world";
import { maskKeys } from "@/server/core/key-format";
import { ulidText } from "@/server/core/schemas";
import { MAX_CONTEXTUAL_TUPLES, tupleReader } from "@/server/identity/relations/tuples";
import { firstResults, streamObjects } from "./listing";
import { chosenModel } from "./models";
import { type Call, operation, optional } from "./operation";
import { tupleKey, writtenKey } from "./tuple-keys";

const contextualKeys = optional(z.array(writtenKey).max(MAX_CONTEXTUAL_TUPLES));
const contextual_tuples = optional(z.object({ tuple_keys: contextualKeys }));
const context = optional(contextValues.describe("Values for the parameters of conditions."));
const query = z.object({ authorization_model_id: optional(ulidText), contextual_tuples, context });
const type = z.string().max(254);
const { user, relation } = tupleKey.shape;

const batchItem = z.object({
  tuple_key: tupleKey,
  contextual_tuples,
  context,
  correlation_id: z.string().regex(/^[\w-]{1,36}$/, "must be 1 to 36 letters, digits, _ or -"),
});

const batchQuery = query.omit({ contextual_tuples: true, context: true }).extend({
  checks: z
    .array(batchItem)
    .min(1)
    .max(50)
    .refine(
      (items) => distinct(items.map((item) => item.correlation_id)).length === items.length,
      "each needs a correlation_id of its own",
    ),
});

const objectsQuery = query.extend({ type, relation, user });

const usersQuery = query.extend({
  object: z.object({ type, id: z.string().max(512) }),
  relation,
  user_filters: z.tuple([z.object({ type, relation: optional(relation) })], "must hold exactly one filter"),
  contextual_tuples: contextualKeys,
});

function worldIn(
  { hub, storeId }: Call,
  model: Model,
  keys: z.infer<typeof contextualKeys>,
  context?: Context,
): World {
  return worldOf(model, tupleReader(hub.db, storeId), keys, context);
}

async function worldFor(call: Call, input: z.infer<typeof query>): Promise<World> {
  return worldIn(call, await chosenModel(call, input), input.contextual_tuples?.tuple_keys, input.context);
}

async function checkItem(call: Call, model: Model, item: z.infer<typeof batchItem>): Promise<object> {
  try {
    const world = worldIn(call, model, item.contextual_tuples?.tuple_keys, item.context);
    return { allowed: await check(world, item.tuple_key) };
  } catch (error) {
    if (!isFgaError(error)) throw error;
    return { error: { input_error: error.code, message: maskKeys(error.message) } };
  }
}

function userView(user: string): object {
  const { object, relation } = splitUser(user);
  const type = typeOf(object);
  const id = object.slice(type.length + 1);
  if (relation) return { userset: { type, id, relation } };
  return id === "*" ? { wildcard: { type } } : { object: { type, id } };
}

function post(name: string, path: string, summary: string) {
  return { name, method: "POST", path: `/stores/{store_id}/${path}`, summary } as const;
}

export const QUERY_OPERATIONS = [
  operation(
    {
      ...post("Check", "check", "Ask whether a user has a relation to an object"),
      input: query.extend({ tuple_key: tupleKey }),
    },
    async (call, input) => ({
      allowed: await check(await worldFor(call, input), input.tuple_key),
      resolution: "",
    }),
  ),

  operation(
    { ...post("BatchCheck", "batch-check", "Make several checks"), input: batchQuery },
    async (call, input) => {
      const model = await chosenModel(call, input);
      const result = new Map<string, object>();
      for (const item of input.checks) result.set(item.correlation_id, await checkItem(call, model, item));
      return { result: Object.fromEntries(result) };
    },
  ),

  operation(
    {
      ...post("Expand", "expand", "Open one relation of an object"),
      input: query.omit({ context: true }).extend({ tuple_key: tupleKey.omit({ user: true }) }),
    },
    async (call, input) => ({ tree: { root: await expand(await worldFor(call, input), input.tuple_key) } }),
  ),

  operation(
    {
      ...post("ListObjects", "list-objects", "List the objects that a user has a relation to"),
      input: objectsQuery,
    },
    async (call, input) => ({ objects: await firstResults(listObjects(await worldFor(call, input), input)) }),
  ),

  operation(
    {
      ...post("StreamedListObjects", "streamed-list-objects", "List those objects, one a line"),
      input: objectsQuery,
    },
    async (call, input) => streamObjects(call, listObjects(await worldFor(call, input), input)),
  ),

  operation(
    {
      ...post("ListUsers", "list-users", "List the users that have a relation to an object"),
      input: usersQuery,
    },
    async (call, input) => {
      const world = worldIn(call, await chosenModel(call, input), input.contextual_tuples, input.context);
      const { object, relation, user_filters } = input;
      const users = listUsers(world, {
        object: `${object.type}:${object.id}`,
        relation,
        filter: user_filters[0],
      });
      return { users: (await firstResults(users)).map(userView) };
    },
  ),
];
