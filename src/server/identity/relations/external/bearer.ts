import { z } from "zod";

export interface Client {
  /** Its token endpoint. As in OpenFGA's own clients, a URL without a path means `/oauth/token` there. */
  issuer: string;
  id: string;
  secret: string;
  audience?: string;
  scopes?: string;
}

const issued = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.coerce.number().positive().catch(300),
});

/** Only a code of the standard's is repeated. Any other part of an answer might hold the secret. */
const refusal = z.object({
  error: z.enum([
    "invalid_request",
    "invalid_client",
    "invalid_grant",
    "invalid_scope",
    "unauthorized_client",
    "unsupported_grant_type",
    "access_denied",
  ]),
});

/**
 * Signs in with OAuth's client credentials, and keeps the token for most of its life. The SDK's own sign-in has no
 * time limit, follows redirects with the secret, and keeps a token that the server refuses.
 */
export class Bearer {
  #kept?: { token: string; renewAt: number };
  #asking?: Promise<string>;

  constructor(private readonly client: Client) {}

  async token(signal: AbortSignal): Promise<string> {
    if (this.#kept && Date.now() < this.#kept.renewAt) return this.#kept.token;
    return (this.#asking ??= this.#signIn(signal).finally(() => (this.#asking = undefined)));
  }

  forget(token: string | undefined): void {
    if (this.#kept?.token === token) this.#kept = undefined;
  }

  async #signIn(signal: AbortSignal): Promise<string> {
    const { issuer, id, secret, audience, scopes } = this.client;
    const url = new URL(issuer);
    if (url.pathname === "/") url.pathname = "/oauth/token";
    const body = new URLSearchParams({
      ...{ grant_type: "client_credentials", client_id: id, client_secret: secret },
      ...(audience && { audience }),
      ...(scopes && { scope: scopes }),
    });
    const response = await fetch(url, { method: "POST", body, signal, redirect: "manual" }).catch(
      (error: Error) => {
        throw new Error(`The token issuer cannot be reached: ${error.cause ?? error}`);
      },
    );
    const json: unknown = await response.json().catch(() => null);
    const { data } = issued.safeParse(json);
    if (!response.ok || !data) {
      const code = refusal.safeParse(json).data?.error ?? "no token";
      throw new Error(`The token issuer answered ${response.status}, with ${code}`);
    }
    this.#kept = { token: data.access_token, renewAt: Date.now() + data.expires_in * 1000 * 0.9 };
    return data.access_token;
  }
}
