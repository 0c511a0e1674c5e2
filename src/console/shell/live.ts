import { useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { api } from "../api";

const EVENTS = [
  "job.state_changed",
  "job.progress",
  "printer.status",
  "printer.tape_changed",
  "printer.changed",
];
/** A batch reports every label. Pages follow at this pace, which stays well inside a key's request limit. */
const REFRESH_MS = 400;
const RECONNECT_MS = 3_000;

/** Keeps jobs and printers current for as long as the page is visible. */
export function useLiveUpdates(enabled: boolean): void {
  const [utils, queries] = [api.useUtils(), useQueryClient()];
  useEffect(() => {
    if (!enabled) return;
    let source: EventSource | undefined;
    let reconnect: ReturnType<typeof setTimeout> | undefined;
    const state = { due: false, refreshing: false };

    async function refresh(): Promise<void> {
      state.due = true;
      if (state.refreshing) return;
      state.refreshing = true;
      while (state.due) {
        // A first read is not started anew, and its answer may be older than the event.
        state.due =
          queries.isFetching({ predicate: ({ state, meta }) => state.data === undefined && !meta?.fixed }) >
          0;
        const { jobs, printers } = utils;
        const reads = [
          jobs,
          printers.list,
          printers.byId,
          printers.queue,
          printers.output,
          printers.usage,
        ].map((query) => query.invalidate());
        await Promise.all([...reads, new Promise((resolve) => setTimeout(resolve, REFRESH_MS))]);
      }
      state.refreshing = false;
    }

    // A browser has six connections to a host, so hidden tabs give theirs back.
    function connect(): void {
      source?.close();
      clearTimeout(reconnect);
      if (document.hidden) return;
      source = new EventSource("/api/events");
      for (const type of ["open", ...EVENTS]) source.addEventListener(type, () => void refresh());
      source.addEventListener(
        "access.changed",
        () => void utils.invalidate(undefined, { predicate: ({ meta }) => !meta?.fixed }),
      );
      source.addEventListener("error", () => {
        source?.close();
        void utils.auth.whoami.invalidate();
        reconnect = setTimeout(connect, RECONNECT_MS);
      });
    }
    connect();
    document.addEventListener("visibilitychange", connect);
    return () => {
      document.removeEventListener("visibilitychange", connect);
      clearTimeout(reconnect);
      source?.close();
    };
  }, [enabled, utils, queries]);
}
