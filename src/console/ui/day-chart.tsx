import type { ReactNode } from "react";
import { Bar, BarChart, CartesianGrid, ResponsiveContainer, Tooltip, XAxis, YAxis } from "recharts";

const shortDay = (day: unknown): string =>
  new Date(String(day)).toLocaleDateString(undefined, { day: "numeric", month: "short", timeZone: "UTC" });

const AXIS = { tickLine: false, axisLine: false, tick: { fill: "var(--muted)", fontSize: 12 } };

export default function DayChart({
  name,
  days,
}: {
  name: string;
  days: { day: string; count: number }[];
}): ReactNode {
  return (
    <ResponsiveContainer height={160}>
      <BarChart data={days} title={`${name} per day`} margin={{ top: 8, right: 4, bottom: 0, left: 0 }}>
        <CartesianGrid vertical={false} stroke="var(--line)" />
        <XAxis dataKey="day" tickFormatter={shortDay} minTickGap={32} {...AXIS} />
        <YAxis allowDecimals={false} width="auto" {...AXIS} />
        <Tooltip
          labelFormatter={shortDay}
          separator=": "
          cursor={{ fill: "var(--sunken)" }}
          itemStyle={{ color: "var(--ink)" }}
          contentStyle={{ background: "var(--surface)", border: "1px solid var(--line)", borderRadius: 8 }}
        />
        <Bar
          dataKey="count"
          name={name}
          fill="var(--accent)"
          radius={[3, 3, 0, 0]}
          isAnimationActive={false}
        />
      </BarChart>
    </ResponsiveContainer>
  );
}
