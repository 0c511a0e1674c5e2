import { type Client, type Job, waitForJob } from "@/client";
import { Exit, Failure } from "../exit";
import { plain, showJson, showTable } from "../output";
import { withHub } from "./connect";
import { type LabelFlags, requestOf, uploadOf } from "./label";
import { stateOf } from "./lists";

interface PrintFlags extends LabelFlags {
  copies?: number;
  cut: boolean;
  halfCut?: boolean;
  chain?: boolean;
  cutEvery?: number;
  mirror?: boolean;
  idempotencyKey?: string;
  dryRun?: boolean;
  wait?: boolean;
  timeout?: number;
}

export function print(words: string[], flags: PrintFlags): Promise<void> {
  const { file, printer, rows, dryRun, idempotencyKey: idempotency_key } = flags;
  const options = {
    copies: flags.copies,
    auto_cut: flags.cut,
    half_cut: flags.halfCut,
    chain: flags.chain,
    cut_every: flags.cutEvery,
    mirror: flags.mirror,
  };
  return withHub(flags, async ({ client, send }) => {
    const upload = file === undefined ? undefined : await uploadOf(words, file, flags);
    if (dryRun && upload?.kind !== "table")
      throw new Failure(Exit.badInput, "--dry-run is for tables. Use preview.");
    const answer = upload
      ? await (
          await send(
            `/api/print/${upload.kind}`,
            { ...upload.query, ...options, printer, rows, idempotency_key, dry_run: dryRun },
            upload.body,
          )
        ).json()
      : await client.labels.print.mutate({
          ...(await requestOf(client, words, flags)),
          options,
          idempotency_key,
        });

    for (const { message } of answer.warnings ?? []) console.error(`Warning: ${plain(message)}`);
    if (flags.wait || flags.timeout) return dryRun ? showJson(answer) : follow(client, answer.job_id, flags);
    if (flags.json) showJson(answer);
    else if (dryRun) showRows(answer);
    else console.log(answer.job_id);
  });
}

function showRows({ rows, label_count }: { rows: Record<string, string>[]; label_count: number }): void {
  const fields = [...new Set(rows.flatMap(Object.keys))];
  if (fields.length > 0) showTable([fields, ...rows.map((row) => fields.map((name) => row[name]))]);
  console.error(`Labels in all: ${label_count}`);
}

/** Progress goes to standard error, on one line where that is a terminal. */
async function follow(client: Client, id: string, { json, timeout }: PrintFlags): Promise<void> {
  const { stderr } = process;
  function onProgress(job: Job): void {
    const line = plain(`${job.labels_printed}/${job.label_count} on ${job.printer_name}: ${stateOf(job)}`);
    const stays = !stderr.isTTY || job.finished_at || job.waiting_for;
    stderr.write(`${stderr.isTTY ? "\r\x1b[K" : ""}${line}${stays ? "\n" : ""}`);
  }
  if (!json) console.log(id);
  const signal = timeout ? AbortSignal.timeout(timeout * 1000) : undefined;
  const job = await waitForJob(client, id, { signal, onProgress }).catch(() => {
    // The job is stored, so a caller that tried again would print it twice.
    const why = signal?.aborted ? `${timeout} s have passed` : "The hub no longer says how it is doing";
    throw new Failure(Exit.stillWaiting, `${why}. Job ${id} stays in the queue.`);
  });
  if (json) showJson(job);
  if (job.state !== "done") process.exitCode = Exit.notPrinted;
}
