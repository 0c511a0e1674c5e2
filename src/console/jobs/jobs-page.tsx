"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { ListChecks } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import { useCan } from "../shell/me";
import { Select } from "../ui/fields";
import { Page } from "../ui/layout";
import { usePages } from "../ui/pages";
import { Empty } from "../ui/states";
import { JobList } from "./job-list";
import { type Job, STATES } from "./job-state";

const isState = (text: string): text is Job["state"] => text in STATES;

export function JobsPage(): ReactNode {
  const [state, setState] = useState("");
  const [printer, setPrinter] = useState("");
  const filter = { state: isState(state) ? state : undefined, printer_id: printer || undefined };
  const { page, pager } = usePages(filter);
  const jobs = api.jobs.list.useQuery({ ...filter, ...page }, { placeholderData: keepPreviousData });
  const printers = api.printers.list.useQuery({ limit: 1000 }, { enabled: useCan()("printers:read") });
  const filters = (
    <div className="grid grid-cols-2 gap-2">
      <Select label="Printer" hideLabel value={printer} onChange={setPrinter} className="max-w-44">
        <option value="">All printers</option>
        {printers.data?.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </Select>
      <Select label="State" hideLabel value={state} onChange={setState}>
        <option value="">All states</option>
        {Object.entries(STATES).map(([value, [name]]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </Select>
    </div>
  );
  const empty = (
    <Empty icon={ListChecks} title={state || printer ? "No job matches" : "No jobs yet"}>
      Whatever is printed, from here or from an app, appears here as it happens.
    </Empty>
  );
  return (
    <Page title="Jobs" actions={filters}>
      <JobList query={jobs} empty={empty} />
      {pager(jobs.data)}
    </Page>
  );
}
