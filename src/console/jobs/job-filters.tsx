import clsx from "clsx";
import { SlidersHorizontal } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import { useCan, useMe } from "../shell/me";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/fields";
import { type Choices, periodsAt } from "./job-filter";
import { type Job, STATES } from "./job-state";

type Named = [id: string | null, name: string];

/** Of two with one id the first counts. What the address names is offered even if it is not known here. */
function Choice(props: {
  label: string;
  all: string;
  among: Named[];
  value: string;
  onChange(id: string): void;
}): ReactNode {
  const { all, among, ...select } = props;
  const options = new Map<string, string>();
  for (const [id, name] of [...among, [select.value, "The one in the link"]])
    if (id && name && !options.has(id)) options.set(id, name);
  return (
    <Select {...select}>
      <option value="">{all}</option>
      {[...options].map(([id, name]) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </Select>
  );
}

interface Props {
  choices: Choices;
  choose(changes: Partial<Choices>): void;
  /** Those in view, whose senders are offered to somebody who may not list people or keys. */
  jobs: Job[];
}

function AllFilters({ choices, choose, jobs }: Props): ReactNode {
  const [can, me] = [useCan(), useMe()];
  const printers = api.printers.list.useQuery({ limit: 1000 }, { enabled: can("printers:read") }).data ?? [];
  const members = api.members.list.useQuery({ limit: 1000 }, { enabled: can("members:read") }).data ?? [];
  const keys = api.keys.list.useQuery({ limit: 1000 }, { enabled: can("keys:read") }).data ?? [];
  const named = ({ id, name }: { id: string; name: string }): Named => [id, name];
  const bind = (name: keyof Choices) => ({
    value: choices[name],
    onChange: (value: string) => choose({ [name]: value }),
  });
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-3">
      <Choice
        label="Person"
        all="Anybody"
        among={[
          [me.user_id, "Me"],
          ...members.map(named),
          ...jobs.map((job): Named => [job.user_id, job.sent_by]),
        ]}
        {...bind("user_id")}
      />
      <Choice
        label="Key"
        all="Any key"
        among={[...keys.map(named), ...jobs.map((job): Named => [job.api_key_id, job.sent_by])]}
        {...bind("api_key_id")}
      />
      <Choice label="Printer" all="All printers" among={printers.map(named)} {...bind("printer_id")} />
      <Choice
        label="State"
        all="All states"
        among={Object.entries(STATES).map(([state, [name]]) => [state, name])}
        {...bind("state")}
      />
      <Input label="From" type="date" {...bind("since")} />
      <Input label="To" type="date" {...bind("until")} />
    </div>
  );
}

export function JobFilters(props: Props): ReactNode {
  const { choices, choose } = props;
  const [periods] = useState(() => Object.entries(periodsAt(new Date())));
  const period = periods.find(([, days]) => days.since === choices.since && days.until === choices.until);
  const { printer_id, user_id, api_key_id, state, since, until } = choices;
  const inUse = [printer_id, user_id, api_key_id, state, !period && (since || until)].filter(Boolean).length;
  const [open, setOpen] = useState(inUse > 0);
  return (
    <search className="grid grid-cols-1 gap-3">
      <div className="flex gap-2">
        <Input
          label="Search jobs"
          hideLabel
          type="search"
          placeholder="Search what was printed"
          maxLength={200}
          value={choices.q}
          onChange={(q) => choose({ q })}
          className="flex-1"
        />
        <Button icon={SlidersHorizontal} aria-expanded={open} onClick={() => setOpen(!open)}>
          {inUse > 0 ? `Filters (${inUse})` : "Filters"}
        </Button>
      </div>
      <div className="flex flex-wrap gap-1.5">
        {periods.map(([name, days]) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === period?.[0]}
            onClick={() => choose(name === period?.[0] ? { since: "", until: "" } : days)}
            className={clsx(
              "h-9 rounded-full border px-3 text-[13px] font-medium sm:h-8",
              name === period?.[0] ? "border-accent bg-accent text-white" : "bg-surface hover:bg-sunken",
            )}
          >
            {name}
          </button>
        ))}
      </div>
      {open && <AllFilters {...props} />}
    </search>
  );
}
