"use client";

import { Printer as PrinterIcon } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { JobList } from "../jobs/job-list";
import { type Printer, PrinterBadge } from "../printers/state";
import { VirtualOutput } from "../printers/virtual";
import { useCan } from "../shell/me";
import { Select } from "../ui/fields";
import { Page, Section } from "../ui/layout";
import { Link } from "../ui/link";
import { Empty, Loaded } from "../ui/states";
import { usePrinter } from "./choices";
import { RecentShelf } from "./shelves";
import { Sources } from "./sources";

export function PrintPage(): ReactNode {
  const can = useCan();
  const { query: printers, all, printer, onChoose } = usePrinter();
  const templates = api.templates.list.useQuery({ limit: 1000, deprecated: false });
  const empty = (
    <Empty icon={PrinterIcon} title="No printer yet">
      <Link href="/printers" className="link">
        Go to Printers
      </Link>
    </Empty>
  );
  const chooser = printer && (
    <div className="flex max-w-full items-center gap-3">
      <PrinterBadge printer={printer} />
      <Select label="Printer" hideLabel value={printer.id} onChange={onChoose} className="max-w-52">
        {all.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </Select>
    </div>
  );
  return (
    <Page title="Print" actions={chooser}>
      <Loaded query={printers} empty={empty}>
        {() => (
          <Loaded query={templates}>
            {(list) => printer && <Sources printer={printer} templates={list} />}
          </Loaded>
        )}
      </Loaded>
      {printer && can("jobs:read") && <Results printer={printer} />}
    </Page>
  );
}

function Results({ printer }: { printer: Printer }): ReactNode {
  const jobs = api.jobs.list.useQuery({ printer_id: printer.id, limit: 40 });
  if (!jobs.data?.length) return null;
  const open = jobs.data.slice(0, 3).filter(({ state }) => state !== "done" && state !== "cancelled");
  return (
    <>
      {open.length > 0 && (
        <Section title="Not printed yet">
          <JobList query={{ ...jobs, data: open }} />
        </Section>
      )}
      <RecentShelf jobs={jobs.data} />
      {printer.connection.type === "virtual" && <VirtualOutput printer={printer} limit={3} />}
    </>
  );
}
