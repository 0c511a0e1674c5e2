import {
  createTRPCClient,
  httpBatchLink,
  httpBatchStreamLink,
  isTRPCClientError,
  splitLink,
  type TRPCClient,
  type TRPCClientError,
} from "@trpc/client";
import type { inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import type { AppRouter } from "./router.js";

export type { AppRouter };
export type Client = TRPCClient<AppRouter>;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;
export type Job = Outputs["jobs"]["byId"];

type ErrorData = NonNullable<TRPCClientError<AppRouter>["data"]>;
export type ErrorCode = ErrorData["error_code"];
export type HubError<Code extends ErrorCode = ErrorCode> = TRPCClientError<AppRouter> & {
  data: ErrorData & { error_code: Code };
};

export interface ClientOptions {
  /** Such as `http://127.0.0.1:8090`. */
  url: string;
  key: string;
  /** Sent with every request, for a proxy in front of the hub. */
  headers?: Record<string, string>;
  fetch?: typeof fetch;
}

export function createClient({ url, key, headers, fetch }: ClientOptions): Client {
  // fetch would quote such a key in its error.
  if (!/^[!-~]+$/.test(key.trim()))
    throw new TypeError("The key is empty, or holds a character that no key has.");
  const options = {
    url: `${url.replace(/\/+$/, "")}/api/trpc`,
    // Unlike a header of our own, this one is dropped when a redirect leads to another host.
    headers: { ...headers, authorization: `Bearer ${key.trim()}` },
    // Label text does not belong in a URL.
    methodOverride: "POST",
    maxItems: 20,
    fetch,
  } as const;
  const link = splitLink<AppRouter>({
    condition: ({ path }) => path.endsWith(".stream"),
    true: httpBatchStreamLink(options),
    false: httpBatchLink(options),
  });
  return createTRPCClient<AppRouter>({ links: [link] });
}

/** Whether the hub refused a call, and if a code is given, whether for that reason. */
export function isHubError<Code extends ErrorCode>(error: unknown, code?: Code): error is HubError<Code> {
  const found = isTRPCClientError<AppRouter>(error) ? error.data?.error_code : undefined;
  return found !== undefined && found === (code ?? found);
}

export interface WaitOptions {
  /** Such as `AbortSignal.timeout(60_000)`. A job for a printer that is off waits for as long as that lasts. */
  signal?: AbortSignal;
  /** Called whenever the job has moved on, or is waiting for something else. */
  onProgress?(job: Job): void;
}

const POLL_MS = { first: 50, longest: 1000, afterFailure: 2000 };
const MAX_FAILURES = 15;

function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener("abort", end);
  });
}

/** Answers with the job once it is `done`, `failed`, `cancelled` or `interrupted`. It sits out a restart of the hub. */
export async function waitForJob(
  client: Client,
  id: string,
  { signal, onProgress }: WaitOptions = {},
): Promise<Job> {
  let [seen, failures] = ["", 0];
  for (let ms = POLL_MS.first; ; ms = Math.min(POLL_MS.longest, ms * 1.5)) {
    signal?.throwIfAborted();
    let job: Job;
    try {
      job = await client.jobs.byId.query({ id }, { signal });
    } catch (error) {
      const refusal = isHubError(error) ? error.data : undefined;
      const passing = !refusal || refusal.httpStatus === 429 || refusal.httpStatus === 503;
      if (!passing || ++failures > MAX_FAILURES) throw error;
      await pause(1000 * (refusal?.error_detail?.retry_after_seconds ?? 0) || POLL_MS.afterFailure, signal);
      continue;
    }
    const now = String([job.state, job.labels_printed, job.waiting_for]);
    if (now !== seen) onProgress?.(job);
    [seen, failures] = [now, 0];
    if (job.finished_at) return job;
    await pause(ms, signal);
  }
}
