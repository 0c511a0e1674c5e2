import { useSearchParams } from "next/navigation";
import { useEffect, useEffectEvent } from "react";
import { toast } from "sonner";
import { api, messageOf, type Outputs } from "../api";
import type { Template } from "./form-parts";
import type { Label } from "./label-draft";

export interface Arrival extends Label {
  template: Template;
  options?: Outputs["jobs"]["content"]["options"];
}

/** A label that the page's address brings: `?edit=` an earlier job and its `label`, or `?text=` from a share sheet. It prints nothing. */
export function useArrival(
  templates: Template[],
  ready: boolean,
  onArrive: (arrival: Arrival) => void,
): void {
  const { client } = api.useUtils();
  const parameters = useSearchParams();
  const [job, text] = [parameters.get("edit"), parameters.get("text")];
  const label = Number(parameters.get("label") ?? 1);

  async function read(): Promise<Arrival | undefined> {
    const plain = templates.find(({ key }) => key === "text");
    if (!job) return plain && { template: plain, values: { text: text ?? "" }, design: undefined };
    const { template_id, data, options, ...own } = await client.jobs.content.query({ id: job, label });
    const values = Object.fromEntries(
      Object.entries(data).map(([name, value]) => [name, [value ?? ""].flat().join(" | ")]),
    );
    const template = templates.find(({ key }) => key === template_id);
    if (template) return { template, values, options, design: undefined };
    // Its template is gone, or is not in the list, so the design rides on the plain one.
    const { definition, media = null } = template_id
      ? await client.templates.byId.query({ id: template_id })
      : own;
    if (!definition || !plain) return undefined;
    const fields = await client.templates.fields.query({ definition });
    return { template: plain, values, options, design: { definition, fields, media } };
  }

  const arrive = useEffectEvent(() => {
    history.replaceState(null, "", location.pathname);
    read().then(
      (arrival) => arrival && onArrive(arrival),
      (error: Error) => toast.error(messageOf(error)),
    );
  });
  useEffect(() => {
    if (ready && (job ?? text) !== null) arrive();
  }, [ready, job, text]);
}
