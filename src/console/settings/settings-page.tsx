"use client";

import type { ReactNode } from "react";
import { api } from "../api";
import { useCan, useMe } from "../shell/me";
import { buttonClass } from "../ui/button";
import { Page } from "../ui/layout";
import { Link } from "../ui/link";
import { Loaded } from "../ui/states";
import { Backup } from "./backup";
import { KeyLimits } from "./key-limits";
import { MemberQuota } from "./member-quota";
import { OwnPermissions } from "./own-permissions";
import { Retention } from "./retention";
import { Roles } from "./roles";
import { TimeZone } from "./time-zone";

export function SettingsPage(): ReactNode {
  const can = useCan();
  const query = api.settings.read.useQuery();
  const { is_hub_admin } = useMe();
  const organizations = is_hub_admin && (
    <Link href="/admin/organizations" className={buttonClass()}>
      Organizations
    </Link>
  );
  return (
    <Page title="Settings" actions={organizations}>
      {query.data && <TimeZone key={query.data.time_zone} zone={query.data.time_zone} />}
      <Loaded query={query}>{(settings) => <KeyLimits settings={settings} />}</Loaded>
      {query.data && <MemberQuota defaults={query.data.member_defaults} />}
      {query.data && <Retention retention={query.data.retention} />}
      {can("roles:read") && <Roles />}
      {can("roles:read") && <OwnPermissions />}
      {is_hub_admin && <Backup />}
    </Page>
  );
}
