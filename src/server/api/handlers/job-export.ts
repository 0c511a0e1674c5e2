import { jobFilter, listJobs } from "@/server/printing/jobs/read";
import type { JobView } from "@/server/printing/jobs/view";
import { guard } from "../door/guard";
import type { Context } from "../http/context";
import { csvResponse } from "../http/csv";
import { parseQuery } from "../http/query";

const PAGE = 500;

/** Without the error's message, which may quote a secret. */
const COLUMNS: (keyof JobView)[] = [
  ...(["id", "created_at", "finished_at", "title", "state", "label_count", "labels_printed"] as const),
  ...([
    "sent_by",
    "user_id",
    "api_key_id",
    "source_ip",
    "printer_name",
    "printer_id",
    "template_id",
  ] as const),
  ...(["media", "error_code"] as const),
];

export async function exportJobs(ctx: Context): Promise<Response> {
  const caller = await guard(ctx, "jobs:read");
  const filter = parseQuery(ctx.request, jobFilter);
  return csvResponse<JobView>("label-hub-jobs.csv", COLUMNS, (last) =>
    listJobs(ctx.hub, caller, { ...filter, limit: PAGE, before: last?.id }),
  );
}
