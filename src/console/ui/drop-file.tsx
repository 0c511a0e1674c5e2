import { Upload as UploadIcon } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";

/** Takes a file that is dropped anywhere on the page. */
export function DropFile({ hint, onFile }: { hint: string; onFile(file: File): void }): ReactNode {
  const [dragging, setDragging] = useState(false);
  const drag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDragging(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
    const [file] = event.dataTransfer.files;
    if (event.type === "drop" && file) onFile(file);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      document.addEventListener(type, (event) => drag(event), listening);
    return () => listening.abort();
  }, []);
  return (
    dragging && (
      <div className="pointer-events-none fixed inset-3 z-50 grid place-content-center justify-items-center gap-2 rounded-2xl border-2 border-dashed border-accent bg-surface/90 font-medium">
        <UploadIcon className="size-6 text-accent-text" />
        {hint}
      </div>
    )
  );
}
