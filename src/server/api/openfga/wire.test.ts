import { expect, onTestFinished, test, vi } from "vitest";
import { fgaHub, modelJson, tuple } from "#test/fga";
import { OWN_STORE_ID } from "@/server/identity/relations/own-store";

const DOCS = { doc: ["editor: [user, doc#editor]", "viewer: [user] or editor"], note: ["viewer: [user]"] };
const EDITS = tuple("user:a editor doc:1");
const UNKNOWN = "01ARZ3NDEKTSV4RRFFQ69G5FAV";
const STORES = "/api/fga/stores";
const range = (length) => Array.from({ length }, (_, index) => index);
const keys = (...tuple_keys) => ({ tuple_keys });
const refusal = ({ status, body }) => [status, body.code];

/** On a busy machine, the deadline would cut a list short. */
function stopTheClock() {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
}

/** Each page's entries, following the tokens to the end. */
async function pages(field, read) {
  const all = [];
  let continuationToken;
  do {
    const page = await read({ pageSize: 2, continuationToken });
    all.push(page[field]);
    continuationToken = page.continuation_token;
  } while (continuationToken);
  return all;
}

test("only the hub's own admins get in, and the refusals have OpenFGA's shape", async () => {
  const { anonymous, admin, key, hub } = await fgaHub();
  const missing = await anonymous.get(STORES);
  expect([missing.status, missing.body]).toEqual([
    401,
    { code: "bearer_token_missing", message: expect.any(String), error_code: "missing_credentials" },
  ]);
  expect(refusal(await anonymous.get("/api/fga/anything"))).toEqual([401, "bearer_token_missing"]);
  expect(refusal(await anonymous.get(STORES, { authorization: "Bearer no" }))).toEqual([
    401,
    "unauthenticated",
  ]);

  const [printer] = await admin.ok("GET", "/api/printers");
  const foreign = await key("admin");
  await hub.db.organization.create({ data: { id: "other", name: "Other", settings: {} } });
  await hub.db.apiKey.update({ where: { id: foreign.id }, data: { organizationId: "other" } });
  for (const caller of [
    foreign,
    await key("print"),
    await key("settings:write"),
    await key("admin", { allowed_printer_ids: [printer.id] }),
  ]) {
    expect(refusal(await caller.get(STORES))).toEqual([403, "forbidden"]);
  }

  const limited = await key("admin", { request_limit: { count: 1, window_seconds: 3600 } });
  expect((await limited.get(STORES)).status).toBe(200);
  const second = await limited.get(STORES);
  expect([...refusal(second), second.headers.has("retry-after")]).toEqual([429, "resource_exhausted", true]);
});

test("the OpenAPI document has the routes, with their own kind of error", async () => {
  const { paths } = await (await fgaHub()).anonymous.ok("GET", "/openapi.json");
  const { requestBody, responses } = paths[`${STORES}/{store_id}/check`].post;
  expect(requestBody.content["application/json"].schema.required).toEqual(["tuple_key"]);
  expect(responses.default.content["application/json"].schema.required).toEqual(["code", "message"]);
  expect(paths[STORES].get.parameters.filter(({ required }) => required)).toEqual([]);
});

test("stores are made, paged, kept apart and deleted, and the audit has it all", async () => {
  const { sdk, newStore, admin, apiUrl, hub } = await fgaHub();
  const [first, second] = [await newStore(DOCS, ["user:a editor doc:1"]), await newStore(DOCS)];
  expect([(await first.check(EDITS)).allowed, (await second.check(EDITS)).allowed]).toEqual([true, false]);
  const listed = await pages("stores", (options) => sdk({ apiUrl: `${apiUrl}/` }).listStores(options));
  expect(listed.map((page) => page.map(({ name }) => name))).toEqual([["label-hub", "trial"], ["trial"]]);
  expect((await sdk().listStores({ name: "label-hub" })).stores).toMatchObject([{ id: OWN_STORE_ID }]);

  await first.deleteStore();
  await first.deleteStore();
  await expect(first.getStore()).rejects.toMatchObject({
    statusCode: 404,
    apiErrorCode: "store_id_not_found",
  });
  expect(await hub.db.fgaTuple.count({ where: { storeId: first.storeId } })).toBe(0);
  const actions = (await admin.ok("GET", "/api/admin/audit")).map(({ action }) => action);
  expect(actions.filter((action) => /^(access_|grant)/.test(action))).toEqual([
    "access_store.deleted",
    ...range(2).flatMap(() => ["access_model.created", "access_store.created"]),
    "grant.created", // The first printer's.
  ]);
});

test("the hub's own store stays, its grants count and are audited, and another model changes no decision", async () => {
  const { sdk, admin, hub } = await fgaHub();
  const own = sdk({ storeId: OWN_STORE_ID });
  const grant = tuple("user:a operator printer:p");
  await expect(own.deleteStore()).rejects.toThrow("cannot be deleted");
  await own.writeTuples([grant]);
  expect(await hub.relations.check(grant)).toBe(true);

  await own.writeAuthorizationModel(modelJson({ printer: ["operator: [user:*]"] }));
  await own.write({ writes: [tuple("user:* operator printer:p")], deletes: [grant] });
  expect((await own.check(grant)).allowed).toBe(true);
  expect(await hub.relations.check(grant)).toBe(false);
  const events = (await admin.ok("GET", "/api/admin/audit")).filter(({ detail }) => detail.user === "user:a");
  expect(events).toMatchObject([
    { action: "grant.deleted", detail: grant },
    { action: "grant.created", detail: grant },
  ]);
});

test("models are kept, newest first, and a request may name an older one", async () => {
  const sdk = await (await fgaHub()).newStore(DOCS, ["user:a editor doc:1"]);
  const { authorization_model: oldest } = await sdk.readLatestAuthorizationModel();
  const newer = modelJson({ doc: ["editor: [user:*]"] });
  const ids = [oldest.id];
  for (const model of [newer, newer])
    ids.unshift((await sdk.writeAuthorizationModel(model)).authorization_model_id);
  const listed = await pages("authorization_models", (options) => sdk.readAuthorizationModels(options));
  expect(listed.flat().map(({ id }) => id)).toEqual(ids);
  const older = { authorizationModelId: oldest.id };
  expect((await sdk.readAuthorizationModel(older)).authorization_model.type_definitions[1]).toEqual(
    modelJson(DOCS).type_definitions[1],
  );
  expect([(await sdk.check(EDITS)).allowed, (await sdk.check(EDITS, older)).allowed]).toEqual([false, true]);
});

test("a write is all or nothing, and read and changes show what happened", async () => {
  const texts = ["user:a editor doc:1", "user:b viewer doc:1", "user:a viewer doc:2", "user:a viewer note:1"];
  const sdk = await (await fgaHub()).newStore(DOCS, texts);
  const tuples = texts.map(tuple);
  const read = async (filter) =>
    (await pages("tuples", (options) => sdk.read(filter, options))).flat().map(({ key }) => key);
  const overlapping = { writes: [tuple("user:c viewer note:1"), EDITS], deletes: [tuples[1]] };
  await expect(sdk.write(overlapping)).rejects.toThrow("exists already");
  expect(await read({})).toEqual(tuples);
  expect(await read({ object: "doc:1" })).toEqual(tuples.slice(0, 2));
  expect(await read({ object: "doc:", user: "user:a" })).toEqual([tuples[0], tuples[2]]);
  expect(await read({ object: "doc:1", relation: "viewer", user: "user:b" })).toEqual([tuples[1]]);

  const { changes, continuation_token: continuationToken } = await sdk.readChanges({ type: "doc" });
  const later = () => sdk.readChanges({ type: "doc" }, { continuationToken });
  expect(changes.map((change) => change.tuple_key)).toEqual(tuples.slice(0, 3));
  expect(await later()).toEqual({ changes: [], continuation_token: continuationToken });
  await sdk.write(overlapping, { conflict: { onDuplicateWrites: "ignore" } });
  expect((await later()).changes).toMatchObject([
    { tuple_key: tuples[1], operation: "TUPLE_OPERATION_DELETE" },
  ]);
  expect((await sdk.readChanges({ type: "", startTime: "2999-01-01T00:00:00Z" })).changes).toEqual([]);
  await expect(sdk.readChanges({ type: "note" }, { continuationToken })).rejects.toMatchObject({
    apiErrorCode: "query_string_type_continuation_token_mismatch",
  });
});

test("a batch answers its good checks beside a bad one, and expand answers with a tree", async () => {
  const sdk = await (await fgaHub()).newStore(DOCS, ["user:a editor doc:1"]);
  const other = tuple("user:b editor doc:1");
  const checks = [EDITS, other, { ...other, contextualTuples: keys(other) }, tuple("user:a flies doc:1")];
  const { result } = await sdk.batchCheck({
    checks: checks.map((one, index) => ({ ...one, correlationId: `${index}` })),
  });
  expect(result.map(({ allowed, error }) => error?.input_error ?? allowed)).toEqual([
    true,
    false,
    true,
    "validation_error",
  ]);
  expect((await sdk.expand({ relation: "editor", object: "doc:1" })).tree).toEqual({
    root: { name: "doc:1#editor", leaf: { users: { users: ["user:a"] } } },
  });
});

test("a list stops at 1000, and the streamed one goes on", async () => {
  const sdk = await (
    await fgaHub()
  ).newStore(
    DOCS,
    range(1100).map((n) => `user:a viewer note:${n}`),
  );
  const question = { user: "user:a", relation: "viewer", type: "note" };
  stopTheClock();
  expect((await sdk.listObjects(question)).objects).toHaveLength(1000);
  const streamed = new Set();
  for await (const { object } of sdk.streamedListObjects(question)) streamed.add(object);
  expect(streamed.size).toBe(1100);
});

test("each mistake has OpenFGA's code, and changes nothing", async () => {
  const { admin, newStore, hub } = await fgaHub();
  const chain = range(26).map((n) => `doc:${n + 1}#editor editor doc:${n + 2}`);
  const S = `${STORES}/${(await newStore(DOCS, ["user:a editor doc:1", ...chain])).storeId}`;
  const empty = `${STORES}/${(await newStore()).storeId}`;
  const fresh = tuple("user:z editor doc:1");
  const many = range(101).map((n) => tuple(`user:${n} editor doc:1`));
  const item = { tuple_key: EDITS, correlation_id: "1" };
  const users = { object: { type: "doc", id: "1" }, relation: "viewer" };
  const conditions = { small: { name: "small", expression: "x < 3" } };
  // prettier-ignore
  const mistakes = [
    ["undefined_endpoint", `${S}/assertions/${UNKNOWN}`],
    ["store_id_not_found", `${STORES}/${UNKNOWN}/read`, {}],
    ["store_id_not_found", `${STORES}/${UNKNOWN}/authorization-models`, modelJson(DOCS)],
    ["validation_error", `${STORES}/not-an-id`],
    ["validation_error", STORES, { name: "ab" }],
    ["validation_error", STORES, { name: "a\0bc" }],
    ["validation_error", STORES, "{"],
    ["page_size_invalid", `${STORES}?page_size=101`],
    ["page_size_invalid", `${S}/read`, { page_size: 0 }],
    ["invalid_continuation_token", `${S}/read`, { continuation_token: "nonsense" }],
    ["invalid_continuation_token", `${S}/changes?continuation_token=nonsense`],
    ["validation_error", `${S}/changes?start_time=yesterday`],
    ["validation_error", `${S}/read`, { tuple_key: { object: "doc:" } }],
    ["validation_error", `${S}/read`, { tuple_key: { user: "user:a" } }],
    ["validation_error", `${S}/authorization-models`, { schema_version: "1.1" }],
    ["invalid_authorization_model", `${S}/authorization-models`, { ...modelJson(DOCS), conditions }],
    ["invalid_authorization_model", `${S}/authorization-models`, { ...modelJson(DOCS), schema_version: "1.0" }],
    ["authorization_model_not_found", `${S}/authorization-models/${UNKNOWN}`],
    ["authorization_model_not_found", `${S}/check`, { tuple_key: EDITS, authorization_model_id: UNKNOWN }],
    ["latest_authorization_model_not_found", `${empty}/check`, { tuple_key: EDITS }],
    ["authorization_model_resolution_too_complex", `${S}/check`, { tuple_key: tuple("user:a editor doc:27") }],
    ["validation_error", `${S}/check`, {}],
    ["validation_error", `${S}/check`, { tuple_key: EDITS, contextual_tuples: keys(...many) }],
    ["invalid_tuple", `${S}/check`, { tuple_key: EDITS, contextual_tuples: keys(tuple("user:* editor doc:1")) }],
    ["validation_error", `${S}/batch-check`, { checks: [item, item] }],
    ["validation_error", `${S}/batch-check`, { checks: [] }],
    ["validation_error", `${S}/expand`, { tuple_key: { object: "doc:1", relation: "flies" } }],
    ["type_not_found", `${S}/streamed-list-objects`, { type: "ship", relation: "viewer", user: "user:a" }],
    ["relation_not_found", `${S}/list-objects`, { type: "doc", relation: "constructor", user: "user:a" }],
    ["validation_error", `${S}/list-users`, { ...users, user_filters: [] }],
    ["invalid_write_input", `${S}/write`, {}],
    ["exceeded_entity_limit", `${S}/write`, { writes: keys(...many) }],
    ["cannot_allow_duplicate_tuples_in_one_request", `${S}/write`, { writes: keys(fresh), deletes: keys(fresh) }],
    ["write_failed_due_to_invalid_input", `${S}/write`, { deletes: keys(EDITS, fresh) }],
    ["validation_error", `${S}/write`, { writes: keys(fresh, tuple("doc:1#editor editor doc:1")) }],
    ["validation_error", `${S}/write`, { writes: keys({ ...fresh, condition: { name: "small" } }) }],
    ["validation_error", `${S}/write`, { writes: keys(tuple("user:\0 editor doc:1")) }],
    ["validation_error", `${S}/write`, { deletes: keys(tuple("user:\ud800 editor doc:1")) }],
  ];
  stopTheClock();
  const before = await hub.db.fgaChange.count();
  for (const [code, path, body] of mistakes) {
    const status = ["undefined_endpoint", "store_id_not_found"].includes(code) ? 404 : 400;
    const answer = await admin.call(body ? "POST" : "GET", path, body);
    expect.soft(refusal(answer), `${path} ${JSON.stringify(body)}`).toEqual([status, code]);
  }
  expect(await hub.db.fgaChange.count()).toBe(before);

  const broken = await admin.raw("POST", `${S}/streamed-list-objects`, {
    type: "doc",
    relation: "editor",
    user: "user:a",
  });
  const lines = (await broken.text())
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines[0]).toEqual({ result: { object: "doc:1" } });
  expect(lines.at(-1).error.code).toBe("authorization_model_resolution_too_complex");
});
