import { createLocalJWKSet, decodeJwt, generateKeyPair, jwtVerify, SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import { KEYS, outcome, whoami, withToken } from "#test/callers";
import { skipSeconds } from "#test/clock";
import { testHub } from "#test/hub";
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
