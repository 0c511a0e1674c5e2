import { type Client, createClient, isHubError } from "@/client";
import { isLabelError } from "@/label/label-error";
import { Exit, Failure } from "../exit";
import { inFlags } from "./wording";

export interface HubFlags {
  url: string;
  key?: string;
  json?: boolean;
}

export interface Remote {
  client: Client;
  /** For the routes that take or answer a file. */
  send(path: string, query: object, body: BodyInit, headers?: Record<string, string>): Promise<Response>;
  /** For an answer that no hub would give. */
  unreachable(): Failure;
}

function exitFor(status: number): number {
  if (status === 401 || status === 403) return Exit.refused;
  if (status === 429 || status >= 502) return Exit.unavailable;
  return status < 500 ? Exit.badInput : Exit.failed;
}

/** What to say of a connection that failed with this error. */
export function whyUnreachable(url: string, error?: unknown): string {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if ("code" in cause && /CERT|UNABLE_TO_VERIFY/.test(String(cause.code)))
      return `The certificate at ${url} is not trusted (${cause.code}). For a self-signed one, set NODE_EXTRA_CA_CERTS to the hub's certificate.pem.`;
  }
  return `No Label Hub answers at ${url}. Start it, or check --url.`;
}

/** Runs `work` against the hub, and turns whatever goes wrong into a message and an exit code. */
export async function withHub({ url, key }: HubFlags, work: (hub: Remote) => Promise<void>): Promise<void> {
  if (!/^https?:\/\/[^@]+$/.test(url) || !URL.canParse(url)) {
    throw new Failure(Exit.badInput, "--url must be an address such as http://127.0.0.1:8090.");
  }
  if (!key || !/^[!-~]+$/.test(key.trim()))
    throw new Failure(Exit.refused, "Give an API key with --key or PRINTER_HUB_KEY.");
  const unreachable = (error?: unknown): Failure => new Failure(Exit.unavailable, whyUnreachable(url, error));

  async function send(path: string, query: object, body: BodyInit, headers = {}): Promise<Response> {
    const given = Object.entries(query).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)]],
    );
    const init = { method: "POST", headers: { ...headers, authorization: `Bearer ${key?.trim()}` }, body };
    const response = await fetch(
      `${url.replace(/\/+$/, "")}${path}?${new URLSearchParams(given)}`,
      init,
    ).catch((error: unknown) => Promise.reject(unreachable(error)));
    if (response.ok) return response;
    const problem = await response.json().catch(() => null);
    if (!problem?.error_code) throw unreachable();
    throw new Failure(exitFor(response.status), inFlags(problem.error_message), problem.error_code);
  }

  try {
    await work({ client: createClient({ url, key }), send, unreachable });
  } catch (error) {
    if (isHubError(error))
      throw new Failure(exitFor(error.data.httpStatus), inFlags(error.message), error.data.error_code);
    if (isLabelError(error)) throw new Failure(Exit.badInput, error.message, error.code);
    throw error instanceof Error && error.name === "TRPCClientError" ? unreachable(error) : error;
  }
}
