import { z } from "zod";
import { labelData } from "@/label/template/fields";
import { templateDefinition } from "@/label/template/template";
import type { Job } from "@/server/core/database/generated/client";
import { HubError, invalid } from "@/server/core/errors";
import { byId } from "@/server/core/schemas";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import { printOptions } from "../orders/schemas";
import { BUILT_IN, GALLERY_TEMPLATES } from "../templates/read";
import { disclosedJob, documentOf } from "./read";

export const contentQuery = byId.extend({
  label: z.int().min(1).default(1).describe("Of a table's labels, the one whose values are wanted."),
});

export const jobContent = z.object({
  template_id: z
    .string()
    .nullable()
    .describe("Null if the job came with its design, or its template is gone."),
  data: labelData,
  options: printOptions,
  definition: templateDefinition.optional().describe("Only where `template_id` is null."),
  media: z.string().optional().describe("The roll that `definition` is for, if it is for one."),
});

/** A template that took the key over later is another one. */
async function hasTemplate(
  hub: Identity,
  { organizationId, templateKey: key, createdAt }: Job,
): Promise<boolean> {
  if (key === null) return false;
  const own = await hub.db.template.findFirst({
    where: { organizationId, key },
    select: { createdAt: true },
  });
  return own
    ? own.createdAt <= createdAt
    : [...BUILT_IN, ...GALLERY_TEMPLATES].some((one) => one.key === key);
}

/** The request that prints one of a job's labels anew, with the date and the serial numbers of that day. */
export async function contentFor(
  hub: Identity,
  caller: Caller,
  { id, label }: z.infer<typeof contentQuery>,
): Promise<z.infer<typeof jobContent>> {
  const job = await disclosedJob(hub, caller, id);
  const document = await documentOf(hub, id);
  if (document.type !== "template")
    throw new HubError(
      "invalid_state",
      "A picture, a PDF or a feed has no values to edit. Print it again instead.",
    );
  const options = printOptions.parse(job.options);
  const data = document.given ?? document.rows[Math.floor((label - 1) / options.copies)];
  if (!data) throw invalid("label", `the job has ${document.rows.length * options.copies} labels`);
  if (await hasTemplate(hub, job)) return { template_id: job.templateKey, data, options };
  return {
    template_id: null,
    definition: document.definition,
    media: job.expectedMedia ?? undefined,
    data,
    options,
  };
}
