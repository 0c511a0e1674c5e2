import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair } from "jose";
import Provider from "oidc-provider";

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
