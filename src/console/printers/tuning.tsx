import type { ReactNode } from "react";
import { Group, Input, numberOrNull, Select } from "../ui/fields";
import type { Model } from "./roll-select";
import type { Printer } from "./state";

type Settings = Printer["settings"];
type Name = keyof Model["settings"];
type Values = Record<Name, string>;

const NUMBERS = [
  { name: "darkness", label: "Darkness", step: 1 },
  { name: "speed", label: "Speed (inches a second)", step: 1 },
  { name: "tear_off_mm", label: "Tear-off position (mm)", step: 0.1 },
] as const;

const CHOICES = [
  { name: "ribbon", label: "Ribbon", yes: "With a ribbon", no: "Direct thermal" },
  { name: "cutter", label: "Cutter", yes: "Cut", no: "Tear off" },
] as const;

export function tuningValues(settings?: Settings): Values {
  const choice = (value?: boolean | null): string =>
    typeof value === "boolean" ? (value ? "yes" : "no") : "";
  return {
    darkness: String(settings?.darkness ?? ""),
    speed: String(settings?.speed ?? ""),
    tear_off_mm: String(settings?.tear_off_mm ?? ""),
    ribbon: choice(settings?.ribbon),
    cutter: choice(settings?.cutter),
  };
}

/** What was filled in for another model is left out. */
export function tuningOf(values: Values, model: Model | undefined): Pick<Settings, Name> {
  const given = (name: Name): string => (model?.settings[name] ? values[name] : "");
  const choice = (name: Name): boolean | null => (given(name) ? given(name) === "yes" : null);
  return {
    darkness: numberOrNull(given("darkness")),
    speed: numberOrNull(given("speed")),
    tear_off_mm: numberOrNull(given("tear_off_mm")),
    ribbon: choice("ribbon"),
    cutter: choice("cutter"),
  };
}

export function tuningWords(settings: Settings): (string | false)[] {
  const { darkness, speed, tear_off_mm } = settings;
  return [
    darkness !== null && `darkness ${darkness}`,
    speed !== null && `${speed} inches a second`,
    ...CHOICES.map(
      ({ name, yes, no }) => settings[name] !== null && (settings[name] ? yes : no).toLowerCase(),
    ),
    tear_off_mm !== null && `tear-off at ${tear_off_mm} mm`,
  ];
}

/** The settings that only some models take. */
export function TuningFields({
  model,
  values,
  set,
}: {
  model?: Model;
  values: Values;
  set(values: Partial<Values>): void;
}): ReactNode {
  if (!model || !Object.values(model.settings).some(Boolean)) return null;
  return (
    <Group
      label="How it prints"
      hint="What you leave empty stays as it is set in the printer."
      className="grid-cols-2 items-end gap-3"
    >
      {CHOICES.filter(({ name }) => model.settings[name]).map(({ name, label, yes, no }) => (
        <Select key={name} label={label} value={values[name]} onChange={(value) => set({ [name]: value })}>
          <option value="">As it is set</option>
          <option value="yes">{yes}</option>
          <option value="no">{no}</option>
        </Select>
      ))}
      {NUMBERS.map(({ name, ...field }) => {
        const limits = model.settings[name];
        return (
          limits && (
            <Input
              key={name}
              type="number"
              {...field}
              {...limits}
              placeholder={`${limits.min} to ${limits.max}`}
              value={values[name]}
              onChange={(value) => set({ [name]: value })}
            />
          )
        );
      })}
    </Group>
  );
}
