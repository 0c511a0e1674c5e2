import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

const LOOKS = {
  primary: "bg-accent text-white shadow-xs enabled:hover:brightness-110",
  plain: "border border-line-strong/70 bg-surface shadow-xs not-disabled:hover:bg-sunken",
  quiet: "text-muted not-disabled:hover:bg-sunken not-disabled:hover:text-ink",
  danger: "bg-red-700 text-white shadow-xs enabled:hover:brightness-110",
};

export function buttonClass(look: keyof typeof LOOKS = "plain", square = false): string {
  return clsx(
    "inline-flex h-10 shrink-0 items-center justify-center gap-1.5 rounded-lg font-medium whitespace-nowrap transition disabled:opacity-50 sm:h-9",
    square ? "w-10 sm:w-9" : "px-3.5",
    LOOKS[look],
  );
}

interface Props extends ComponentProps<"button"> {
  look?: keyof typeof LOOKS;
  icon?: LucideIcon;
  busy?: boolean;
}

/** With an icon and no children, give it an `aria-label`. */
export function Button({ look, icon: Icon, busy, disabled, className, children, ...rest }: Props): ReactNode {
  return (
    <button
      type="button"
      title={rest["aria-label"]}
      disabled={disabled || busy}
      className={clsx(buttonClass(look, !children), className)}
      {...rest}
    >
      {busy ? <LoaderCircle className="size-4 animate-spin" /> : Icon && <Icon className="size-4" />}
      {children}
    </button>
  );
}
