"use client";

import type { ReactNode } from "react";
import { api } from "../api";
import { useCan } from "../shell/me";
import { Page } from "../ui/layout";
import { Loaded } from "../ui/states";
import { KeyLimits } from "./key-limits";
import { Roles } from "./roles";

export function SettingsPage(): ReactNode {
  const can = useCan();
  const query = api.settings.read.useQuery();
  return (
    <Page title="Settings">
      <Loaded query={query}>{(settings) => <KeyLimits settings={settings} />}</Loaded>
      {can("roles:read") && <Roles />}
    </Page>
  );
}
