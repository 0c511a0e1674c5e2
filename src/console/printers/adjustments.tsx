import type { ReactNode } from "react";
import { Check, type Form, Group, Input, More } from "../ui/fields";
import { useModel } from "./roll-select";
import type { Printer } from "./state";
import { TuningFields, tuningOf, tuningValues, tuningWords } from "./tuning";

export function adjustmentValues(settings?: Printer["settings"]) {
  return {
    ...tuningValues(settings),
    across: String(settings?.nudge_across_mm || ""),
    along: String(settings?.nudge_along_mm || ""),
    cutEvery: String(settings?.cut_every ?? 1),
    mirror: settings?.mirror ?? false,
    keepAwake: settings?.keep_awake ?? true,
  };
}

type Values = ReturnType<typeof adjustmentValues> & { model: string };

function useCutsEvery({ model: id, cutter }: Values): boolean {
  const model = useModel(id);
  return !model || (model.cut_every && (!model.settings.cutter || cutter === "yes"));
}

export function useSettings(values: Values): Printer["settings"] {
  const { model, across, along, cutEvery, mirror, keepAwake } = values;
  return {
    ...tuningOf(values, useModel(model)),
    nudge_across_mm: Number(across),
    nudge_along_mm: Number(along),
    cut_every: (useCutsEvery(values) && Number(cutEvery)) || 1,
    mirror,
    keep_awake: keepAwake,
  };
}

/** The settings that are not the usual ones, in words. */
export function adjustmentsOf({ settings }: Printer): string {
  const moved = (mm: number, less: string, more: string): string | false =>
    mm !== 0 && `${Math.abs(mm)} mm ${mm < 0 ? less : more}`;
  const words = [
    ...tuningWords(settings),
    moved(settings.nudge_across_mm, "to the left", "to the right"),
    moved(settings.nudge_along_mm, "up", "down"),
    settings.cut_every > 1 && `cuts every ${settings.cut_every} labels`,
    settings.mirror && "mirrored",
    !settings.keep_awake && "may switch itself off",
  ];
  return words
    .filter(Boolean)
    .join(", ")
    .replace(/^./, (first) => first.toUpperCase());
}

export function Adjustments({ form }: { form: Pick<Form<Values>, "values" | "set"> }): ReactNode {
  const { values, set } = form;
  const model = useModel(values.model);
  const mm = { type: "number", min: -10, max: 10, step: "any", placeholder: "0" };
  return (
    <More label="Adjust">
      <TuningFields model={model} values={values} set={set} />
      <Group
        label="Nudge the print"
        hint={`Hold a label with the edge that came out ${model?.foot_first ? "last" : "first"} at the top. Negative numbers move it the other way.`}
        className="grid-cols-2 gap-3"
      >
        <Input label="Right (mm)" {...mm} value={values.across} onChange={(across) => set({ across })} />
        <Input label="Down (mm)" {...mm} value={values.along} onChange={(along) => set({ along })} />
      </Group>
      {useCutsEvery(values) && (
        <Input
          label="Labels between cuts"
          type="number"
          min={1}
          max={99}
          value={values.cutEvery}
          onChange={(cutEvery) => set({ cutEvery })}
        />
      )}
      <Check
        label="Mirror"
        hint="For clear tape that is read from behind."
        checked={values.mirror}
        onChange={(mirror) => set({ mirror })}
      />
      <Check
        label="Keep it awake"
        hint="Without this the hub asks for its status only when there is a job, so it can switch itself off."
        checked={values.keepAwake}
        onChange={(keepAwake) => set({ keepAwake })}
      />
    </More>
  );
}
