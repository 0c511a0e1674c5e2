import { Lock, Tag } from "lucide-react";
import { Progress } from "radix-ui";
import { type ReactNode, useState } from "react";
import type { Outputs } from "../api";
import { Badge, type Tone } from "../ui/states";

export type Job = Outputs["jobs"]["byId"];

export const STATES: Record<Job["state"], [string, Tone]> = {
  queued: ["Queued", "neutral"],
  paused: ["Waiting for its roll", "warn"],
  printing: ["Printing", "accent"],
  done: ["Printed", "good"],
  failed: ["Failed", "bad"],
  cancelled: ["Cancelled", "neutral"],
  interrupted: ["Interrupted", "bad"],
};

export function JobBadge({ job }: { job: Job }): ReactNode {
  if (job.cancel_requested) return <Badge tone="warn">Stopping</Badge>;
  if (job.state === "queued" && job.waiting_for) return <Badge tone="warn">Waiting</Badge>;
  if (job.state === "done" && !job.confirmed) return <Badge>Sent, not confirmed</Badge>;
  const [name, tone] = STATES[job.state];
  return <Badge tone={tone}>{name}</Badge>;
}

export function JobProgress({ job: { state, labels_printed, label_count } }: { job: Job }): ReactNode {
  if (label_count === 1 || state === "done" || (labels_printed === 0 && state !== "printing")) return null;
  return (
    <div className="flex items-center gap-3 pt-1 text-xs text-muted tabular-nums">
      <Progress.Root
        aria-label="Labels printed"
        value={labels_printed}
        max={label_count}
        className="h-1.5 max-w-64 flex-1 overflow-hidden rounded-full bg-line"
      >
        <Progress.Indicator
          className="h-full bg-accent transition-[width]"
          style={{ width: `${(100 * labels_printed) / label_count}%` }}
        />
      </Progress.Root>
      {labels_printed} of {label_count}
    </div>
  );
}

export function JobPicture({
  job,
  label = 1,
  className,
}: {
  job: Job;
  label?: number;
  className: string;
}): ReactNode {
  const [failed, setFailed] = useState<string>();
  // The fragment makes the browser ask again once the job is laid out for another roll.
  const source = `/api/jobs/${job.id}/image?label=${label}#${job.media}`;
  if (job.withheld) return <Lock role="img" aria-label="Secret" className="size-4 text-zinc-500" />;
  if (!job.media || !job.label_data_kept || failed === source)
    return <Tag className="size-4 text-zinc-400" />;
  return (
    <img
      key={source}
      src={source}
      alt={`Label: ${job.title ?? "no title"}`}
      loading="lazy"
      onError={() => setFailed(source)}
      className={className}
    />
  );
}
