import { describe, expect, test } from "vitest";
import { memoryReader, modelJson, testWorld, tuple } from "#test/fga";
import { check } from "../check";
import { expand } from "../expand";
import { listObjects } from "../list-objects";
import { listUsers } from "../list-users";
import { collect } from "../lists";
import { Model } from "../model";
import { validateModel } from "../validate-model";
import { worldOf } from "../world";

const UNDECIDED = {
  code: "validation_error",
  message: expect.stringContaining("missing the parameter weight"),
};
const SHELVES = {
  crew: ["member: [user]"],
  room: ["enter: [user]"],
  shelf: [
    "room: [room with light]",
    "banned: [user with light]",
    "keeper: [user]",
    "load: [user, user with light, user:* with light, crew#member with light] or keeper or enter from room",
    "stock: load and keeper",
    "take: keeper but not banned",
  ],
  conditions: ["light(weight: int, most: int) { weight <= most }"],
};
const light = (text) => `${text} light {"most": 5}`;
const may = async (text, tuples, context, contextual = []) =>
  check(await testWorld(SHELVES, tuples, contextual, context), tuple(text));

describe("tuples", () => {
  test.for([
    [[light("user:a load shelf:1")]],
    [[light("user:* load shelf:1")]],
    [[light("crew:x#member load shelf:1"), "user:a member crew:x"]],
    [[light("room:x room shelf:1"), "user:a enter room:x"]],
  ])("%s counts where its condition holds, stored or contextual, on every query", async ([tuples]) => {
    for (const lists of [
      [tuples, []],
      [[], tuples],
    ]) {
      async function answers(context) {
        const world = await testWorld(SHELVES, ...lists, context);
        const size = async (batches) => (await collect(batches)).length;
        return Promise.all(
          [
            check(world, tuple("user:a load shelf:1")),
            size(listObjects(world, { user: "user:a", relation: "load", type: "shelf" })),
            size(listUsers(world, { object: "shelf:1", relation: "load", filter: { type: "user" } })),
          ].map((answer) => answer.catch((error) => error)),
        );
      }
      expect(await answers({ weight: 5 })).toEqual([true, 1, 1]);
      expect(await answers({ weight: 6 })).toEqual([false, 0, 0]);
      expect(await answers({})).toMatchObject([UNDECIDED, UNDECIDED, UNDECIDED]);
    }
  });

  test("a query cannot override what the tuple says", async () => {
    expect(await may("user:a load shelf:1", [light("user:a load shelf:1")], { weight: 6, most: 9 })).toBe(
      false,
    );
  });

  test("an error gives way to a branch that decides, and never lifts a ban", async () => {
    const [loads, keeps, banned] = [
      light("user:a load shelf:1"),
      "user:a keeper shelf:1",
      light("user:a banned shelf:1"),
    ];
    expect(await may("user:a load shelf:1", [loads, keeps])).toBe(true);
    expect(await may("user:a stock shelf:1", [loads])).toBe(false);
    expect(await may("user:a take shelf:1", [banned])).toBe(false);
    await expect(may("user:a take shelf:1", [keeps, banned])).rejects.toMatchObject(UNDECIDED);
    expect(await may("user:a take shelf:1", [keeps, banned], { weight: 6 })).toBe(true);
  });

  test("somebody else's condition is not evaluated", async () => {
    expect(await may("user:b load shelf:1", [], {}, [light("user:a load shelf:1")])).toBe(false);
  });

  test.for([
    "user:* load shelf:1",
    "user:a load shelf:1 heavy",
    'user:a load shelf:1 light {"most": "many"}',
    'user:a load shelf:1 light {"constructor": 1}',
  ])("%s is refused as a contextual tuple, and passed over as a stored one", async (text) => {
    await expect(testWorld(SHELVES, [], [text])).rejects.toMatchObject({ code: "invalid_tuple" });
    const world = await testWorld(SHELVES, [text], [], { weight: 1, most: 5 });
    expect(await check(world, tuple("user:a load shelf:1"))).toBe(false);
    expect(JSON.stringify(await expand(world, { object: "shelf:1", relation: "load" }))).not.toContain(
      "user:",
    );
  });
});

const modelWith = (condition) => ({ doc: ["viewer: [user with c]"], conditions: [`c${condition}`] });

async function holds(condition, context) {
  await validateModel(modelJson(modelWith(condition)));
  const world = await testWorld(modelWith(condition), ["user:a viewer doc:1 c"], [], context);
  return check(world, tuple("user:a viewer doc:1"));
}

describe("expressions", () => {
  // prettier-ignore
  test.for([
    ["bool", "x", true, false, "true"],
    ["string", 'x.startsWith("QL") && x.matches("^[A-Z]{2}-[0-9]{3}$")', "QL-800", "QL-80", 800],
    ["int", "x % 2 == 1", "9007199254740993", 4, 1.5],
    ["uint", "x + 1u == 3u", 2, "3", -2],
    ["double", "x / 2.0 == 0.75", "1.5", 3, "0x10"],
    ["duration", 'x > duration("1h")', "1h0.5s", "-2h", "1d"],
    ["timestamp", "x > timestamp(86400)", "1970-01-02T00:00:00.000000001Z", "1970-01-02T01:00:00+01:00", "1970-02-30T00:00:00Z"],
    ["timestamp", 'x.getHours("Europe/Oslo") < 9', "2030-01-07T23:30:00Z", "2030-01-07T08:30:00Z", "2030-01-07"],
    ["ipaddress", 'x.in_cidr("192.0.2.0/25")', "::ffff:192.0.2.127", "192.0.2.128", "192.0.2"],
    ["ipaddress", 'x.in_cidr("2001:db8::/32") && x != ipaddress("2001:db8::1")', "2001:db8::2", "2001:db8:0::1", 1],
    ["list<int>", "x.exists(n, n > 2) && x.map(n, n * 2)[0] == 2", [1, 3], [1, 2], [1, "a"]],
    ["map<string>", 'has(x.tape) && x["tape"] in ["red"]', { tape: "red" }, { constructor: "red" }, ["red"]],
  ])("%s: %s", async ([type, expression, yes, no, wrong]) => {
    const ask = (x) => holds(`(x: ${type}) { ${expression} }`, { x, unused: 1 });
    expect([await ask(yes), await ask(no)]).toEqual([true, false]);
    for (const x of [wrong, null]) await expect(ask(x)).rejects.toThrow(`x must be of type ${type}`);
  });

  test.for([
    ["(x: int) { 1 / x == 1 }", { x: 0 }],
    ['(x: map<int>) { !(x["a"] == 1) }', { x: {} }],
    ["(x: list<int>) { x[0] }", { x: [1] }],
    ['(x: ipaddress) { !x.in_cidr("192.0.2.0/33") }', { x: "192.0.2.1" }],
    ["(x: int, y: int) { x == 1 || y == 1 }", { x: 1 }],
  ])("%s is an error, not an answer", async ([condition, context]) => {
    await expect(holds(condition, context)).rejects.toThrow("cannot be evaluated");
  });

  test.for([
    "x +",
    "y > 1",
    "x + 1",
    'x != "1"',
    "x.size() > 0",
    "nope(x)",
    "x && true",
    "x.a",
    "[1].all(n, m)",
    `${"(".repeat(101)}true${")".repeat(101)}`,
  ])("a model with %s is refused", async (expression) => {
    const json = modelJson(modelWith("(x: int) { x > 0 }"));
    json.conditions.c.expression = expression;
    await expect(validateModel(json)).rejects.toMatchObject({ code: "invalid_authorization_model" });
  });

  test("a parameter of type any takes whatever JSON can say", async () => {
    const json = modelJson(modelWith("(x: int) { x > 0 }"));
    json.conditions.c = {
      name: "c",
      expression: "x.a[1] == 2 && x.b == null",
      parameters: { x: { type_name: "TYPE_NAME_ANY" } },
    };
    const reader = memoryReader([tuple("user:a viewer doc:1 c")]);
    const world = worldOf(new Model(await validateModel(json)), reader, [], { x: { a: ["1", 2], b: null } });
    expect(await check(world, tuple("user:a viewer doc:1"))).toBe(true);
  });

  test("a model must have the conditions that it names, and may have more", async () => {
    const json = modelJson(modelWith("(x: int) { x > 0 }"));
    const { c } = json.conditions;
    const withConditions = (conditions) => validateModel({ ...json, conditions });
    await expect(withConditions({})).rejects.toThrow("no condition c");
    await expect(withConditions({ c, d: c })).rejects.toThrow("another name");
    await expect(
      withConditions({ c: { ...c, parameters: { x: { type_name: "TYPE_NAME_LIST" } } } }),
    ).rejects.toThrow("generic type");
    expect((await withConditions({ c, d: { ...c, name: "d" } })).conditions).toHaveProperty("d");
  });
});

describe("cost", () => {
  const numbers = (length) => Array.from({ length }, (_, index) => index);

  test.for([
    ["(x: list<int>) { x.all(a, x.all(b, x.all(c, x.all(d, true)))) || true }", numbers(1000)],
    [`(x: string) { [x]${".map(a, a + a)".repeat(40)}.size() == 1 }`, "ab"],
    [`(x: string) { [x]${".map(a, [a, a])".repeat(40)} != [] }`, "ab"],
    ['(x: string) { x.matches("(a?b?c?d?e?f?){1000}") }', "a".repeat(1000)],
    ['(x: list<int>) { x.all(a, timestamp(a).getHours("Europe/Oslo") < 25) }', numbers(100)],
  ])("%s is broken off", async ([condition, x]) => {
    await expect(holds(condition, { x })).rejects.toThrow("costs too much");
  });

  test("a long list is within the limit, but not for every one of many tuples", async () => {
    const [condition, context] = ["(x: list<int>) { 3999 in x }", { x: numbers(4000) }];
    expect(await holds(condition, context)).toBe(true);
    const tuples = numbers(200).map((n) => `user:${n} viewer doc:1 c`);
    const world = await testWorld(modelWith(condition), tuples, [], context);
    const users = listUsers(world, { object: "doc:1", relation: "viewer", filter: { type: "user" } });
    await expect(collect(users)).rejects.toThrow("this query meets cost too much");
  });
});
