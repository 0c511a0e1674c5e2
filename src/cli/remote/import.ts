import type { Warning } from "@/label/files/warnings";
import type { TemplateView } from "@/server/printing/templates/read";
import { plain, showJson } from "../output";
import { type HubFlags, withHub } from "./connect";
import { bodyOf } from "./label";

export function importDesign(file: string, flags: HubFlags & { name?: string }): Promise<void> {
  return withHub(flags, async ({ send }) => {
    const response = await send("/api/templates/import/design", { name: flags.name }, await bodyOf(file));
    const answer: { template: TemplateView; warnings: Warning[] } = await response.json();
    if (flags.json) return showJson(answer);
    for (const { message } of answer.warnings) console.error(plain(message));
    console.log(plain(answer.template.key));
  });
}
