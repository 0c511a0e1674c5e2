"use client";

import { MutationCache, QueryCache, QueryClient, QueryClientProvider } from "@tanstack/react-query";
import {
  createTRPCReact,
  getQueryKey,
  httpBatchLink,
  httpLink,
  isTRPCClientError,
  splitLink,
} from "@trpc/react-query";
import type { inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import { type ReactNode, useState } from "react";
import { toast, Toaster } from "sonner";
import type { AppRouter } from "@/server/api/root";
import { hubFetch, isProxyRefusal } from "./hub-fetch";
import { inWords } from "./ui/words";

export const api = createTRPCReact<AppRouter>();

export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;

/** For a mutation whose form shows its error. Any other's becomes a toast. */
export const inForm = { meta: { inForm: true } };

/** The organization that this page shows, once somebody is signed in. */
let shown: string | undefined;

/** Sent with every call, so that the hub refuses it once another tab has switched organization. */
export function pageHeaders(): Record<string, string> {
  return shown ? { "X-Label-Hub-Organization": shown } : {};
}

export function showsOrganization(id: string | undefined): void {
  shown = id;
}

export function statusOf(error: unknown): number | undefined {
  return isTRPCClientError<AppRouter>(error) ? error.data?.httpStatus : undefined;
}

export function messageOf(error: { message: string }): string {
  const unreachable = error instanceof TypeError || (isTRPCClientError(error) && !error.data);
  if (unreachable && !isProxyRefusal(error))
    return "The hub does not answer. Check the connection, then try again.";
  // The API points to routes, and names a field as a program would: `allowed_ips.0: must be…`.
  return error.message
    .replace(/ \/api\/\S+ lists them\.?/, "")
    .replace(/, with the same Idempotency-Key[^.]*/, "")
    .replace(/(?<=^|; )(?:[a-z_]+\.)*([a-z_]+)(?:\.\d+)?(?=: )/g, (_, field: string) => inWords(field));
}

/** An outage, as opposed to a refusal. */
function mayPass(error: unknown): boolean {
  return (statusOf(error) ?? 500) >= 500 && !isProxyRefusal(error);
}

const RECOVER_MS = 5_000;

function createQueryClient(): QueryClient {
  const whoami = getQueryKey(api.auth.whoami);
  const client: QueryClient = new QueryClient({
    defaultOptions: {
      // A browser on a network without internet calls itself offline.
      queries: {
        networkMode: "always",
        retry: (failures, error) => failures < 2 && mayPass(error),
        refetchInterval: ({ state, meta }) =>
          Boolean(state.error && mayPass(state.error) && !meta?.fixed) && RECOVER_MS,
      },
      mutations: { networkMode: "always" },
    },
    queryCache: new QueryCache({
      onError(error, { queryKey }) {
        const isWhoami = String(queryKey[0]) === String(whoami[0]);
        if ((statusOf(error) === 401 || isProxyRefusal(error)) && !isWhoami)
          void client.invalidateQueries({ queryKey: whoami });
      },
    }),
    mutationCache: new MutationCache({
      onError(error, _input, _context, { meta }) {
        if (!meta?.inForm) toast.error(messageOf(error));
      },
      // Pages are small, so whatever changed, all that is on screen is read again.
      onSettled: () => void client.invalidateQueries({ predicate: ({ meta }) => !meta?.fixed }),
    }),
  });
  return client;
}

const LINK = { url: "/api/trpc", methodOverride: "POST", headers: pageHeaders, fetch: hubFetch } as const;

export function ApiProvider({ children }: { children: ReactNode }): ReactNode {
  const [queryClient] = useState(createQueryClient);
  const [client] = useState(() =>
    api.createClient({
      links: [
        splitLink({
          // A batch is answered as a whole, and the gallery draws a dozen labels that the preview would wait for.
          condition: ({ path }) => path === "templates.gallery",
          true: httpLink(LINK),
          false: httpBatchLink({ ...LINK, maxItems: 20 }),
        }),
      ],
    }),
  );
  return (
    <api.Provider client={client} queryClient={queryClient}>
      <QueryClientProvider client={queryClient}>{children}</QueryClientProvider>
      <Toaster position="top-center" theme="system" style={{ fontFamily: "inherit" }} />
    </api.Provider>
  );
}
