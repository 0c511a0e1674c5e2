import clsx from "clsx";
import type { ReactNode } from "react";
import type { Inspection } from "@/server/printing/orders/from-table";
import { CARD } from "../ui/layout";

const SHOWN = 5;

export function columnName(columns: string[], index: number): string {
  const name = columns[index];
  if (!name) return `Column ${index + 1}`;
  return columns.indexOf(name) === columns.lastIndexOf(name) ? name : `${name} (${index + 1})`;
}

interface Props {
  table: Inspection;
  /** The columns that print, counted from 1. */
  used: number[];
  at: number;
  onChange(at: number): void;
}

/** The rows around the one in the preview. */
export function TableRows({ table: { columns, rows }, used, at, onChange }: Props): ReactNode {
  const first = Math.floor((at - 1) / SHOWN) * SHOWN;
  const cell = (index: number): string =>
    clsx("max-w-48 truncate px-3 py-1.5", !used.includes(index + 1) && "text-muted");
  return (
    <div role="region" aria-label="Rows" tabIndex={0} className={clsx(CARD, "overflow-x-auto")}>
      <table className="w-full text-left text-[13px]">
        <thead>
          <tr className="[&>th]:font-medium">
            <th className="w-0 px-3 py-1.5 text-muted">Row</th>
            {columns.map((_, index) => (
              <th key={index} className={cell(index)}>
                {columnName(columns, index)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(first, first + SHOWN).map(({ row, cells }, offset) => (
            <tr
              key={row}
              aria-current={first + offset + 1 === at}
              onClick={() => onChange(first + offset + 1)}
              className="cursor-pointer border-t hover:bg-sunken/50 aria-[current=true]:bg-sunken"
            >
              <td className="px-3 py-1.5 text-muted tabular-nums">{row}</td>
              {columns.map((_, index) => (
                <td key={index} className={cell(index)}>
                  {cells[index]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
