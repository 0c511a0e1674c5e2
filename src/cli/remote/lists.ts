import type { Job } from "@/client";
import { showJson, showTable } from "../output";
import { type HubFlags, withHub } from "./connect";

export function printers(flags: HubFlags): Promise<void> {
  return withHub(flags, async ({ client }) => {
    const all = await client.printers.list.query({ limit: 1000 });
    if (flags.json) return showJson(all);
    showTable([
      ["PRINTER", "NAME", "MODEL", "ROLL", "QUEUE", "STATE"],
      ...all.map(({ slug, name, model, status, queue_depth, is_default }) => [
        is_default ? `${slug} (default)` : slug,
        ...[name, model, status.media_name, queue_depth, status.message ?? "Ready"],
      ]),
    ]);
  });
}

export function stateOf({ state, confirmed, error_message }: Job): string {
  if (state === "done") return confirmed ? "printed" : "sent, not confirmed";
  return error_message ? `${state}: ${error_message}` : state;
}

export function jobs(
  id: string | undefined,
  {
    search,
    printer,
    state,
    limit,
    ...flags
  }: HubFlags & { search?: string; printer?: string; state?: Job["state"]; limit: number },
): Promise<void> {
  return withHub(flags, async ({ client }) => {
    const found = await (id
      ? client.jobs.byId.query({ id })
      : client.jobs.list.query({ q: search, printer_id: printer, state, limit }));
    if (flags.json) return showJson(found);
    showTable([
      ["JOB", "ACCEPTED", "PRINTER", "LABEL", "OUT", "STATE"],
      ...[found].flat().map((job) => [
        job.id,
        // Swedish writes local time the way ISO 8601 does.
        new Date(job.created_at).toLocaleString("sv"),
        job.printer_name,
        [...(job.title ?? "")].slice(0, 30).join(""),
        `${job.labels_printed}/${job.label_count}`,
        stateOf(job),
      ]),
    ]);
  });
}
