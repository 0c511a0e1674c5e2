import { type ComponentProps, type ReactNode, useState } from "react";
import { Row, Rows } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Loaded } from "../ui/states";
import { counted, When } from "../ui/words";
import { useJobActions } from "./job-actions";
import { JobDialog } from "./job-dialog";
import { type Job, JobBadge, JobPicture, JobProgress } from "./job-state";

function JobRow({ job }: { job: Job }): ReactNode {
  const [shown, setShown] = useState(false);
  const { items, dialog } = useJobActions(job);
  const thumbnail = (
    <div className="flex h-11 w-16 shrink-0 items-center justify-center overflow-hidden rounded-md border bg-white p-1 sm:w-24">
      <JobPicture job={job} className="size-full object-contain" />
    </div>
  );
  return (
    <Row
      title={job.title ?? "Job"}
      onOpen={() => setShown(true)}
      lead={thumbnail}
      badges={<JobBadge job={job} />}
      details={[
        job.label_count > 1 && counted(job.label_count, "label"),
        job.printer_name,
        job.sent_by,
        <When key="when" iso={job.created_at} />,
      ]}
      end={<Menu label={`Actions for ${job.title ?? "this job"}`} items={items} />}
    >
      {job.error_message && <p className="text-[13px] text-warn">{job.error_message}</p>}
      <JobProgress job={job} />
      {shown && <JobDialog job={job} actions={items} onClose={() => setShown(false)} />}
      {dialog}
    </Row>
  );
}

export function JobList(props: Omit<ComponentProps<typeof Loaded<Job[]>>, "children">): ReactNode {
  return (
    <Loaded {...props}>
      {(jobs) => (
        <Rows>
          {jobs.map((job) => (
            <JobRow key={job.id} job={job} />
          ))}
        </Rows>
      )}
    </Loaded>
  );
}
