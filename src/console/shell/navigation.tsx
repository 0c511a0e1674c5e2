import {
  ChartColumn,
  CircleUser,
  KeyRound,
  LayoutTemplate,
  ListChecks,
  LogOut,
  type LucideIcon,
  Menu,
  Plug,
  Printer,
  ScrollText,
  Settings,
  ShieldCheck,
  Sparkles,
  Tag,
  Users,
  Webhook,
} from "lucide-react";
import { usePathname } from "next/navigation";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import { CommandBar, useCommandKey } from "../assistant/command-bar";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Select } from "../ui/fields";
import { Link } from "../ui/link";
import { forgetDrafts } from "./drafts";
import { Logo } from "./logo";
import { type Permission, useCan, useMe } from "./me";

interface Place {
  href: string;
  label: string;
  icon: LucideIcon;
  needs: Permission;
}

const EVERYDAY: Place[] = [
  { href: "/", label: "Print", icon: Tag, needs: "labels:preview" },
  { href: "/templates", label: "Templates", icon: LayoutTemplate, needs: "templates:read" },
  { href: "/jobs", label: "Jobs", icon: ListChecks, needs: "jobs:read" },
  { href: "/printers", label: "Printers", icon: Printer, needs: "printers:read" },
];

const ADMIN: Place[] = [
  { href: "/overview", label: "Overview", icon: ChartColumn, needs: "jobs:read" },
  { href: "/admin/people", label: "People", icon: Users, needs: "members:read" },
  { href: "/admin/access", label: "Access", icon: ShieldCheck, needs: "members:read" },
  { href: "/admin/api-keys", label: "API keys", icon: KeyRound, needs: "keys:read" },
  { href: "/admin/connect", label: "Connect", icon: Plug, needs: "keys:write" },
  { href: "/admin/webhooks", label: "Webhooks", icon: Webhook, needs: "webhooks:read" },
  { href: "/admin/audit", label: "Audit log", icon: ScrollText, needs: "audit:read" },
  { href: "/admin/settings", label: "Settings", icon: Settings, needs: "settings:read" },
];

const LISTED =
  "flex h-10 items-center gap-2.5 rounded-lg px-2.5 font-medium text-muted hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink md:h-8";
const TAB =
  "grid flex-1 justify-items-center gap-0.5 py-2 text-xs font-medium text-muted aria-[current]:text-accent-text";

function Links({ places, look, onClick }: { places: Place[]; look: string; onClick?(): void }): ReactNode {
  const [path, can] = [usePathname(), useCan()];
  return places
    .filter(({ needs }) => can(needs))
    .map(({ href, label, icon: Icon }) => (
      <Link
        key={href}
        href={href}
        onClick={onClick}
        aria-current={`${path}/`.startsWith(`${href}/`) ? "page" : undefined}
        className={look}
      >
        <Icon className={look === TAB ? "size-5" : "size-4"} />
        {label}
      </Link>
    ));
}

function Account({ onClick }: { onClick?(): void }): ReactNode {
  const { name, user_id, api_key_id, organization_id } = useMe();
  const account = api.account.read.useQuery(undefined, { enabled: Boolean(user_id && !api_key_id) }).data;
  // A fresh page forgets all that this person could see.
  const afresh = (): void => location.assign("/");
  const [signOut, move] = [
    api.auth.signOut.useMutation({ onSuccess: () => forgetDrafts().then(afresh) }),
    api.account.switchOrganization.useMutation({ onSuccess: afresh }),
  ];
  return (
    <div className="mt-auto grid grid-cols-1 gap-2 border-t pt-3">
      {account && account.organizations.length > 1 && (
        <Select
          label="Organization"
          hideLabel
          value={organization_id}
          onChange={(organization_id) => move.mutate({ organization_id })}
        >
          {account.organizations.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      )}
      {account?.organizations.length === 1 && organization_id !== "default" && (
        <p className="truncate px-2.5 text-xs text-muted">{account.organizations[0]?.name}</p>
      )}
      <div className="flex items-center justify-between gap-2">
        {account ? (
          <Link href="/account" onClick={onClick} className={`${LISTED} min-w-0 flex-1`}>
            <CircleUser className="size-4 shrink-0" />
            <span className="truncate">{name}</span>
          </Link>
        ) : (
          <span className="truncate pl-2.5 text-muted">{name}</span>
        )}
        {account?.signs_in_with !== "proxy" && (
          <Button look="quiet" icon={LogOut} aria-label="Sign out" onClick={() => signOut.mutate()} />
        )}
      </div>
    </div>
  );
}

/** A sidebar on a desk, and tabs under the thumb on a phone. */
export function Navigation(): ReactNode {
  const [more, setMore] = useState(false);
  const close = (): void => setMore(false);
  const [asking, setAsking] = useState(false);
  useCommandKey(() => setAsking(true));
  return (
    <>
      <nav
        aria-label="Main"
        className="sticky top-0 hidden h-dvh w-56 shrink-0 flex-col gap-5 overflow-y-auto border-r p-3 md:flex"
      >
        <div className="px-1.5 pt-2">
          <Logo />
        </div>
        <button
          type="button"
          className={`${LISTED} -mb-2 shrink-0 border bg-surface shadow-xs`}
          aria-keyshortcuts="Control+K Meta+K"
          onClick={() => setAsking(true)}
        >
          <Sparkles className="size-4" />
          Ask
          <kbd aria-hidden className="ml-auto font-sans text-xs font-normal">
            {/Mac|iPad/.test(navigator.userAgent) ? "⌘K" : "Ctrl K"}
          </kbd>
        </button>
        {[EVERYDAY, ADMIN].map((places, index) => (
          <div key={index} className="grid gap-0.5 empty:hidden">
            <Links places={places} look={LISTED} />
          </div>
        ))}
        <Account />
      </nav>
      <nav
        aria-label="Main"
        className="fixed inset-x-0 bottom-0 z-30 flex border-t bg-surface pb-[env(safe-area-inset-bottom)] md:hidden"
      >
        <Links places={EVERYDAY} look={TAB} />
        <button type="button" className={TAB} onClick={() => setAsking(true)}>
          <Sparkles className="size-5" />
          Ask
        </button>
        <button type="button" className={TAB} onClick={() => setMore(true)}>
          <Menu className="size-5" />
          More
        </button>
      </nav>
      {asking && <CommandBar onClose={() => setAsking(false)} />}
      {more && (
        <Dialog title="More" onClose={close}>
          <div className="grid gap-0.5 empty:hidden">
            <Links places={ADMIN} look={LISTED} onClick={close} />
          </div>
          <Account onClick={close} />
        </Dialog>
      )}
    </>
  );
}
