import clsx from "clsx";
import { type ReactNode, useState } from "react";
import { useJobActions } from "../jobs/job-actions";
import { JobDialog } from "../jobs/job-dialog";
import { type Job, JobPicture } from "../jobs/job-state";
import { CARD, Section } from "../ui/layout";
import { Link } from "../ui/link";
import { When } from "../ui/words";
import type { GalleryEntry } from "./form-parts";
import { LabelPicture } from "./label-picture";

const TILE = clsx(CARD, "block w-32 overflow-hidden text-left transition hover:border-line-strong sm:w-36");
const PICTURE = "flex h-18 items-center justify-center bg-sunken p-2";
const CAPTION = "block truncate px-2.5 py-2 text-[13px] font-medium";
const MAX_RECENT = 12;

/** One row that scrolls sideways, to the edge of a phone's screen. */
function Shelf({ title, children }: { title: string; children: ReactNode[] }): ReactNode {
  if (children.length === 0) return null;
  return (
    <Section title={title}>
      <ul className="-mx-4 -my-1 flex [scrollbar-width:thin] gap-2.5 overflow-x-auto px-4 py-1 sm:-mx-1 sm:px-1">
        {children}
      </ul>
    </Section>
  );
}

export function DesignShelf({
  designs,
  chosen,
  onChoose,
}: {
  designs: GalleryEntry[];
  chosen: string;
  onChoose(key: string): void;
}): ReactNode {
  return (
    <Shelf title="Designs for this roll">
      {designs.map(({ template_id: key, picture, description, file }) => (
        <li key={key}>
          <button
            type="button"
            title={description}
            aria-pressed={key === chosen}
            className={clsx(TILE, "aria-pressed:border-accent aria-pressed:ring-1 aria-pressed:ring-accent")}
            onClick={() => onChoose(key === chosen ? "text" : (key ?? ""))}
          >
            <div className={PICTURE}>
              {picture && <LabelPicture picture={picture} alt="" pixelsPerMm={3} maxHeight={56} />}
            </div>
            <span className={CAPTION}>{file.name}</span>
          </button>
        </li>
      ))}
    </Shelf>
  );
}

/** A label made of values opens in the form. Any other can be looked at, and printed again. */
function RecentLabel({ job }: { job: Job }): ReactNode {
  const [shown, setShown] = useState(false);
  const { items, dialog } = useJobActions(job);
  const face = (
    <>
      <div aria-hidden className={PICTURE}>
        <JobPicture
          job={job}
          className="max-h-14 max-w-full rounded-xs bg-white object-contain p-1 shadow-sm"
        />
      </div>
      <span className={CAPTION}>
        {job.title}
        <span className="block text-xs font-normal text-muted">
          <When iso={job.created_at} />
        </span>
      </span>
    </>
  );
  return (
    <li>
      {job.editable ? (
        <Link href={`/?edit=${job.id}`} replace scroll={false} title="Edit and print" className={TILE}>
          {face}
        </Link>
      ) : (
        <button type="button" className={TILE} onClick={() => setShown(true)}>
          {face}
        </button>
      )}
      {shown && <JobDialog job={job} actions={items} onClose={() => setShown(false)} />}
      {dialog}
    </li>
  );
}

export function RecentShelf({ jobs }: { jobs: Job[] }): ReactNode {
  const printed = jobs.filter((job) => job.state === "done" && job.label_data_kept && !job.withheld);
  const distinct = printed.filter(
    (job) =>
      printed.find(({ title, template_id }) => title === job.title && template_id === job.template_id) ===
      job,
  );
  return (
    <Shelf title="Recent labels">
      {distinct.slice(0, MAX_RECENT).map((job) => (
        <RecentLabel key={job.id} job={job} />
      ))}
    </Shelf>
  );
}
