"use client";

import type { ReactNode } from "react";
import { buttonClass } from "../ui/button";
import { Page } from "../ui/layout";
import { Notice } from "../ui/states";

export const CLAIMS_LEFT_OUT =
  "Your sign-in provider left out your groups or roles, as Microsoft Entra does for people in over 200 groups. " +
  "The access that they give is missing. An admin finds the details in the hub's log.";

/** Where somebody lands who is signed in, but perhaps with less than they should have. */
export function ClaimsLeftOutPage(): ReactNode {
  const next = new URLSearchParams(location.search).get("next");
  return (
    <Page title="Some access may be missing">
      <Notice>{CLAIMS_LEFT_OUT}</Notice>
      <div>
        <a href={location.origin + (next?.startsWith("/") ? next : "/")} className={buttonClass()}>
          Continue
        </a>
      </div>
    </Page>
  );
}
