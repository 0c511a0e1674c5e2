"use client";

import { ChartColumn } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import { api, type Outputs } from "../api";
import { Select } from "../ui/fields";
import { Card, Facts, Figure, Page, Section } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import { counted } from "../ui/words";

const DayChart = dynamic(() => import("../ui/day-chart"), { loading: () => <div className="h-40" /> });

type Usage = Outputs["printers"]["usage"][number];

const sum = (numbers: number[]): number => numbers.reduce((total, one) => total + one, 0);
const lengthOf = (metres: number): string =>
  metres < 1 ? `${Math.round(metres * 100)} cm` : `${metres.toFixed(1)} m`;

function PrinterUsage({ usage: { name, days, rolls } }: { usage: Usage }): ReactNode {
  const used = rolls.map(({ media_name, labels, metres }) => [
    media_name,
    `${lengthOf(metres)}, in ${counted(labels, "label")}`,
  ]);
  return (
    <Section title={name}>
      <Card className="grid grid-cols-1 gap-4">
        <DayChart name="Labels" days={days.map(({ day, labels }) => ({ day, count: labels }))} />
        <Facts facts={Object.fromEntries(used)} />
      </Card>
    </Section>
  );
}

export function OverviewPage(): ReactNode {
  const [days, setDays] = useState("30");
  const usage = api.printers.usage.useQuery({ days: Number(days) });
  const period = (
    <Select label="Period" hideLabel value={days} onChange={setDays}>
      {[7, 30, 90, 365].map((count) => (
        <option key={count} value={count}>
          Last {count} days
        </option>
      ))}
    </Select>
  );
  return (
    <Page title="Overview" description="Labels per day, and the roll that they took." actions={period}>
      <Loaded query={usage}>
        {(printers) => {
          const busy = printers.filter(({ rolls }) => rolls.length > 0);
          const rolls = busy.flatMap((one) => one.rolls);
          return (
            <>
              <dl className="grid grid-cols-3 gap-3">
                <Figure label="Today">
                  {sum(busy.map((one) => one.days.at(-1)?.labels ?? 0)).toLocaleString("en")}
                </Figure>
                <Figure label="Labels">{sum(rolls.map(({ labels }) => labels)).toLocaleString("en")}</Figure>
                <Figure label="Roll used">{lengthOf(sum(rolls.map(({ metres }) => metres)))}</Figure>
              </dl>
              {busy.length === 0 && <Empty icon={ChartColumn} title="Nothing was printed in this time" />}
              <div className="grid grid-cols-1 gap-6 lg:grid-cols-2 lg:[&>:only-child]:col-span-2">
                {busy.map((one) => (
                  <PrinterUsage key={one.printer_id} usage={one} />
                ))}
              </div>
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
