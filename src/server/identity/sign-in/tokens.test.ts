import { createLocalJWKSet, decodeJwt, generateKeyPair, jwtVerify, SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import { KEYS, outcome, whoami, withToken } from "#test/callers";
import { skipSeconds } from "#test/clock";
import { testHub } from "#test/hub";
import { PASSWORD, person } from "#test/people";
import { newPlaintext } from "@/server/core/key-format";

const VERIFY = "/api/v1/api-keys/verify";
const VALIDATE = "/api/v1/api-keys/validate";

describe("verify", () => {
  test("tells a gateway what a key may do", async () => {
    const { key } = await testHub();
    const gateway = await key("keys:verify");
    const { id, plaintext } = await key("templates:*", { metadata: { plan: "home" } });
    expect(await gateway.ok("POST", VERIFY, { key: plaintext })).toMatchObject({
      valid: true,
      code: "valid",
      key_id: id,
      permissions: ["templates:read", "templates:write"],
      metadata: { plan: "home" },
    });
  });

  test("says why a key is not valid, and no more", async () => {
    const { admin, key } = await testHub();
    const { id, plaintext } = await key("read", { allowed_ips: ["192.0.2.0/24"] });
    const verdict = (body) => admin.ok("POST", VERIFY, { key: plaintext, ...body });
    expect(await verdict({ key: "nonsense" })).toEqual({ valid: false, code: "invalid_key_format" });
    expect(await verdict({ key: newPlaintext() })).toEqual({ valid: false, code: "invalid_key" });
    expect(await verdict({ ip: "192.0.3.1" })).toEqual({ valid: false, code: "ip_not_allowed" });
    expect(await verdict({ ip: "192.0.2.1" })).toMatchObject({ valid: true });
    expect(await outcome(admin.post(VERIFY, { key: plaintext, ip: "192.0.2.0/25" }))).toBe(
      "validation_error",
    );
    await admin.delete(`${KEYS}/${id}`);
    expect(await verdict()).toEqual({ valid: false, code: "key_disabled" });
  });

  test("spends the cost that it is given, and says when the key is over its limit", async () => {
    const { admin, key } = await testHub();
    const client = await key("read", { request_limit: { count: 10, window_seconds: 86_400 } });
    const verdict = (cost) => admin.ok("POST", VERIFY, { key: client.plaintext, cost });
    const codes = [];
    for (const cost of [undefined, 0, 6, 5, 3, 0]) codes.push((await verdict(cost)).code);
    expect(codes).toEqual(["valid", "valid", "valid", "rate_limit_exceeded", "valid", "valid"]);
    expect([await whoami(client), await whoami(client)]).toEqual([200, "rate_limit_exceeded"]);
    const over = await verdict();
    expect(over).toMatchObject({ valid: false, code: "rate_limit_exceeded" });
    expect(over.retry_after_seconds).toBeGreaterThan(8000);
  });

  test("wants every permission that it is asked for", async () => {
    const { admin, key } = await testHub();
    const { plaintext } = await key("read");
    const verdict = (...permissions) => admin.ok("POST", VERIFY, { key: plaintext, permissions });
    expect(await verdict("jobs:read", "templates:read")).toMatchObject({ valid: true });
    expect(await verdict("jobs:read", "labels:print", "no:such")).toEqual({
      valid: false,
      code: "insufficient_scope",
      missing: ["labels:print", "no:such"],
    });
  });
});

describe("/auth/login", () => {
  const PERSONAL = "/api/v1/api-keys";
  const logIn = ({ anonymous }, password = PASSWORD) =>
    anonymous.post("/auth/login", JSON.stringify({ username: "maker", password }), {
      "content-type": "application/x-www-form-urlencoded",
    });

  test("gives a token that manages one's personal keys for 900 seconds", async () => {
    const t = await testHub();
    await person(t, "maker");
    const { body } = await logIn(t);
    expect(body).toEqual({ access_token: expect.any(String), token_type: "Bearer", expires_in: 900 });
    const bearer = t.anonymous.with({ authorization: `Bearer ${body.access_token}` });
    const made = await bearer.ok("POST", PERSONAL, { name: "Laptop", allowed_printer_ids: ["virtual"] });
    const { id } = await t.admin.ok("GET", "/api/printers/virtual");
    expect(await whoami(t.as(made.api_key))).toBe(200);
    await t.hub.usage.flush();
    expect(await bearer.ok("GET", PERSONAL)).toMatchObject([
      { last_used: expect.any(String), allowed_printer_ids: [id] },
    ]);
    skipSeconds(901);
    expect(await whoami(bearer)).toBe("invalid_token");
  });

  test("its token ends with the password, and no gateway takes it for a key's", async () => {
    const t = await testHub();
    const maker = await person(t, "maker");
    const token = (await logIn(t)).body.access_token;
    expect(decodeJwt(token).aud).not.toBe(decodeJwt((await t.admin.ok("POST", VALIDATE)).access_token).aud);
    await maker.ok("PUT", "/api/account/password", {
      current_password: PASSWORD,
      new_password: "another long one",
    });
    expect(await whoami(t.anonymous.with({ authorization: `Bearer ${token}` }))).toBe("invalid_token");
  });

  test("shares the limits of signing in", async () => {
    const t = await testHub();
    await person(t, "maker");
    const wrong = () => t.anonymous.post("/api/session", { username: "maker", password: "not the password" });
    expect(await outcome(logIn(t, "not the password"))).toBe("invalid_credentials");
    for (let tries = 0; tries < 50 && (await wrong()).status === 401;) tries++;
    expect(await outcome(logIn(t))).toBe("rate_limit_exceeded");
  });
});

describe("validate", () => {
  test("gives a 900-second token that checks out against the JWKS, also after a restart", async () => {
    const first = await testHub();
    const client = await first.key("jobs:read", { name: "Pantry" });
    const answer = await client.ok("POST", VALIDATE);
    expect(answer).toMatchObject({ expires_in: 900, user_id: client.id, username: "Pantry" });
    await first.stop();

    const { anonymous } = await testHub({ folder: first.folder });
    const jwks = await anonymous.ok("GET", "/.well-known/jwks.json");
    expect(jwks.keys[0]).not.toHaveProperty("d");
    const { payload } = await jwtVerify(answer.access_token, createLocalJWKSet(jwks), {
      issuer: "label-hub",
    });
    expect(payload).toMatchObject({ sub: client.id, scope: "jobs:read", exp: payload.iat + 900 });
    const bearer = anonymous.with({ authorization: `Bearer ${answer.access_token}` });
    expect(await whoami(bearer)).toBe(200);
    skipSeconds(901);
    expect(await whoami(bearer)).toBe("invalid_token");
  });

  test("a token carries what a gateway has to enforce", async () => {
    const { admin, key } = await testHub();
    const limits = { kind: "test", allowed_printer_ids: ["virtual"], allowed_ips: ["127.0.0.0/8"] };
    const { access_token } = await (await key("print", limits)).ok("POST", VALIDATE);
    const { id } = await admin.ok("GET", "/api/printers/virtual");
    expect(decodeJwt(access_token)).toMatchObject({
      ...limits,
      allowed_printer_ids: [id],
      organization_id: "default",
    });
  });

  test("a token shares its key's limits, and its jobs are the key's", async () => {
    const { admin, anonymous, key } = await testHub();
    const client = await key("print", { rate_limit_per_minute: 1 });
    const bearer = await withToken(anonymous, client.plaintext);
    expect((await admin.job((await bearer.print("Basil")).body.job_id)).api_key_id).toBe(client.id);
    expect(await outcome(client.print("Basil"))).toBe("rate_limit_exceeded");
  });

  test("a token that the hub did not sign is refused", async () => {
    const { admin, anonymous } = await testHub();
    const claims = decodeJwt((await admin.ok("POST", VALIDATE)).access_token);
    const { privateKey } = await generateKeyPair("ES256");
    const foreign = await new SignJWT(claims).setProtectedHeader({ alg: "ES256" }).sign(privateKey);
    for (const token of [foreign, new UnsecuredJWT(claims).encode()]) {
      expect(await whoami(anonymous.with({ authorization: `Bearer ${token}` }))).toBe("invalid_token");
    }
  });
});
