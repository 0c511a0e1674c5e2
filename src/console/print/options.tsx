import { type ReactNode, useState } from "react";
import { api, type Outputs } from "../api";
import type { Printer } from "../printers/state";
import { Check, More } from "../ui/fields";

export type Options = Omit<Outputs["jobs"]["byId"]["options"], "copies">;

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
function useOffered({ model: id, status }: Printer): Record<keyof Options, boolean> {
  const model = useModels().find((one) => one.id === id);
  const high_resolution = model?.media.find((one) => one.id === status.media)?.high_resolution ?? false;
  return { auto_cut: true, chain: true, half_cut: model?.half_cut ?? false, high_resolution };
}

const WORDS = [
  ["auto_cut", "Cut after every label", undefined],
  ["half_cut", "Half cut", "Cuts the label but not its backing."],
  ["chain", "Chain", "Leaves the last label in the printer, which saves tape."],
  ["high_resolution", "High resolution", "Finer, and slower."],
] as const;

interface Props {
  value: Options;
  offered: Record<keyof Options, boolean>;
  onChange(value: Options): void;
}

/** An option that was chosen on another printer or roll counts only where it is offered. */
export function useOptions(printer: Printer): Props {
  const [chosen, onChange] = useState(USUAL_OPTIONS);
  const offered = useOffered(printer);
  const value = {
    ...chosen,
    half_cut: chosen.half_cut && offered.half_cut,
    high_resolution: chosen.high_resolution && offered.high_resolution,
  };
  return { value, offered, onChange };
}

export function OptionFields({ value, offered, onChange }: Props): ReactNode {
  return (
    <More label="Options">
      <div className="grid gap-2">
        {WORDS.filter(([name]) => offered[name]).map(([name, label, hint]) => (
          <Check
            key={name}
            label={label}
            hint={hint}
            checked={value[name]}
            onChange={(on) => onChange({ ...value, [name]: on })}
          />
        ))}
      </div>
    </More>
  );
}
