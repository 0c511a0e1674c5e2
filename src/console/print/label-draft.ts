import { useDraft } from "../shell/drafts";
import type { Design } from "./flow-style";
import { isFromGallery, type Template } from "./form-parts";

type Values = Record<string, string>;

interface Kept {
  /** For each template. The plain built-in ones share theirs, as they share their fields. */
  values: Record<string, Values | undefined>;
  /** A changed design, for the version of its template that it was made from. */
  designs: Record<string, (Design & { of: string | null }) | undefined>;
}

export interface Label {
  values: Values;
  /** In place of the template's own. */
  design: Design | undefined;
}

const NOTHING: Kept = { values: {}, designs: {} };

const shelfOf = ({ key, source }: Template): string =>
  source === "seed" && !isFromGallery(key) ? "" : `of ${key}`;

export interface LabelDraft {
  read(template: Template): Label;
  write(template: Template, changes: Partial<Label>): void;
}

/** What is typed and styled for each template. A secret field's value is never written to the browser's disk. */
export function useLabelDraft(): LabelDraft {
  const [kept = NOTHING, keep] = useDraft<Kept>("label", "typed");
  const [secrets = {}, setSecrets] = useDraft<Kept["values"]>("label secrets", "secret");
  function read(template: Template): Label {
    const design = kept.designs[`of ${template.key}`];
    return {
      values: { ...kept.values[shelfOf(template)], ...secrets[shelfOf(template)] },
      design: design?.of === template.updated_at ? design : undefined,
    };
  }
  function write(template: Template, changes: Partial<Label>): void {
    const before = read(template);
    const { values, design } = { ...before, ...changes };
    const shelf = shelfOf(template);
    const fields = [...template.fields, ...(design?.fields ?? [])];
    const isSecret = (name: string): boolean =>
      name in (secrets[shelf] ?? {}) || fields.some((one) => one.name === name && one.secret);
    const part = (secret: boolean): Values =>
      Object.fromEntries(Object.entries(values).filter(([name]) => isSecret(name) === secret));
    setSecrets((all) => ({ ...all, [shelf]: part(true) }));
    keep((all = NOTHING) => ({
      values: { ...all.values, [shelf]: part(false) },
      designs: { ...all.designs, [`of ${template.key}`]: design && { ...design, of: template.updated_at } },
    }));
  }
  return { read, write };
}
