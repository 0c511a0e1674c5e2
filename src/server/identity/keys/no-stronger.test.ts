import fc from "fast-check";
import { expect, test } from "vitest";
import { cases } from "#test/cases";
import { KEYS, whoami, withToken } from "#test/callers";
import { testHub } from "#test/hub";
import { accept, person } from "#test/people";

// What a credential can do is worked out here as a set of single acts, apart from how the hub compares keys.
const PERMISSIONS = ["keys:write", "members:write", "labels:print", "everything else"];
const PRINTERS = ["virtual", "office", "one that is added later"];
const ADDRESSES = { "127.0.0.1": ["here"], "127.0.0.0/8": ["here", "near"], any: ["here", "near", "far"] };

function actsOf({ status, scopes, allowed_printer_ids: printers, allowed_ips: [range = "any"] }) {
  if (status !== "active") return [];
  return (scopes.includes("admin") ? PERMISSIONS : scopes).flatMap((permission) =>
    (printers.length > 0 ? printers : PRINTERS).flatMap((printer) =>
      ADDRESSES[range].map((address) => `${permission} on ${printer} from ${address}`),
    ),
  );
}
const ALL = actsOf({ status: "active", scopes: ["admin"], allowed_printer_ids: [], allowed_ips: [] });
const beyond = (acts, held) => acts.filter((act) => !held.includes(act));

const KINDS = ["make", "personal", "edit", "rotate", "revoke", "token", "invite", "accept", "remove"];
const some = (...values) => fc.constantFrom(values[0], ...values);
const step = fc.record({
  kind: fc.constantFrom(...KINDS, "make", "edit", "invite"),
  by: fc.nat(),
  on: fc.nat(),
  fields: fc.record({
    scopes: some(["admin"], PERMISSIONS.slice(0, 3), ["keys:write"], ["members:write"]),
    allowed_printer_ids: some([], [], ["office"], ["office", "virtual"]),
    allowed_ips: some([], [], ["127.0.0.0/8"], ["127.0.0.1"]),
  }),
});

test("nobody makes or keeps a credential stronger than the one that they hold now", async () => {
  const t = await testHub();
  const slugs = Object.fromEntries(
    [await t.addPrinter("office"), await t.admin.ok("GET", "/api/printers/virtual")].map((one) => [
      one.id,
      one.slug,
    ]),
  );
  await t.admin.ok("PATCH", "/api/admin/settings", { key_counts: { per_organization: 10_000 } });
  const tally = {};
  let visitors = 0;

  /** The newest, among which are all of this run. */
  async function keysNow() {
    const keys = await t.admin.ok("GET", `${KEYS}?limit=25`);
    const named = (key) => ({ ...key, allowed_printer_ids: key.allowed_printer_ids.map((id) => slugs[id]) });
    return Object.fromEntries(keys.map((key) => [key.id, actsOf(named(key))]));
  }

  async function run(steps) {
    const [first, owner] = [await t.key("admin"), await person(t, `person${++visitors}`, { role: "admin" })];
    /** `ended`: it must open nothing. `passing`: it is about to end. */
    const held = [
      { client: first, keyId: first.id, secret: first.plaintext },
      { client: owner, userId: owner.id },
    ];
    const links = [];
    let after = await keysNow();
    const pick = (list, index) => list[index % list.length];
    const having = (field) => held.filter((one) => one[field]);
    const actsBy = (one, keys) => (one.ended ? [] : one.keyId ? keys[one.keyId] : ALL);

    for (const { kind, by, on, fields } of steps) {
      const actor = pick(
        held.filter((one) => !one.ended),
        by,
      );
      if (!actor) return;
      const { client } = actor;
      const { keyId, userId: ownerId } = pick(having("keyId"), on);
      const { userId } = pick(having("userId"), on);
      const link = pick(links, on);
      const before = after;
      const own = actsBy(actor, before);
      const { status, body } = await {
        make: () => client.post(KEYS, { name: "Made", ...fields }),
        personal: () => client.post("/api/v1/api-keys", { name: "Mine", scopes: fields.scopes }),
        edit: () => client.patch(`${KEYS}/${keyId}`, { ...fields }),
        rotate: () => client.post(`${KEYS}/${keyId}/rotate`, { grace_seconds: 600 }),
        revoke: () => client.delete(`${KEYS}/${keyId}`),
        token: () => client.post("/api/v1/api-keys/validate"),
        invite: () => client.post("/api/admin/invitations", { role: "admin" }),
        accept: () => t.anonymous.post("/api/invitations/inspect", { token: link?.token ?? "none" }),
        remove: () => client.delete(`/api/admin/members/${userId}?revoke_made=${on % 2 === 0}`),
      }[kind]();
      after = await keysNow();
      expect(status).toBeLessThan(500);
      const name = `${kind} ${status < 300 ? "done" : "refused"}`;
      tally[name] = (tally[name] ?? 0) + 1;
      if (status >= 300) {
        expect(after).toEqual(before);
        continue;
      }

      for (const id of Object.keys(after)) {
        const [gained, lost] = [beyond(after[id], before[id] ?? []), beyond(before[id] ?? [], after[id])];
        expect(beyond([...gained, ...lost], own)).toEqual([]);
        if (actor.passing) expect(gained).toEqual([]);
      }
      const secret = body.plaintext ?? body.api_key;
      if (secret) {
        expect([actor.passing, beyond(after[body.key_id], own)]).toEqual([undefined, []]);
        for (const old of held.filter((one) => one.keyId === body.key_id)) old.passing = true;
        const userId = kind === "personal" ? actor.userId : kind === "rotate" ? ownerId : undefined;
        held.push({ client: t.as(secret), keyId: body.key_id, secret, userId });
      }
      if (kind === "token")
        held.push({ ...actor, client: await withToken(t.anonymous, actor.secret), passing: true });
      if (kind === "invite") links.push({ token: body.token, maker: actor });
      if (kind === "accept") {
        const client = await accept(t, links.splice(on % links.length, 1)[0].token, `person${++visitors}`);
        held.push({ client, userId: client.id });
      }
      for (const one of held) {
        if ((kind === "remove" && one.userId === userId) || after[one.keyId]?.length === 0) {
          one.ended = true;
          expect(await whoami(one.client)).not.toBe(200);
        }
      }
      for (const link of links) {
        // Once dead it stays so, even if its maker gets the rights back.
        link.dead ||= Boolean(link.maker.passing) || actsBy(link.maker, after).length < ALL.length;
        const { status } = await t.anonymous.post("/api/invitations/inspect", { token: link.token });
        expect(status === 200).toBe(!link.dead);
      }
    }
  }

  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 20 }), run), cases(20));
  for (const kind of KINDS)
    expect(Object.keys(tally)).toEqual(expect.arrayContaining([`${kind} done`, `${kind} refused`]));
});
