import { type ReactNode, useState } from "react";
import { useCan } from "../shell/me";
import { Button, buttonClass } from "../ui/button";
import { Actions, Dialog } from "../ui/dialog";
import { Input } from "../ui/fields";
import { Facts } from "../ui/layout";
import { Link } from "../ui/link";
import type { MenuItem } from "../ui/menu";
import { Notice } from "../ui/states";
import { fullTime } from "../ui/words";
import { type Job, JobBadge, JobPicture } from "./job-state";

export function JobDialog({
  job,
  actions,
  onClose,
}: {
  job: Job;
  actions: MenuItem[];
  onClose(): void;
}): ReactNode {
  const [label, setLabel] = useState("1");
  const shown = Math.min(job.label_count, Math.max(1, Math.floor(Number(label))));
  const isTable = !job.editable && !job.withheld && job.label_data_kept && job.template_id !== null;
  const prints = useCan()("labels:print");
  const facts = {
    State: <JobBadge job={job} />,
    Labels: `${job.labels_printed} of ${job.label_count} ${job.state === "done" && !job.confirmed ? "sent" : "printed"}`,
    Printer: job.printer_name,
    Template: job.template_id,
    "Sent by": `${job.sent_by} from ${job.source_ip}`,
    Accepted: fullTime(job.created_at),
    Finished: job.finished_at && fullTime(job.finished_at),
    Id: <code className="text-xs">{job.id}</code>,
  };
  return (
    <Dialog title={job.title ?? "Job"} onClose={onClose}>
      <div className="flex min-h-28 items-center justify-center rounded-xl bg-sunken p-4">
        <JobPicture
          job={job}
          label={shown}
          className="max-h-56 min-w-0 rounded-sm bg-white object-contain p-2 shadow-md"
        />
      </div>
      {job.secret && (
        <Notice tone="neutral">It holds a secret, so only its sender and admins see the label.</Notice>
      )}
      {!job.withheld && job.label_count > job.options.copies && (
        <Input
          label="Show label"
          type="number"
          min={1}
          max={job.label_count}
          value={label}
          onChange={setLabel}
          className="w-28"
        />
      )}
      {job.error_message && <Notice>{job.error_message}</Notice>}
      <Facts facts={facts} />
      <Actions>
        {isTable && prints && (
          <Link href={`/?edit=${job.id}&label=${shown}`} className={buttonClass()} onClick={onClose}>
            Edit and print this label
          </Link>
        )}
        {actions.map(({ label, run }) => (
          <Button key={label} onClick={run}>
            {label}
          </Button>
        ))}
      </Actions>
    </Dialog>
  );
}
