"use client";

import { type ReactNode, useEffect, useLayoutEffect } from "react";
import { api, messageOf, showsOrganization, statusOf } from "../api";
import { isProxyRefusal } from "../hub-fetch";
import { registerShareWorker } from "../share/worker";
import { Loaded, Notice } from "../ui/states";
import { Drafts } from "./drafts";
import { FirstAccount } from "./first-account";
import { useLiveUpdates } from "./live";
import { MeContext } from "./me";
import { Navigation } from "./navigation";
import { SignIn } from "./sign-in";

/** Asks who is there, and shows the sign-in form in place of any page until somebody is. */
export function Shell({ children }: { children: ReactNode }): ReactNode {
  const whoami = api.auth.whoami.useQuery();
  // While it asks again, a query without data forgets its error. The form must not vanish meanwhile.
  const signedOut =
    [401, 403].includes(statusOf(whoami.error) ?? 0) ||
    (!whoami.data && !whoami.error && whoami.errorUpdateCount > 0);
  const listens = whoami.data?.permissions.some((name) => name === "jobs:read" || name === "printers:read");
  useLiveUpdates(!signedOut && Boolean(listens));
  const organization = signedOut ? undefined : whoami.data?.organization_id;
  useLayoutEffect(() => showsOrganization(organization), [organization]);
  useEffect(registerShareWorker, []);

  if (signedOut)
    return <SignIn refusal={statusOf(whoami.error) === 403 ? whoami.error?.message : undefined} />;
  if (!whoami.data)
    return (
      <main className="mx-auto max-w-md p-6">
        {whoami.error && <Loaded query={whoami}>{() => null}</Loaded>}
      </main>
    );
  return (
    <MeContext value={whoami.data}>
      <div className="flex">
        <Navigation />
        <main className="mx-auto grid max-w-6xl min-w-0 flex-1 grid-cols-1 content-start gap-4 p-4 pb-24 sm:p-8 sm:pb-24">
          {whoami.error && (
            <Notice>
              {messageOf(whoami.error)}{" "}
              {(whoami.error.data?.error_code === "organization_changed" || isProxyRefusal(whoami.error)) && (
                <button type="button" className="font-medium underline" onClick={() => location.reload()}>
                  Reload
                </button>
              )}
            </Notice>
          )}
          <FirstAccount />
          <Drafts>{children}</Drafts>
        </main>
      </div>
    </MeContext>
  );
}
