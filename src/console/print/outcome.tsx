import { CircleCheck, LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import type { Job } from "../jobs/job-state";
import type { Printer } from "../printers/state";
import { useCan } from "../shell/me";
import { Link } from "../ui/link";
import { Notice } from "../ui/states";
import { counted } from "../ui/words";

function progressOf({ state, confirmed, labels_printed, label_count, printer_name, title }: Job): string {
  // It stays while the next label is typed, so it says which one it means.
  const labels = label_count > 1 ? `${counted(label_count, "label")} ` : title ? `“${title}” ` : "";
  if (state === "done")
    return confirmed
      ? `Printed ${labels}on ${printer_name}`
      : `Sent ${labels}to ${printer_name}, which does not confirm labels`;
  if (state === "queued") return `In the queue of ${printer_name}`;
  return label_count > 1
    ? `Printing ${Math.min(label_count, labels_printed + 1)} of ${label_count}`
    : "Printing";
}

/** What has become of the job that was just sent, as it happens. */
export function Outcome({ id, printer }: { id: string; printer: Printer }): ReactNode {
  const { data: job, isLoading } = api.jobs.byId.useQuery({ id }, { enabled: useCan()("jobs:read") });
  const stopped = job && ["failed", "interrupted", "cancelled"].includes(job.state);
  if (job && (stopped || job.state === "paused" || job.waiting_for)) {
    const out = job.labels_printed > 0 ? ` after ${job.labels_printed} of ${job.label_count}` : "";
    return (
      <Notice tone={stopped && job.state !== "cancelled" ? "bad" : "warn"}>
        {job.state === "cancelled" ? "Cancelled" : stopped ? "Stopped" : "Waiting"}
        {out}. {job.error_message}{" "}
        <Link href="/jobs" className="font-medium underline">
          See the job
        </Link>
      </Notice>
    );
  }
  const busy = job ? job.state !== "done" : isLoading;
  return (
    <p role="status" className="flex items-center gap-2 font-medium">
      {busy ? (
        <LoaderCircle className="size-4 shrink-0 animate-spin text-muted" />
      ) : (
        <CircleCheck className="size-4 shrink-0 text-good" />
      )}
      <span className="line-clamp-2 wrap-anywhere">{job ? progressOf(job) : `Sent to ${printer.name}`}</span>
    </p>
  );
}
