import clsx from "clsx";
import {
  AlignCenter,
  AlignLeft,
  AlignRight,
  Bold,
  Contrast,
  type LucideIcon,
  PaintBucket,
  RotateCw,
  Smile,
  Square,
} from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "../api";
import type { Flow } from "../templates/design";
import { Input, Select } from "../ui/fields";
import { IconPicker } from "./icon-picker";

const SIZES_MM = [3, 4, 5, 7, 9, 13, 18, 25, 40];
const ALIGNS = [
  ["left", "Align left", AlignLeft],
  ["center", "Centre", AlignCenter],
  ["right", "Align right", AlignRight],
] as const;

interface ToggleProps {
  name: string;
  icon: LucideIcon;
  /** The name stands beside the icon. */
  named?: boolean;
  on: boolean | undefined;
  onChange(on: boolean): void;
}

export function Toggle({ name, icon: Icon, named, on = false, onChange }: ToggleProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={name}
      title={name}
      aria-pressed={on}
      onClick={() => onChange(!on)}
      className={clsx(
        "flex h-10 flex-auto items-center justify-center gap-1.5 rounded-md text-[13px] font-medium text-muted hover:text-ink aria-pressed:bg-surface aria-pressed:text-accent-text aria-pressed:shadow-xs sm:h-8",
        named && "px-1.5",
      )}
    >
      <Icon className="size-4 shrink-0" />
      {named && name}
    </button>
  );
}

const TOGGLES = "flex gap-0.5 rounded-lg bg-sunken p-0.5";

interface Props {
  flow: Flow;
  /** What the roll allows. */
  red: boolean;
  endless: boolean;
  onChange(changes: Partial<Flow>): void;
  /** Further things to add, beside the icon. */
  children?: ReactNode;
}

/** How a flow label looks. The Print page and the designer share it. */
export function LookControls({ flow, red, endless, onChange, children }: Props): ReactNode {
  const { lines, font = "Inter", font_size_mm, length_mm, repeat } = flow;
  const fonts = api.fonts.list.useQuery().data ?? [];
  const [picking, setPicking] = useState(false);
  const flag = (name: "frame" | "white_on_black" | "red" | "rotated") => ({
    on: flow[name],
    onChange: (on: boolean) => onChange({ [name]: on || undefined }),
  });
  return (
    <div className="grid grid-cols-1 gap-2">
      <div className={TOGGLES}>
        {lines[0] && (
          <Toggle
            name="Bold"
            icon={Bold}
            on={lines[0].weight === "bold"}
            onChange={(on) =>
              onChange({
                lines: lines.map((line, at) => (at ? line : { ...line, weight: on ? "bold" : "regular" })),
              })
            }
          />
        )}
        {ALIGNS.map(([align, name, icon]) => (
          <Toggle
            key={align}
            name={name}
            icon={icon}
            on={flow.align === align}
            onChange={() => onChange({ align })}
          />
        ))}
        {!repeat && <Toggle name="Turn the text" icon={RotateCw} {...flag("rotated")} />}
        <Toggle name="Frame" icon={Square} {...flag("frame")} />
        <Toggle name="White on black" icon={Contrast} {...flag("white_on_black")} />
        {red && <Toggle name="Red" icon={PaintBucket} {...flag("red")} />}
      </div>
      <div className={TOGGLES}>
        <Toggle name="Icon" named icon={Smile} on={Boolean(flow.icon)} onChange={() => setPicking(true)} />
        {children}
      </div>
      <div className="flex gap-2 [&_label]:text-xs [&_label]:font-normal [&_label]:text-muted">
        <Select label="Font" className="flex-4" value={font} onChange={(font) => onChange({ font })}>
          {[...new Set([...fonts.map(({ family }) => family), font])].map((family) => (
            <option key={family}>{family}</option>
          ))}
        </Select>
        <Select
          label="Size"
          className="flex-4"
          value={font_size_mm ?? ""}
          onChange={(size) => onChange({ font_size_mm: Number(size) || undefined, grow: undefined })}
        >
          <option value="">Fit</option>
          {[...new Set([...SIZES_MM, font_size_mm ?? 3])]
            .toSorted((a, b) => a - b)
            .map((size) => (
              <option key={size} value={size}>
                {size} mm
              </option>
            ))}
        </Select>
        {endless && !repeat && (
          <Input
            label="Length (mm)"
            className="flex-3"
            type="number"
            inputMode="decimal"
            step="any"
            min={1}
            max={3000}
            placeholder="Fit"
            value={length_mm ?? ""}
            onChange={(length) => onChange({ length_mm: Number(length) || undefined })}
          />
        )}
      </div>
      {picking && (
        <IconPicker
          value={flow.icon}
          onChange={(icon) => onChange({ icon })}
          onClose={() => setPicking(false)}
        />
      )}
    </div>
  );
}
