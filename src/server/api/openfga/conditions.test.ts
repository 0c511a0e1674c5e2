import { expect, test } from "vitest";
import { fgaHub, modelJson, tuple } from "#test/fga";
import { OWN_STORE_ID } from "@/server/identity/relations/own-store";

const DOORS = {
  door: ["open: [user, user with at]"],
  conditions: ["at(site: string, sites: list<string>) { site in sites }"],
};
const GRANT = tuple('user:a open door:1 at {"sites": ["north"]}');
const KEY = tuple("user:a open door:1");
const refusal = (promise) =>
  promise.then(
    () => "accepted",
    (error) => `${error.statusCode} ${error.apiErrorCode}`,
  );

test("conditions are read back as they were written, and every query takes a context", async () => {
  const sdk = await (await fgaHub()).newStore(DOORS);
  await sdk.writeTuples([GRANT]);
  expect((await sdk.readLatestAuthorizationModel()).authorization_model.conditions).toEqual(
    modelJson(DOORS).conditions,
  );
  expect((await sdk.read()).tuples.map(({ key }) => key)).toEqual([GRANT]);

  for (const [site, count] of [
    ["north", 1],
    ["south", 0],
  ]) {
    const context = { site };
    const objects = { user: "user:a", relation: "open", type: "door", context };
    const users = {
      object: { type: "door", id: "1" },
      relation: "open",
      user_filters: [{ type: "user" }],
      context,
    };
    const streamed = [];
    for await (const one of sdk.streamedListObjects(objects)) streamed.push(one);
    const lists = [streamed, (await sdk.listObjects(objects)).objects, (await sdk.listUsers(users)).users];
    expect(lists.map(({ length }) => length)).toEqual([count, count, count]);
    const contextualTuples = [{ ...GRANT, user: "user:b" }];
    expect((await sdk.check({ ...KEY, user: "user:b", context, contextualTuples })).allowed).toBe(
      count === 1,
    );
  }
  const checks = [{ site: "north" }, { site: "south" }, { site: 1 }].map((context, index) => ({
    ...KEY,
    context,
    correlationId: `${index}`,
  }));
  expect(
    (await sdk.batchCheck({ checks })).result.map(({ allowed, error }) => error?.input_error ?? allowed),
  ).toEqual([true, false, "validation_error"]);
  expect(await refusal(sdk.check(KEY))).toBe("400 validation_error");

  await sdk.deleteTuples([KEY]);
  expect((await sdk.readChanges()).changes.map(({ tuple_key }) => tuple_key)).toEqual([GRANT, KEY]);
});

test("a write never changes a tuple's condition, and a bad context is refused", async () => {
  const sdk = await (await fgaHub()).newStore(DOORS);
  const ignoring = { conflict: { onDuplicateWrites: "ignore" } };
  await sdk.writeTuples([GRANT]);
  expect(await refusal(sdk.writeTuples([GRANT], ignoring))).toBe("accepted");
  for (const other of [KEY, tuple('user:a open door:1 at {"sites": []}')]) {
    expect(await refusal(sdk.writeTuples([other], ignoring))).toMatch(/^409/);
    expect(await refusal(sdk.writeTuples([other]))).toBe("400 write_failed_due_to_invalid_input");
  }
  expect(await refusal(sdk.writeTuples([{ ...KEY, user: "user:b", condition: {} }]))).toBe(
    "400 validation_error",
  );
  const nested = JSON.parse("[".repeat(500) + "]".repeat(500));
  for (const context of [
    { site: "\0" },
    { site: "x".repeat(33_000) },
    { floor: 1 },
    { sites: "north" },
    { sites: nested },
  ]) {
    const written = sdk.writeTuples([{ ...KEY, user: "user:b", condition: { name: "at", context } }]);
    expect(await refusal(written)).toBe("400 validation_error");
  }
  expect((await sdk.read()).tuples.map(({ key }) => key)).toEqual([GRANT]);
});

test("the hub's own store takes an end date, but none that the hub could not judge", async () => {
  const sdk = (await fgaHub()).sdk({ storeId: OWN_STORE_ID });
  const write = (context) =>
    refusal(
      sdk.writeTuples([{ ...tuple("user:a viewer printer:p"), condition: { name: "not_expired", context } }]),
    );
  const expires_at = "2030-01-01T00:00:00Z";
  expect(await write({})).toBe("400 validation_error");
  expect(await write({ expires_at, current_time: "2020-01-01T00:00:00Z" })).toBe("400 validation_error");
  expect(await write({ expires_at })).toBe("accepted");
});
