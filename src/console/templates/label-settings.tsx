import type { ReactNode } from "react";
import { useModels } from "../print/options";
import { useMediaOptions } from "../printers/media-options";
import { Check, Input, More, Select } from "../ui/fields";
import { NumberField, Panel, Segments } from "./controls";
import type { Definition, Design, Free, Medium, Model } from "./design";
import type { Paper } from "./geometry";
import type { History } from "./history";

/** A design, and the printer model and roll that it is shown on. */
export interface Desk {
  history: History<Design>;
  model: Model;
  medium: Medium;
  onModel(id: string): void;
}

const DIRECTIONS = [
  ["across", "Across the roll"],
  ["along", "Along the roll"],
] as const;
const LOCALES = "ar cs da de el en es fi fr he hu it ja ko nb nl pl pt ro ru sv tr uk zh".split(" ");
const languages = new Intl.DisplayNames("en", { type: "language" });

export function LabelSettings({
  history,
  model,
  medium,
  onModel,
  paper,
}: Desk & { paper?: Paper }): ReactNode {
  const { name, key, media, definition } = history.value;
  const all = useModels();
  const models = all.filter((one) => !media || one.media.some(({ id }) => id === media));
  const set = (changes: Partial<Design>): void =>
    history.change((design) => ({ ...design, ...changes }), Object.keys(changes).join());
  const define = (changed: Definition, gesture?: string): void =>
    history.change((design) => ({ ...design, definition: changed }), gesture);
  function changeRoll(id: string): void {
    const next = all.flatMap((one) => one.media).find((one) => one.id === id);
    const turns =
      paper &&
      definition.layout === "free" &&
      !definition.direction &&
      next &&
      next.direction !== medium.direction;
    // The side that lay across the old roll runs along the new one.
    const turned = turns &&
      definition.length_mm !== null && {
        ...definition,
        length_mm: Math.ceil(next.direction === "along" ? paper.width : paper.height),
      };
    set({ media: id || null, definition: turned || definition });
  }
  const { locale = "en" } = definition;
  const mediaOptions = useMediaOptions();
  return (
    <Panel title="Label">
      <Input label="Name" maxLength={100} value={name} onChange={(text) => set({ name: text })} />
      <Select label="Roll" value={media ?? ""} onChange={changeRoll}>
        {(definition.layout === "flow" || !media) && <option value="">Any</option>}
        {mediaOptions}
      </Select>
      {definition.layout === "free" && paper && <Shape free={definition} {...{ medium, paper, define }} />}
      <More label="Advanced">
        <Select label="Show as printed by" value={model.id} onChange={onModel}>
          {models.map(({ id, dpi }) => (
            <option key={id} value={id}>
              {id} ({dpi} dpi)
            </option>
          ))}
        </Select>
        <Select
          label="Language of dates"
          value={locale}
          onChange={(chosen) => define({ ...definition, locale: chosen })}
        >
          {[...new Set([...LOCALES, locale])].map((code) => (
            <option key={code} value={code}>
              {languages.of(code)}
            </option>
          ))}
        </Select>
        <Input
          label="Key"
          hint="What a script gives as template_id."
          maxLength={64}
          value={key}
          onChange={(text) => set({ key: text })}
        />
      </More>
    </Panel>
  );
}

function Shape({
  free,
  medium,
  paper,
  define,
}: {
  free: Free;
  medium: Medium;
  paper: Paper;
  define(free: Free, gesture?: string): void;
}): ReactNode {
  const direction = free.direction ?? medium.direction;
  const length = Math.ceil(direction === "across" ? paper.height : paper.width);
  return (
    <>
      <Segments
        label="Direction"
        options={DIRECTIONS}
        value={direction}
        onChange={(chosen) => define({ ...free, direction: chosen })}
      />
      {medium.form === "continuous" && (
        <>
          <Check
            label="As long as its content"
            checked={free.length_mm === null}
            onChange={(grows) => define({ ...free, length_mm: grows ? null : length })}
          />
          {free.length_mm !== null && (
            <NumberField
              label="Length (mm)"
              min={5}
              max={medium.max_length_mm}
              value={free.length_mm}
              onChange={(length_mm) => define({ ...free, length_mm }, "length")}
            />
          )}
        </>
      )}
    </>
  );
}
