import { type ReactNode, useState } from "react";
import { Button } from "./button";

const PAGE_SIZE = 30;

/** Pages through a list by the id of each page's last row. A new `filter` starts at the top. */
export function usePages(filter: object = {}): {
  page: { limit: number; before?: string };
  pager(rows: { id: string }[] | undefined): ReactNode;
} {
  const name = JSON.stringify(filter);
  const [state, setState] = useState({ name, marks: new Array<string>() });
  const marks = state.name === name ? state.marks : [];
  return {
    page: { limit: PAGE_SIZE, before: marks.at(-1) },
    pager(rows) {
      const last = rows?.[PAGE_SIZE - 1];
      if (!last && marks.length === 0) return null;
      return (
        <div className="flex justify-between">
          <Button disabled={marks.length === 0} onClick={() => setState({ name, marks: marks.slice(0, -1) })}>
            Newer
          </Button>
          <Button disabled={!last} onClick={() => last && setState({ name, marks: [...marks, last.id] })}>
            Older
          </Button>
        </div>
      );
    },
  };
}
