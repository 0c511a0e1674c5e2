import fc from "fast-check";
import { expect, test } from "vitest";
import { claimsOf } from "@/server/api/door/oidc";
import { parseMapping, relationsFor } from "./mapping";

const mapped = (rules, claims) =>
  relationsFor(parseMapping(JSON.stringify({ version: 1, rules })), {
    roles: [],
    groups: [],
    all: {},
    ...claims,
  }).map(({ organizationId, relation, type, named }) => `${organizationId} ${relation} ${type} ${named}`);

test("a rule applies only when all of its conditions hold", () => {
  const rules = [
    {
      role: "staff",
      claims: { "address.city": ["Oslo", "Bergen"], email: "*@example.com", verified: true },
      relation: "member",
    },
  ];
  const all = { address: { city: "Bergen" }, email: "a@example.com", verified: true };
  expect(mapped(rules, { roles: ["staff"], all })).toEqual(["default member organization default"]);
  expect(mapped(rules, { roles: ["staffer"], all })).toEqual([]);
  for (const other of [
    { verified: "true" },
    { email: "a@exampleXcom" },
    { email: "a@example.com.evil.example" },
    { address: null },
  ]) {
    expect(mapped(rules, { roles: ["staff"], all: { ...all, ...other } })).toEqual([]);
  }
});

test("a group pattern carries a name over, as text", () => {
  const rules = [{ group: "/teams/{name}", relation: "member", object: "group:Team {name}" }];
  const groups = ["/teams/wood", "/teams/wood/leads", "/other/metal", "/teams/$&:x"];
  expect(mapped(rules, { groups })).toEqual([
    "default member group Team wood",
    "default member group Team $&:x",
  ]);
});

test("a pattern without wildcards matches itself and nothing else", () => {
  const plain = fc.string({ minLength: 1 }).filter((text) => !text.includes("*"));
  fc.assert(
    fc.property(plain, fc.string(), (role, other) => {
      expect(mapped([{ role, relation: "viewer" }], { roles: [role] })).toHaveLength(1);
      expect(mapped([{ role, relation: "viewer" }], { roles: [other] })).toHaveLength(Number(role === other));
    }),
  );
});

test.each([
  ["rules.0.roles", "- {roles: staff, relation: admin}"],
  ["rules.0.relation", "- {relation: editor, object: 'printer:office'}"],
  ["rules.0.object", "- {relation: member, object: team}"],
  ["rules.0.group", "- {relation: member, object: 'group:{name}'}"],
  ["rules.0.role", "- {role: , relation: admin}"],
])("a mistake in %s is named, rather than granting to all", (field, rule) => {
  expect(() => parseMapping(`version: 1\nrules:\n${rule}`)).toThrow(field);
});

test("Keycloak's roles are found in the access token, but not those of another client", () => {
  const payload = {
    realm_access: { roles: ["staff"] },
    resource_access: { "label.hub": { roles: ["boss"] }, other: { roles: ["admin"] } },
  };
  const token = `e30.${Buffer.from(JSON.stringify(payload)).toString("base64url")}.x`;
  expect(claimsOf("label.hub", token, { groups: "/one" })).toMatchObject({
    roles: ["staff", "boss"],
    groups: ["/one"],
  });
  expect(claimsOf("label.hub", "opaque", { roles: ["a", 7] }).roles).toEqual(["a"]);
});
