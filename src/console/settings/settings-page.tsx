"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { api } from "../api";
import { useCan, useMe } from "../shell/me";
import { buttonClass } from "../ui/button";
import { Page } from "../ui/layout";
import { Loaded } from "../ui/states";
import { KeyLimits } from "./key-limits";
import { MemberQuota } from "./member-quota";
import { OwnPermissions } from "./own-permissions";
import { Retention } from "./retention";
import { Roles } from "./roles";

export function SettingsPage(): ReactNode {
  const can = useCan();
  const query = api.settings.read.useQuery();
  const organizations = useMe().is_hub_admin && (
    <Link href="/admin/organizations" className={buttonClass()}>
      Organizations
    </Link>
  );
  return (
    <Page title="Settings" actions={organizations}>
      <Loaded query={query}>{(settings) => <KeyLimits settings={settings} />}</Loaded>
      {query.data && <MemberQuota defaults={query.data.member_defaults} />}
      {query.data && <Retention retention={query.data.retention} />}
      {can("roles:read") && <Roles />}
      {can("roles:read") && <OwnPermissions />}
    </Page>
  );
}
