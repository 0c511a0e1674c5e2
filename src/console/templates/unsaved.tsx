import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import { Confirm } from "../ui/dialog";

/** For as long as it is rendered, it asks before a link or the browser leaves the page. */
export function UnsavedGuard(): ReactNode {
  const router = useRouter();
  const [target, setTarget] = useState<string>();
  useEffect(() => {
    const listening = new AbortController();
    function follow(event: MouseEvent): void {
      const link = event.target instanceof Element && event.target.closest("a[href^='/']");
      if (!link || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      setTarget(link.getAttribute("href") ?? undefined);
    }
    addEventListener("click", follow, { capture: true, signal: listening.signal });
    addEventListener("beforeunload", (event) => event.preventDefault(), { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    target && (
      <Confirm
        title="Leave without saving?"
        description="Your changes to this template will be lost."
        action="Leave"
        run={async () => router.push(target)}
        onClose={() => setTarget(undefined)}
      />
    )
  );
}
