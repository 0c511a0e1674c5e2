import { DEFAULT_ORGANIZATION } from "@/server/core/audit/actor";
import type { Printer } from "@/server/core/database/generated/client";

const PATH = /^\/ipp\/print(?:\/(?:([\w-]{1,100})\/)??([\w-]{1,100})(?:\/jobs\/(\d{1,9}))?)?\/?$/;

/** Slugs repeat across organizations, so all but the default one have their id in the path. */
export function ippPathOf({ organizationId, slug }: Pick<Printer, "organizationId" | "slug">): string {
  return `/ipp/print/${organizationId === DEFAULT_ORGANIZATION ? "" : `${organizationId}/`}${slug}`;
}

/** Without a slug it stands for the default printer. */
export function parseIppPath(uri: string): { organizationId: string; slug?: string; job?: number } | null {
  const match = PATH.exec(uri.replace(/^\w+:\/\/[^/]*|\?.*/g, ""));
  if (!match) return null;
  const [, organizationId = DEFAULT_ORGANIZATION, slug, job] = match;
  return { organizationId, slug, job: job ? Number(job) : undefined };
}
