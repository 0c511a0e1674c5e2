import { Copy } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { toast } from "sonner";
import { Button } from "./button";

export function CopyBox({ label, text }: { label: string; text: string }): ReactNode {
  const code = useRef<HTMLElement>(null);
  async function copy(): Promise<void> {
    if (code.current) getSelection()?.selectAllChildren(code.current);
    // Over plain HTTP, which is usual on a home network, there is only the old command.
    const copied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    if (copied || document.execCommand("copy")) toast.success("Copied");
    else toast("It is selected. Copy it with your keyboard.");
  }
  return (
    <div role="group" aria-label={label} className="grid grid-cols-1 gap-1.5">
      <p className="font-medium">{label}</p>
      <div className="flex items-start gap-2 rounded-lg bg-sunken p-1 pl-3">
        <code ref={code} className="min-w-0 flex-1 py-2.5 text-xs wrap-anywhere whitespace-pre-wrap">
          {text}
        </code>
        <Button look="quiet" icon={Copy} aria-label={`Copy ${label}`} onClick={() => void copy()} />
      </div>
    </div>
  );
}
