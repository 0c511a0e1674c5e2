import clsx from "clsx";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Inspection } from "@/server/printing/orders/from-table";
import { Button } from "../ui/button";
import { CARD } from "../ui/layout";

/** So many are on the page at once. */
const SHOWN = 200;
const TICK = "grid h-10 w-11 cursor-pointer place-items-center sm:h-8";

export function columnName(columns: string[], index: number): string {
  const name = columns[index];
  if (!name) return `Column ${index + 1}`;
  return columns.indexOf(name) === columns.lastIndexOf(name) ? name : `${name} (${index + 1})`;
}

interface Props {
  table: Inspection;
  /** The columns that print, counted from 1. */
  used: number[];
  /** Rows, as the spreadsheet numbers them. */
  ticked: Set<number>;
  onTick(ticked: Set<number>): void;
  /** The one in the preview. */
  shown: number | undefined;
  onShow(row: number): void;
}

export function TableRows({
  table: { columns, rows },
  used,
  ticked,
  onTick,
  shown,
  onShow,
}: Props): ReactNode {
  const [search, setSearch] = useState("");
  const [limit, setLimit] = useState(SHOWN);
  const lastTicked = useRef(0);
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Unlike `scrollIntoView`, this leaves the page where it is.
    const [box, row] = [list.current, list.current?.querySelector<HTMLElement>("[aria-current=true]")];
    if (!box || !row) return;
    const [lowest, highest] = [
      row.offsetTop + row.offsetHeight - box.clientHeight,
      row.offsetTop - row.offsetHeight,
    ];
    box.scrollTop = Math.min(highest, Math.max(lowest, box.scrollTop));
  }, [shown]);

  const wanted = search.trim().toLowerCase();
  const found = wanted ? rows.filter(({ cells }) => cells.join(" ").toLowerCase().includes(wanted)) : rows;
  const count = found.filter(({ row }) => ticked.has(row)).length;
  function tick(on: boolean, from = 0, to = Infinity): void {
    const next = new Set(ticked);
    for (const { row } of found)
      if (row >= Math.min(from, to) && row <= Math.max(from, to)) next[on ? "add" : "delete"](row);
    onTick(next);
  }
  const cell = (index: number): string =>
    clsx("max-w-48 truncate pr-4", !used.includes(index + 1) && "text-muted");
  return (
    <div className={clsx(CARD, "overflow-hidden")}>
      {rows.length > 10 && (
        <input
          type="search"
          aria-label="Find rows"
          placeholder="Find rows"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          className="h-10 w-full border-b px-3.5 text-base -outline-offset-2 placeholder:text-muted sm:text-sm"
        />
      )}
      <div
        ref={list}
        role="region"
        aria-label="Rows"
        tabIndex={0}
        className="relative max-h-56 overflow-auto -outline-offset-2 lg:max-h-64"
      >
        <table className="w-full text-left text-[13px]">
          <thead className="sticky top-0 bg-surface">
            <tr className="[&>th]:font-medium">
              <td className="w-0">
                <label className={TICK}>
                  <input
                    type="checkbox"
                    aria-label={wanted ? "Print the rows found" : "Print all rows"}
                    ref={(box) => void (box && (box.indeterminate = count > 0 && count < found.length))}
                    checked={count > 0 && count === found.length}
                    onChange={({ target }) => tick(target.checked)}
                    className="size-4 accent-accent"
                  />
                </label>
              </td>
              <th className="w-0 pr-4 text-muted">Row</th>
              {columns.map((_, index) => (
                <th key={index} className={cell(index)}>
                  {columnName(columns, index)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found.slice(0, limit).map(({ row, cells }) => (
              <tr
                key={row}
                aria-current={row === shown}
                onClick={() => ticked.has(row) && onShow(row)}
                className={clsx(
                  "border-t aria-[current=true]:bg-sunken",
                  ticked.has(row) ? "cursor-pointer hover:bg-sunken/50" : "text-muted line-through",
                )}
              >
                <td onClick={(event) => event.stopPropagation()}>
                  <label className={TICK}>
                    <input
                      type="checkbox"
                      aria-label={`Print row ${row}`}
                      checked={ticked.has(row)}
                      onChange={({ target, nativeEvent }) => {
                        const shift = nativeEvent instanceof MouseEvent && nativeEvent.shiftKey;
                        tick(target.checked, (shift && lastTicked.current) || row, row);
                        lastTicked.current = row;
                      }}
                      className="size-4 accent-accent"
                    />
                  </label>
                </td>
                <td className="pr-4 text-muted tabular-nums">{row}</td>
                {columns.map((_, index) => (
                  <td key={index} className={cell(index)}>
                    {cells[index]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {found.length === 0 && <p className="border-t px-3.5 py-2 text-muted">No rows.</p>}
        {found.length > limit && (
          <Button look="quiet" onClick={() => setLimit(2 * limit)}>
            Show more rows
          </Button>
        )}
      </div>
    </div>
  );
}
