import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import Provider from "oidc-provider";
import { standIn } from "./servers";

/** A real OpenID provider on loopback. It signs in `state.account`, with `state.claims`, without asking. */
export async function identityProvider() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const state = { account: "account-1", claims: {} };
  const settings = {
    OIDC_ISSUER: issuer,
    OIDC_CLIENT_ID: "label-hub",
    OIDC_CLIENT_SECRET: "a client's secret: +/=",
  };

  async function trust(hubUrl) {
    const { privateKey } = await generateKeyPair("RS256", { extractable: true });
    const provider = new Provider(issuer, {
      clients: [
        {
          client_id: "label-hub",
          client_secret: settings.OIDC_CLIENT_SECRET,
          redirect_uris: [`${hubUrl}/api/oidc/callback`],
        },
      ],
      jwks: { keys: [await exportJWK(privateKey)] },
      cookies: { keys: ["test"] },
      pkce: { required: () => true },
      claims: { profile: ["name", "preferred_username", "roles", "groups", "department"], email: ["email"] },
      features: { devInteractions: { enabled: false } },
      ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
      findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId, ...state.claims }) }),
    });
    const answer = provider.callback();
    server.on("request", async (request, response) => {
      if (!request.url.startsWith("/interaction/")) return answer(request, response);
      const grant = new provider.Grant({ accountId: state.account, clientId: "label-hub" });
      grant.addOIDCScope("openid profile email");
      await provider.interactionFinished(request, response, {
        login: { accountId: state.account },
        consent: { grantId: await grant.save() },
      });
    });
  }
  const close = () => (server.closeAllConnections(), server.close());
  return { issuer, settings, state, trust, close };
}

/**
 * A provider with other programs' habits. Like Google and authentik, it compares Basic without decoding it. `state`
 * has the `path` of its issuer, the `claims` of the ID token, and its `alg` and `key`.
 */
export async function literalProvider() {
  const client = { OIDC_CLIENT_ID: "12-a_b.apps.example.com", OIDC_CLIENT_SECRET: "SOME-made_up.secret~" };
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const state = { path: "/o/hub/", claims: {}, alg: "RS256", key: privateKey };
  const server = await standIn(async ({ url, headers, body }) => {
    const issuer = server.url + state.path;
    if (url === "/jwks") return [200, { keys: [await exportJWK(publicKey)] }];
    if (url === "/o/hub/.well-known/openid-configuration") {
      const [authorization_endpoint, token_endpoint, jwks_uri] = ["authorize", "token", "jwks"].map(
        (name) => `${server.url}/${name}`,
      );
      const endpoints = { authorization_endpoint, token_endpoint, jwks_uri };
      return [200, { issuer, ...endpoints, id_token_signing_alg_values_supported: [state.alg] }];
    }
    if (headers.authorization !== `Basic ${btoa(Object.values(client).join(":"))}`)
      return [400, { error: "invalid_client" }];
    // The code is the nonce, so that nothing has to be remembered.
    const nonce = new URLSearchParams(body).get("code");
    const iat = Math.floor(Date.now() / 1000);
    const claims = {
      iss: issuer,
      aud: client.OIDC_CLIENT_ID,
      sub: "1",
      iat,
      exp: iat + 60,
      nonce,
      ...state.claims,
    };
    const id_token =
      state.alg === "none"
        ? new UnsecuredJWT(claims).encode()
        : await new SignJWT(claims).setProtectedHeader({ alg: state.alg }).sign(state.key);
    return [200, { access_token: "opaque", token_type: "Bearer", id_token }];
  });
  return { ...server, state, settings: { ...client, OIDC_ISSUER: server.url + state.path } };
}
