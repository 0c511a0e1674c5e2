import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { api, inForm } from "../api";
import { useCan } from "../shell/me";
import { Confirm, FormDialog, useDialog } from "../ui/dialog";
import { Input } from "../ui/fields";
import type { MenuItem } from "../ui/menu";
import { counted } from "../ui/words";
import type { Job } from "./job-state";

function ResumeDialog({ job, onClose }: { job: Job; onClose(): void }): ReactNode {
  const [from, setFrom] = useState(String(Math.min(job.label_count, job.labels_printed + 1)));
  const resume = api.jobs.resume.useMutation({ ...inForm, onSuccess: onClose });
  // The hub's own words say whether the printer still holds a label, which would otherwise come out twice.
  const advice =
    (job.state === "interrupted" && job.error_message) || "Look at the printer: the next one may be out too.";
  const description = `${job.labels_printed} of ${counted(job.label_count, "label")} are known to be out. ${advice}`;
  return (
    <FormDialog
      title="Print the rest"
      description={description}
      action="Print"
      state={resume}
      onClose={onClose}
      onSubmit={() => resume.mutate({ id: job.id, from_label: Number(from) })}
    >
      <Input
        label="Start at label"
        type="number"
        min={1}
        max={job.label_count}
        required
        value={from}
        onChange={setFrom}
      />
    </FormDialog>
  );
}

/** What can be done with a job in its present state, and the dialog that one of them has opened. */
export function useJobActions(job: Job): { items: MenuItem[]; dialog: ReactNode } {
  const { id, state, label_count } = job;
  const [can, router] = [useCan(), useRouter()];
  const { dialog, open, close } = useDialog();
  const [cancel, resume, reprioritise] = [
    api.jobs.cancel.useMutation(),
    api.jobs.resume.useMutation(),
    api.jobs.reprioritise.useMutation(),
  ];
  const retry = api.jobs.retry.useMutation({ onSuccess: () => toast.success("It is in the queue again") });
  const isOpen = ["queued", "paused", "printing"].includes(state);
  const prints = can("labels:print") && job.label_data_kept;

  const cancelling = (
    <Confirm
      title="Cancel this job?"
      description="Labels that are not out yet will not print."
      action="Cancel job"
      run={() => cancel.mutateAsync({ id })}
      onClose={close}
    />
  );
  const retrying = (
    <Confirm
      title={`Print all ${label_count} labels again?`}
      action="Print again"
      run={() => retry.mutateAsync({ id })}
      onClose={close}
    />
  );
  const items = [
    prints &&
      label_count > 0 &&
      (state === "interrupted" || state === "failed") && {
        label: "Print the rest",
        run: () => open(<ResumeDialog job={job} onClose={close} />),
      },
    prints &&
      state === "paused" && {
        label: "Print on the loaded roll",
        run: () => resume.mutate({ id, use_loaded_media: true }),
      },
    prints &&
      !job.withheld &&
      !isOpen && {
        label: "Print again",
        run: () => (label_count > 1 ? open(retrying) : retry.mutate({ id })),
      },
    state === "queued" && {
      label: "Move up",
      run: () => reprioritise.mutate({ id, priority: Math.min(100, job.priority + 10) }),
    },
    (isOpen || state === "interrupted") && { label: "Cancel job", danger: true, run: () => open(cancelling) },
  ];
  const edit = prints && job.editable && { label: "Edit and print", run: () => router.push(`/?edit=${id}`) };
  return { items: [edit, ...(can("jobs:write") ? items : [])].filter((item) => item !== false), dialog };
}
