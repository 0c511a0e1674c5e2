import { labelDocument } from "@/label/document";
import { secretsOf } from "@/label/template/secrets";
import { titleOf } from "@/label/words";
import { change } from "@/server/core/database/change";
import type { Caller } from "@/server/identity/caller/caller";
import type { Identity } from "@/server/identity/identity";
import type { TemplateView } from "../templates/read";
import { foldedText } from "../job-text";

const JOBS_AT_ONCE = 20;

/** A field is often made secret only once somebody has seen it in the job list. So that holds for past jobs too. */
export async function concealPastJobs(
  hub: Identity,
  { organizationId }: Caller,
  was: TemplateView,
  is: TemplateView,
): Promise<void> {
  const names = secretsOf(is.definition).filter((name) => !secretsOf(was.definition).includes(name));
  if (names.length === 0) return;
  const jobs = await hub.db.job.findMany({
    where: { organizationId, templateKey: was.key, title: { not: null } },
    select: { id: true, createdAt: true },
  });
  // An earlier template may have had the key.
  const ids = jobs.filter(({ createdAt }) => createdAt >= new Date(was.created_at ?? 0)).map(({ id }) => id);
  while (ids.length > 0) {
    await change(hub, async ({ db }) => {
      const where = { jobId: { in: ids.splice(0, JOBS_AT_ONCE) } };
      for (const { jobId, ...row } of await db.jobContent.findMany({ where })) {
        const document = labelDocument.parse(row.document);
        if (document.type !== "template") continue;
        const { fields } = document.definition;
        for (const name of names) {
          const hint = fields.find((one) => one.name === name);
          if (hint) hint.secret = true;
          else fields.push({ name, secret: true });
        }
        const title = titleOf(document);
        const text = { organizationId, folded: await foldedText(title, document) };
        await db.job.update({
          where: { id: jobId },
          data: {
            title,
            secret: true,
            content: { update: { document } },
            text: { upsert: { create: text, update: text } },
          },
        });
      }
    });
  }
}
