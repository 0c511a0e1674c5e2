import { expect, test } from "vitest";
import { KEYS, outcome } from "#test/callers";
import { modelJson, tuple } from "#test/fga";
import { testHub } from "#test/hub";
import { organization } from "#test/people";
import { OWN_STORE_ID } from "@/server/identity/relations/own-store";

const STORES = "/api/fga/stores";
const MODEL = modelJson({ doc: ["viewer: [user]"] });
const VIEWER = tuple("user:one viewer doc:plan");

async function twoStores() {
  const t = await testHub();
  const ids = [];
  for (const name of ["mine", "theirs"]) {
    ids.push((await t.admin.ok("POST", STORES, { name })).id);
    await t.admin.ok("POST", `${STORES}/${ids.at(-1)}/authorization-models`, MODEL);
  }
  return { ...t, mine: ids[0], theirs: ids[1] };
}

async function allowedTo(client, id) {
  const calls = {
    check: ["POST", `/${id}/check`, { tuple_key: VIEWER }],
    read: ["POST", `/${id}/read`, {}],
    write: ["POST", `/${id}/write`, { writes: { tuple_keys: [VIEWER] } }],
    model: ["POST", `/${id}/authorization-models`, MODEL],
    list: ["GET", ""],
    create: ["POST", "", { name: "another" }],
    delete: ["DELETE", `/${id}`],
  };
  const allowed = [];
  for (const [name, [method, path, body]] of Object.entries(calls)) {
    const { status } = await client.call(method, STORES + path, body);
    if (status !== 403) allowed.push(status < 300 ? name : `${name} ${status}`);
  }
  return allowed;
}

test("an app's key checks or writes in the stores that it names, and nowhere else", async () => {
  const { key, mine, theirs } = await twoStores();
  const app = (scope) => key(scope, { allowed_store_ids: [mine, OWN_STORE_ID] });
  expect(await allowedTo(await app("fga:check"), mine)).toEqual(["check", "read"]);
  expect(await allowedTo(await app("fga:write"), mine)).toEqual(["write", "model"]);
  expect(await allowedTo(await app("fga:write"), OWN_STORE_ID)).toEqual([]);
  expect(await allowedTo(await app("admin"), theirs)).toEqual([]);
  expect(await allowedTo(await key("fga:*"), mine)).toEqual([]);
});

test("only the hub's admins, or a key that has a store, can give it to another key", async () => {
  const t = await twoStores();
  const give = (by, id) =>
    outcome(by.post(KEYS, { name: "App", scopes: ["fga:check"], allowed_store_ids: [id] }));
  const holder = await t.key(["keys:write", "fga:check"], { allowed_store_ids: [t.mine] });
  expect([await give(holder, t.mine), await give(holder, t.theirs)]).toEqual([201, "insufficient_scope"]);
  expect(await give(await t.key(["keys:write", "fga:check"]), t.mine)).toBe("insufficient_scope");
  expect(await give(await organization(t, "annex"), t.mine)).toBe("validation_error");
});
