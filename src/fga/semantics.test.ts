import { describe, expect, test } from "vitest";
import { modelJson, testWorld, tuple } from "#test/fga";
import { check, explain } from "./check";
import { expand } from "./expand";
import { listObjects } from "./list-objects";
import { listUsers } from "./list-users";
import { collect } from "./lists";
import { validateModel } from "./validate-model";

const TOO_COMPLEX = { code: "authorization_model_resolution_too_complex" };
const GROUP = ["member: [user, group#member]"];
const range = (length) => Array.from({ length }, (_, index) => index);
const may = (world, text) => check(world, tuple(text));

async function objects(world, text) {
  const { user, relation, object: type } = tuple(text);
  return (await collect(listObjects(world, { user, relation, type }))).sort();
}

async function users(world, text) {
  const { user, relation, object } = tuple(text);
  const filter = { type: user.split("#")[0], relation: user.split("#")[1] };
  return (await collect(listUsers(world, { object, relation, filter }))).sort();
}

/** `user:a` is in `group:0`, which is in `group:1`, and so on. */
const nested = (last) => [
  "user:a member group:0",
  ...range(last).map((n) => `group:${n}#member member group:${n + 1}`),
];

describe("wildcards and usersets", () => {
  test("a wildcard covers every object of its type, and no userset", async () => {
    const world = await testWorld({ group: GROUP, doc: ["viewer: [group:*, group#member, user]"] }, [
      "group:* viewer doc:1",
    ]);
    expect(await may(world, "group:x viewer doc:1")).toBe(true);
    expect(await may(world, "group:* viewer doc:1")).toBe(true);
    expect(await may(world, "group:x#member viewer doc:1")).toBe(false);
    expect(await may(world, "user:a viewer doc:1")).toBe(false);
    await expect(may(world, "user:a viewer doc:*")).rejects.toMatchObject({ code: "validation_error" });
  });

  test("a userset has its own relation without a tuple", async () => {
    const world = await testWorld({ doc: ["editor: [user]", "viewer: editor"] });
    expect(await explain(world, tuple("doc:1#editor viewer doc:1"))).toEqual([]);
    expect(await may(world, "doc:1#viewer editor doc:1")).toBe(false);
    expect(await objects(world, "doc:1#editor viewer doc")).toEqual(["doc:1"]);
    expect(await users(world, "doc#editor viewer doc:1")).toEqual(["doc:1#editor"]);
  });

  test("a list of users leaves a wildcard unexpanded, and narrows it by named users", async () => {
    const doc = ["all: [user:*]", "banned: [user, user:*]", "staff: [user]", "open: all but not banned"];
    const world = await testWorld(
      {
        doc: [
          ...doc,
          "both: open and staff",
          "pardoned: all but not (banned but not staff)",
          "either: all or (banned and staff)",
        ],
      },
      [
        "user:* all doc:1",
        "user:a banned doc:1",
        "user:b staff doc:1",
        "user:* all doc:2",
        "user:* banned doc:2",
        "user:b staff doc:2",
      ],
    );
    expect(await users(world, "user open doc:1")).toEqual(["user:*"]);
    expect(await users(world, "user open doc:2")).toEqual([]);
    expect(await users(world, "user both doc:1")).toEqual(["user:b"]);
    expect(await users(world, "user pardoned doc:2")).toEqual(["user:b"]);
    expect(await users(world, "user either doc:1")).toEqual(["user:*"]);
  });

  test("a tuple that the model does not admit counts for nothing", async () => {
    const world = await testWorld({ group: GROUP, doc: ["viewer: [user]"] }, [
      "user:* viewer doc:1",
      "group:0#member viewer doc:1",
      "user:a member group:0",
    ]);
    expect(await may(world, "user:a viewer doc:1")).toBe(false);
    expect(await objects(world, "user:a viewer doc")).toEqual([]);
    expect(await users(world, "user viewer doc:1")).toEqual([]);
  });
});

describe("cycles and depth", () => {
  const doc = ["far: [group#member]", "near: [user]", "any: far or near", "both: far and near"];
  const types = { group: GROUP, doc: [...doc, "unless: near but not far", "despite: far but not near"] };

  async function answers(tuples) {
    const world = await testWorld(types, tuples);
    const ask = (relation) =>
      may(world, `user:a ${relation} doc:1`).catch(({ code }) => code === TOO_COMPLEX.code && "error");
    return Promise.all(["any", "both", "unless", "despite"].map(ask));
  }

  test("a cycle grants nothing, even when it is subtracted", async () => {
    const ring = [
      "group:x#member member group:y",
      "group:y#member member group:x",
      "group:x#member far doc:1",
    ];
    expect(await answers(ring)).toEqual([false, false, false, false]);
    expect(await answers([...ring, "user:a near doc:1"])).toEqual([true, false, false, false]);
    expect(await answers([...ring, "user:a member group:y"])).toEqual([true, false, false, true]);
  });

  test("a branch that decides wins over one that is too deep", async () => {
    const deep = [...nested(30), "group:30#member far doc:1"];
    expect(await answers(deep)).toEqual(["error", false, false, "error"]);
    expect(await answers([...deep, "user:a near doc:1"])).toEqual([true, "error", "error", false]);
  });

  test("the 25th step is one too many", async () => {
    const world = await testWorld(types, nested(25));
    expect(await may(world, "user:a member group:24")).toBe(true);
    expect(await users(world, "user member group:24")).toEqual(["user:a"]);
    expect(await objects(await testWorld(types, nested(24)), "user:a member group")).toHaveLength(25);
    await expect(may(world, "user:a member group:25")).rejects.toMatchObject(TOO_COMPLEX);
    await expect(users(world, "user member group:25")).rejects.toMatchObject(TOO_COMPLEX);
    await expect(objects(world, "user:a member group")).rejects.toMatchObject(TOO_COMPLEX);
  });

  test("computed relations are steps only in a list of users", async () => {
    const world = await testWorld({ doc: ["r0: [user]", ...range(30).map((n) => `r${n + 1}: r${n}`)] }, [
      "user:a r0 doc:1",
    ]);
    expect(await may(world, "user:a r30 doc:1")).toBe(true);
    expect(await objects(world, "user:a r30 doc")).toEqual(["doc:1"]);
    await expect(users(world, "user r30 doc:1")).rejects.toMatchObject(TOO_COMPLEX);
  });
});

describe("reads", () => {
  test("groups that all contain each other, or stack in diamonds, are each read once", async () => {
    const pairs = range(30).flatMap((a) => range(30).map((b) => [a, b]));
    const tangle = pairs.filter(([a, b]) => a !== b);
    const diamonds = pairs.filter(([a, b]) => a >> 1 === (b >> 1) + 1);
    for (const edges of [tangle, diamonds]) {
      const world = await testWorld(
        { group: GROUP },
        edges.map(([a, b]) => `group:${a}#member member group:${b}`),
      );
      expect(await may(world, "user:a member group:0")).toBe(false);
      expect(world.reader.reads.length).toBeLessThanOrEqual(30);
      expect(world.reader.reads.reduce((a, b) => a + b)).toBeLessThanOrEqual(edges.length);
    }
  });

  test("other people's tuples add no read and no row to a check or a list of objects", async () => {
    const others = range(2000).flatMap((n) => [`user:${n} member group:0`, `user:${n} viewer doc:${n}`]);
    const reads = [];
    for (const more of [[], others]) {
      const world = await testWorld({ group: GROUP, doc: ["viewer: [user, group#member]"] }, [
        ...nested(2),
        "group:2#member viewer doc:1",
        ...more,
      ]);
      expect(await may(world, "user:a viewer doc:1")).toBe(true);
      expect(await objects(world, "user:a viewer doc")).toEqual(["doc:1"]);
      reads.push(world.reader.reads);
    }
    expect(reads[1]).toEqual(reads[0]);
  });

  test("a list of users reads nobody who has no part in it", async () => {
    const types = {
      group: GROUP,
      org: ["admin: [user]", "member: [user]"],
      doc: ["viewer: [group#member, org#admin]"],
    };
    const tuples = ["group:0#member viewer doc:1", "org:o#admin viewer doc:1", "user:a member group:0"];
    const world = await testWorld(types, [...tuples, "user:b member org:o"]);
    expect(await users(world, "user viewer doc:1")).toEqual(["user:a"]);
    expect(world.reader.reads.reduce((a, b) => a + b)).toBe(tuples.length);
  });

  test("contextual tuples that settle a check spare every read", async () => {
    const types = { org: ["admin: [user]"], doc: ["org: [org]", "viewer: [user] or admin from org"] };
    const given = ["user:a admin org:o", "org:o org doc:1"];
    const world = await testWorld(types, [], given);
    expect(await explain(world, tuple("user:a viewer doc:1"))).toEqual(given.map(tuple));
    expect(world.reader.reads).toEqual([]);
  });

  test("a read that fails is no answer", async () => {
    const world = await testWorld(
      { doc: ["banned: [user]", "viewer: [user] but not banned"] },
      [],
      ["user:a viewer doc:1"],
    );
    world.reader.onObjects = () => Promise.reject(new Error("disk"));
    await expect(may(world, "user:a viewer doc:1")).rejects.toThrow("disk");
  });
});

test("an explanation is the chain from the user to the object", async () => {
  const chain = [...nested(1), "group:1#member viewer folder:f", "folder:f parent doc:1"];
  const doc = ["parent: [folder, group]", "banned: [user]", "viewer: viewer from parent but not banned"];
  const world = await testWorld({ group: GROUP, folder: ["viewer: [group#member]"], doc }, [
    "group:0 parent doc:1",
    ...chain,
  ]);
  expect(await explain(world, tuple("user:a viewer doc:1"))).toEqual(chain.map(tuple));
  expect(await explain(world, tuple("user:b viewer doc:1"))).toBeNull();
});

test("expand opens one relation and follows no reference", async () => {
  const doc = [
    "parent: [doc]",
    "owner: [user]",
    "viewer: ([user] or viewer from parent) but not (owner and parent)",
  ];
  const world = await testWorld(
    { doc },
    ["user:b viewer doc:1", "user:* viewer doc:1", "doc:2 parent doc:1"],
    ["user:a viewer doc:1", "user:b viewer doc:1"],
  );
  const name = "doc:1#viewer";
  const leaves = (...all) => ({ nodes: all.map((leaf) => ({ name, leaf })) });
  const tupleToUserset = { tupleset: "doc:1#parent", computed: [{ userset: "doc:2#viewer" }] };
  expect(await expand(world, { object: "doc:1", relation: "viewer" })).toEqual({
    name,
    difference: {
      base: { name, union: leaves({ users: { users: ["user:a", "user:b"] } }, { tupleToUserset }) },
      subtract: {
        name,
        intersection: leaves(
          { computed: { userset: "doc:1#owner" } },
          { computed: { userset: "doc:1#parent" } },
        ),
      },
    },
  });
});

describe("models", () => {
  test.for([
    [["viewer: [robot]"]],
    [["viewer: editor"]],
    [["viewer: constructor"]],
    [["viewer: [constructor]"]],
    [["viewer: [doc#toString]"]],
    [["viewer: [user] or viewer from constructor"]],
    [["a: b", "b: a"]],
    [["parent: [doc#viewer]", "viewer: [user] or viewer from parent"]],
    [["parent: [doc, doc:*]", "viewer: [user] or viewer from parent"]],
    [["up: [doc]", "parent: up", "viewer: [user] or viewer from parent"]],
    [["up: [doc]", "parent: [doc] or up", "viewer: [user] or viewer from parent"]],
    [["parent: [user]", "viewer: [user] or viewer from parent"]],
  ])("%j is refused", async ([doc]) => {
    await expect(validateModel(modelJson({ doc }))).rejects.toMatchObject({
      code: "invalid_authorization_model",
    });
  });

  test("one that is too large or too deep is refused", async () => {
    const model = (type_definitions) => validateModel({ schema_version: "1.1", type_definitions });
    await expect(model(range(101).map((n) => ({ type: `t${n}` })))).rejects.toThrow("at most 100 types");
    const viewer = range(5000).reduce((inner) => ({ union: { child: [inner] } }), { this: {} });
    await expect(model([{ type: "doc", relations: { viewer } }])).rejects.toThrow("nested too deeply");
  });
});
