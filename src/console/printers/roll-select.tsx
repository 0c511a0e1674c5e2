import { type ReactNode, useState } from "react";
import type { Outputs } from "../api";
import { useModels } from "../print/options";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/fields";
import { useMediaOptions } from "./media-options";

export type Model = Outputs["printers"]["models"][number];

export function useModel(id: string | null): Model | undefined {
  return useModels().find((model) => model.id === id);
}

const OTHER = "other";

interface Props {
  label: string;
  modelId: string | null;
  value: string;
  /** What no choice is called. Left out: there has to be one. */
  unset?: string;
  required?: boolean;
  /** `isTyped`: it is a size that may not be whole yet. */
  onChange(id: string, isTyped: boolean): void;
}

/** One of a model's rolls, or where it takes any size, one that is typed in. */
export function RollSelect({ label, modelId, value, unset, required, onChange }: Props): ReactNode {
  const [model, options] = [useModel(modelId), useMediaOptions(modelId)];
  const [typed, setTyped] = useState<{ width_mm: string; length_mm: string }>();
  const [, width_mm = "", length_mm = ""] = /^custom-(.*)x(.*)$/.exec(value) ?? [];
  const isUnlisted = value !== "" && !model?.media.some(({ id }) => id === value);
  const limits = model?.custom_media;
  const size = limits && (typed ?? (isUnlisted ? { width_mm, length_mm } : undefined));

  function type(next: NonNullable<typeof typed>): void {
    setTyped(next);
    onChange(`custom-${Number(next.width_mm)}x${Number(next.length_mm)}`, true);
  }

  function choose(id: string): void {
    if (id === OTHER) return type({ width_mm, length_mm });
    setTyped(undefined);
    onChange(id, false);
  }

  return (
    <div className="grid grow grid-cols-2 gap-3">
      <Select
        label={label}
        required={required}
        value={size ? OTHER : value}
        onChange={choose}
        className="col-span-2"
      >
        {(unset ?? !value) && <option value="">{unset ?? "Choose…"}</option>}
        {options}
        {limits && <option value={OTHER}>Another size…</option>}
      </Select>
      {size &&
        (["width_mm", "length_mm"] as const).map((side) => (
          <Input
            key={side}
            label={side === "width_mm" ? "Width (mm)" : "Length (mm)"}
            hint={side === "width_mm" ? "Across the roll" : "Along the roll"}
            type="number"
            step={0.1}
            required
            {...limits[side]}
            value={size[side]}
            onChange={(mm) => type({ ...size, [side]: mm })}
          />
        ))}
    </div>
  );
}

/** A listed roll is loaded as soon as it is chosen, and a typed size once it is confirmed. */
export function LoadedRoll({
  loaded,
  onLoad,
  ...select
}: Pick<Props, "modelId" | "unset"> & { loaded: string | null; onLoad(id: string | null): void }): ReactNode {
  const [draft, setDraft] = useState<string>();
  return (
    <form
      className="grid flex-1 basis-52 grid-cols-1 gap-3"
      onSubmit={(event) => {
        event.preventDefault();
        if (draft) onLoad(draft);
      }}
    >
      <RollSelect
        {...select}
        label="Loaded roll"
        value={draft ?? loaded ?? ""}
        onChange={(id, isTyped) => {
          setDraft(isTyped ? id : undefined);
          if (!isTyped) onLoad(id || null);
        }}
      />
      {draft && draft !== loaded && <Button type="submit">Use this size</Button>}
    </form>
  );
}
