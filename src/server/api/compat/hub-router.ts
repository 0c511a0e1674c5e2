import { z } from "zod";
import { HubError, isHubError, parseInput } from "@/server/core/errors";
import { byId, id } from "@/server/core/schemas";
import { resumeJob } from "@/server/printing/jobs/control";
import { jobFor } from "@/server/printing/jobs/read";
import { job, type JobView, toJob } from "@/server/printing/jobs/view";
import { printTemplate } from "@/server/printing/orders/from-template";
import { accepted, printRequest } from "@/server/printing/orders/schemas";
import { choosePrinter } from "@/server/printing/orders/target";
import { setPaused } from "@/server/printing/queue/control";
import { printProcedure, readProcedure, rest, router } from "../trpc";
import { fromHubRequest, fromHubWebhook, hubRequest } from "./hub-requests";

const STATUSES = {
  queued: "queued",
  paused: "paused",
  printing: "printing",
  done: "completed",
  failed: "failed",
  cancelled: "cancelled",
  interrupted: "failed",
} as const;

const hubJob = job
  .pick({
    error_code: true,
    error_message: true,
    created_at: true,
    started_at: true,
    finished_at: true,
    confirmed: true,
  })
  .extend({
    job_id: z.string(),
    status: z.enum(Object.values(STATUSES)),
    error_detail: z.null(),
    live: z.object({ hr_printer_status: z.string(), error_flags: z.array(z.string()) }).nullable(),
  });

function toHubJob(job: JobView): z.infer<typeof hubJob> {
  const live = job.state === "printing" ? { hr_printer_status: "printing", error_flags: [] } : null;
  return { ...job, job_id: job.id, status: STATUSES[job.state], error_detail: null, live };
}

/** The routes of Label Printer Hub that have no namesake under /api. */
export const labelPrinterHubRouter = router({
  print: printProcedure("labels:print")
    .meta(rest("POST /print", "Print, as Label Printer Hub took it", 202))
    .input(hubRequest)
    .output(accepted.extend({ status: z.literal("queued") }))
    .mutation(async ({ ctx, input }) => ({
      ...(await printTemplate(ctx.hub, ctx.caller, fromHubRequest(input))),
      status: "queued" as const,
    })),

  job: readProcedure("jobs:read")
    .meta(rest("GET /jobs/{id}", "Read a job in Label Printer Hub's words"))
    .input(byId)
    .output(hubJob)
    .query(async ({ ctx, input }) =>
      toHubJob(toJob(await jobFor(ctx.hub, ctx.caller, input.id, "view"), ctx.caller)),
    ),

  resumeJob: printProcedure("jobs:write", "labels:print")
    .meta(rest("POST /jobs/{id}/resume", "Resume a job that waited for its roll"))
    .input(byId)
    .output(hubJob)
    .mutation(async ({ ctx: { hub, caller }, input }) => {
      const read = async (): Promise<JobView> =>
        toJob(await jobFor(hub, caller, input.id, "operate"), caller);
      // A job goes on by itself when the roll is changed, which may be before the script asks, or while it does.
      try {
        if ((await read()).state === "paused") return toHubJob(await resumeJob(hub, caller, input));
      } catch (error) {
        if (!isHubError(error) || error.code !== "invalid_state") throw error;
      }
      const found = await read();
      if (["queued", "printing", "done"].includes(found.state)) return toHubJob(found);
      throw new HubError(
        "invalid_state",
        `A job that is ${found.state} is resumed at /api/jobs/{id}/resume.`,
      );
    }),

  resumePrinter: printProcedure("printers:control")
    .meta(rest("POST /printer/resume", "Resume the default printer"))
    .output(z.object({ printer_id: z.string(), state: z.literal("active") }))
    .mutation(async ({ ctx: { hub, caller } }) => {
      const { id, paused } = await choosePrinter(hub, caller, undefined, "print");
      if (!paused)
        throw new HubError(
          "already_active",
          "The printer is not paused. After a fault it goes on by itself.",
        );
      await setPaused(hub, caller, id, false);
      return { printer_id: id, state: "active" as const };
    }),

  spoolmanWebhook: printProcedure("labels:print")
    .meta(rest("POST /api/webhook/spoolman", "Print a spool's label", 202))
    .input(z.object({ spool_id: z.union([id, z.int()]) }))
    .output(accepted)
    .mutation(async ({ ctx, input }) =>
      printTemplate(
        ctx.hub,
        ctx.caller,
        parseInput(printRequest, fromHubWebhook("spoolman", input.spool_id)),
      ),
    ),
});
