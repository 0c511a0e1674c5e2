import { type ReactNode, useState } from "react";
import { api, type Outputs } from "../api";
import type { Printer } from "../printers/state";
import { Check, Input, More } from "../ui/fields";

export type Options = Omit<Outputs["jobs"]["byId"]["options"], "copies" | `nudge_${string}`>;

const USUAL_OPTIONS: Options = {
  auto_cut: true,
  half_cut: false,
  chain: false,
  high_resolution: false,
};

export function useModels(): Outputs["printers"]["models"] {
  return api.printers.models.useQuery(undefined, { staleTime: Infinity, meta: { fixed: true } }).data ?? [];
}

/** Which options this printer has on its roll. */
function useOffered({ model: id, status: { high_resolution } }: Printer): Record<keyof Options, boolean> {
  const { half_cut = false, cut_every = false } = useModels().find((one) => one.id === id) ?? {};
  return { auto_cut: true, chain: true, mirror: true, half_cut, cut_every, high_resolution };
}

const WORDS = [
  ["auto_cut", "Cut between labels", undefined],
  ["half_cut", "Half cut", "Cuts the label but not its backing."],
  ["chain", "Chain", "Leaves the last label in the printer, which saves tape."],
  ["high_resolution", "High resolution", "Finer, and slower."],
  ["mirror", "Mirror", "For clear tape that is read from behind."],
] as const;

interface Props {
  value: Options;
  offered: Record<keyof Options, boolean>;
  settings: Printer["settings"];
  onChange(changes: Partial<Options>): void;
  /** Takes an earlier job's. */
  restore(options: Options): void;
}

/**
 * An option that was chosen on another printer or roll counts only where it is offered.
 * Options are `kept` in the form's draft, if it has one.
 */
export function useOptions(printer: Printer, kept?: [Options | undefined, (all: Options) => void]): Props {
  const own = useState<Options>();
  const [chosen = USUAL_OPTIONS, choose] = kept ?? own;
  const offered = useOffered(printer);
  const { settings } = printer;
  const value = {
    ...chosen,
    half_cut: chosen.half_cut && offered.half_cut,
    high_resolution: chosen.high_resolution && offered.high_resolution,
    cut_every: offered.cut_every ? chosen.cut_every : undefined,
    mirror: chosen.mirror ?? settings.mirror,
  };
  return {
    ...{ value, offered, settings },
    onChange: (changes) => choose({ ...chosen, ...changes }),
    restore: ({ auto_cut, half_cut, chain, high_resolution, mirror, cut_every }) =>
      choose({ auto_cut, half_cut, chain, high_resolution, mirror, cut_every }),
  };
}

export function OptionFields({ value, offered, settings, onChange }: Props): ReactNode {
  return (
    <More label="Options">
      <div className="grid gap-2">
        {WORDS.filter(([name]) => offered[name]).map(([name, label, hint]) => (
          <Check
            key={name}
            label={label}
            hint={hint}
            checked={value[name] ?? false}
            onChange={(on) => onChange({ [name]: on })}
          />
        ))}
      </div>
      {offered.cut_every && value.auto_cut && (
        <Input
          label="Labels between cuts"
          type="number"
          min={1}
          max={99}
          className="max-w-40"
          placeholder={String(settings.cut_every)}
          value={value.cut_every ?? ""}
          onChange={(text) => onChange({ cut_every: Number(text) || undefined })}
        />
      )}
    </More>
  );
}
