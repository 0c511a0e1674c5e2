import clsx from "clsx";
import { Ellipsis } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";

export interface MenuItem {
  label: string;
  danger?: boolean;
  run(): void;
}

/** Items that are false are left out, and with them an empty menu. */
export function Menu({
  label,
  items,
  look = "quiet",
}: {
  label: string;
  items: (MenuItem | false)[];
  look?: "quiet" | "plain";
}): ReactNode {
  const shown = items.filter((item) => item !== false);
  if (shown.length === 0) return null;
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button look={look} icon={Ellipsis} aria-label={label} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align="end"
          sideOffset={4}
          className="z-50 min-w-44 rounded-xl border bg-surface p-1 shadow-lg"
        >
          {shown.map(({ label, danger, run }) => (
            <DropdownMenu.Item
              key={label}
              onSelect={run}
              className={clsx(
                "cursor-pointer rounded-lg px-3 py-2 outline-none data-highlighted:bg-sunken",
                danger && "text-bad",
              )}
            >
              {label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
