"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { Download, ListChecks } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { useSettled } from "../print/preview";
import { Button, buttonClass } from "../ui/button";
import { Page } from "../ui/layout";
import { usePages } from "../ui/pages";
import { Empty } from "../ui/states";
import { filterOf, queryOf, useChoices } from "./job-filter";
import { JobFilters } from "./job-filters";
import { JobList } from "./job-list";

export function JobsPage(): ReactNode {
  const [choices, choose] = useChoices();
  const q = useSettled(choices.q);
  const filter = filterOf({ ...choices, q });
  const { page, pager } = usePages(filter);
  const jobs = api.jobs.list.useQuery({ ...filter, ...page }, { placeholderData: keepPreviousData });
  const download = (
    <a href={`/api/jobs/export?${queryOf(filterOf(choices))}`} download className={buttonClass()}>
      <Download className="size-4" />
      Export CSV
    </a>
  );
  const empty = queryOf(filter) ? (
    <Empty icon={ListChecks} title="No job matches">
      {filter.q && <p>A search does not find secret fields, or what retention has removed.</p>}
      <Button className="mt-3" onClick={() => choose(null)}>
        Show all jobs
      </Button>
    </Empty>
  ) : (
    <Empty icon={ListChecks} title="No jobs yet">
      Whatever is printed, from here or from an app, appears here as it happens.
    </Empty>
  );
  return (
    <Page title="Jobs" actions={download}>
      <JobFilters choices={choices} choose={choose} jobs={jobs.data ?? []} />
      <div aria-busy={jobs.isPlaceholderData} className="transition-opacity aria-busy:opacity-60">
        <JobList query={jobs} empty={empty} />
      </div>
      {pager(jobs.data)}
    </Page>
  );
}
