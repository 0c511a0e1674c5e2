import clsx from "clsx";
import { CircleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { messageOf, statusOf } from "../api";
import { Button } from "./button";

export type Tone = "neutral" | "accent" | "good" | "warn" | "bad";

const TONES: Record<Tone, string> = {
  neutral: "bg-sunken text-muted",
  accent: "bg-accent/10 text-accent-text",
  good: "bg-good/10 text-good",
  warn: "bg-warn/10 text-warn",
  bad: "bg-bad/10 text-bad",
};

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={clsx(
        "inline-flex h-5.5 shrink-0 items-center rounded-full px-2 text-xs font-medium whitespace-nowrap",
        TONES[tone],
      )}
    >
      {children}
    </span>
  );
}

export function Notice({ tone = "warn", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <div
      role={tone === "bad" ? "alert" : "status"}
      className={clsx("flex gap-2 rounded-lg px-3 py-2.5", TONES[tone])}
    >
      <CircleAlert className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 wrap-anywhere">{children}</div>
    </div>
  );
}

export function ErrorNotice({ error }: { error: { message: string } | null | undefined }): ReactNode {
  return error && <Notice tone="bad">{messageOf(error)}</Notice>;
}

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="grid justify-items-center gap-1 rounded-xl border border-dashed border-line-strong px-6 py-10 text-center">
      <Icon className="mb-2 size-6 text-muted" />
      <p className="font-medium">{title}</p>
      {children && <div className="max-w-sm text-muted">{children}</div>}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="grid animate-pulse gap-2">
      <div className="h-14 rounded-xl bg-sunken" />
      <div className="h-14 rounded-xl bg-sunken opacity-60" />
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: { message: string } | null; refetch(): unknown };
  /** Shown in place of an empty list. */
  empty?: ReactNode;
  children(data: Data): ReactNode;
}

/** The loading, error and empty states of a query, and otherwise its data. */
export function Loaded<Data>({ query, empty, children }: LoadedProps<Data>): ReactNode {
  const { data, error } = query;
  if (data !== undefined) return empty && Array.isArray(data) && data.length === 0 ? empty : children(data);
  if (!error) return <Loading />;
  return (
    <div className="grid justify-items-start gap-3">
      <ErrorNotice error={error} />
      {![403, 404].includes(statusOf(error) ?? 0) && (
        <Button onClick={() => query.refetch()}>Try again</Button>
      )}
    </div>
  );
}
