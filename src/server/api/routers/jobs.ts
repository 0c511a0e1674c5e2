import { z } from "zod";
import { byId } from "@/server/core/schemas";
import { contentFor, contentQuery, jobContent } from "@/server/printing/jobs/content";
import {
  cancelJob,
  reprioritiseJob,
  resumeJob,
  resumption,
  retrial,
  retryJob,
} from "@/server/printing/jobs/control";
import { jobFor, jobPage, listJobs } from "@/server/printing/jobs/read";
import { toJob } from "@/server/printing/jobs/view";
import { priority } from "@/server/printing/orders/schemas";
import { jobAnswer } from "../compat/hub-fields";
import { printProcedure, readProcedure, rest, router } from "../trpc";

export const jobsRouter = router({
  list: readProcedure("jobs:read")
    .meta(rest("GET /api/jobs", "List or search jobs"))
    .input(jobPage)
    .output(z.array(jobAnswer))
    .query(({ ctx, input }) => listJobs(ctx.hub, ctx.caller, input)),

  byId: readProcedure("jobs:read")
    .meta(rest("GET /api/jobs/{id}", "Read a job"))
    .input(byId)
    .output(jobAnswer)
    .query(async ({ ctx, input }) => toJob(await jobFor(ctx.hub, ctx.caller, input.id, "view"), ctx.caller)),

  content: readProcedure("jobs:read")
    .meta(rest("GET /api/jobs/{id}/content", "Read a job's values, to edit them and print anew"))
    .input(contentQuery)
    .output(jobContent)
    .query(({ ctx, input }) => contentFor(ctx.hub, ctx.caller, input)),

  cancel: printProcedure("jobs:write")
    .meta(rest("POST /api/jobs/{id}/cancel", "Cancel a job. A running batch stops at its next label"))
    .input(byId)
    .output(jobAnswer)
    .mutation(({ ctx, input }) => cancelJob(ctx.hub, ctx.caller, input.id)),

  reprioritise: printProcedure("jobs:write")
    .meta(rest("PATCH /api/jobs/{id}", "Move a job in its queue"))
    .input(byId.extend({ priority }))
    .output(jobAnswer)
    .mutation(({ ctx, input }) => reprioritiseJob(ctx.hub, ctx.caller, input)),

  resume: printProcedure("jobs:write", "labels:print")
    .meta(rest("POST /api/jobs/{id}/resume", "Print the rest of a paused, interrupted or failed job"))
    .input(resumption)
    .output(jobAnswer)
    .mutation(({ ctx, input }) => resumeJob(ctx.hub, ctx.caller, input)),

  retry: printProcedure("jobs:write", "labels:print")
    .meta(rest("POST /api/jobs/{id}/retry", "Print a past job again, whole, as a new job", 201))
    .input(retrial)
    .output(jobAnswer)
    .mutation(({ ctx, input }) => retryJob(ctx.hub, ctx.caller, input)),
});
