import clsx from "clsx";
import { ChevronLeft } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "./link";

interface PageProps {
  title: string;
  badge?: ReactNode;
  description?: ReactNode;
  back?: { href: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, badge, description, back, actions, children }: PageProps): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-6">
      <title>{`${title} · Label Hub`}</title>
      <div className="flex flex-wrap items-end justify-between gap-x-4 gap-y-3">
        <div className="min-w-0">
          {back && (
            <Link
              href={back.href}
              className="mb-1 -ml-1 flex w-fit items-center py-0.5 text-muted hover:text-ink"
            >
              <ChevronLeft className="size-4" />
              {back.label}
            </Link>
          )}
          <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
            <h1 className="text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
            {badge}
          </div>
          {description && <p className="mt-1 wrap-anywhere text-muted">{description}</p>}
        </div>
        {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Section({
  title,
  description,
  actions,
  children,
}: Pick<PageProps, "title" | "description" | "actions" | "children">): ReactNode {
  return (
    <section aria-label={title} className="grid grid-cols-1 content-start gap-3">
      <div className="flex flex-wrap items-end justify-between gap-2">
        <div>
          <h2 className="font-semibold">{title}</h2>
          {description && <p className="text-muted">{description}</p>}
        </div>
        {actions && <div className="flex gap-2">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export const CARD = "rounded-xl border bg-surface shadow-xs";

export function Card({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  return <div className={clsx(CARD, "min-w-0 p-4 sm:p-5", className)}>{children}</div>;
}

export function Rows({ children }: { children: ReactNode }): ReactNode {
  return <ul className={clsx(CARD, "divide-y overflow-hidden")}>{children}</ul>;
}

interface RowProps {
  title: ReactNode;
  /** Makes the whole row a link or a button. */
  href?: string;
  onOpen?(): void;
  lead?: ReactNode;
  badges?: ReactNode;
  details?: ReactNode[];
  end?: ReactNode;
  children?: ReactNode;
}

const WHOLE_ROW = "max-w-full truncate text-left font-medium after:absolute after:inset-0";

export function Row({ title, href, onOpen, lead, badges, details = [], end, children }: RowProps): ReactNode {
  return (
    <li
      className={clsx(
        "relative flex flex-wrap items-center gap-x-3 gap-y-2 px-4 py-3",
        (href ?? onOpen) && "hover:bg-sunken/50",
      )}
    >
      {lead}
      <div className="grid min-w-28 flex-1 grid-cols-1 gap-0.5">
        <div className="flex flex-wrap items-center gap-x-2 gap-y-0.5">
          {href && (
            <Link href={href} className={WHOLE_ROW}>
              {title}
            </Link>
          )}
          {onOpen && (
            <button type="button" onClick={onOpen} className={WHOLE_ROW}>
              {title}
            </button>
          )}
          {!href && !onOpen && <span className="max-w-full truncate font-medium">{title}</span>}
          {badges}
        </div>
        <p className="text-[13px] wrap-anywhere text-muted empty:hidden">
          {details.filter(Boolean).map((detail, index) => (
            <span key={index}>
              {index > 0 && " · "}
              {detail}
            </span>
          ))}
        </p>
        {children}
      </div>
      {end && <div className="relative ml-auto flex shrink-0 items-center gap-1.5">{end}</div>}
    </li>
  );
}

/** Pairs without a value are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-6 gap-y-2">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name} className="contents">
              <dt className="max-w-36 wrap-anywhere text-muted">{name}</dt>
              <dd className="wrap-anywhere">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Figure({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className={clsx(CARD, "min-w-0 px-4 py-3")}>
      <dt className="truncate text-[13px] text-muted">{label}</dt>
      <dd className="truncate text-xl font-semibold">{children}</dd>
    </div>
  );
}
