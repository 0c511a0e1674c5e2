import {
  AlignCenter,
  AlignLeft,
  AlignRight,
  ArrowDownToLine,
  ArrowUpToLine,
  Bold,
  FoldVertical,
  Italic,
} from "lucide-react";
import type { ReactNode } from "react";
import { api } from "../api";
import { Check, Select } from "../ui/fields";
import { Choice, NumberField, SEGMENT, SEGMENTS, Segments } from "./controls";
import { type Element, type ElementOf, isLinear, SYMBOLOGIES, type Symbology } from "./design";
import { PatternField } from "./pattern-field";

interface Props<Kind extends Element> {
  element: Kind;
  /** `what` names the value, so that typing into one field is undone at once. */
  onChange(element: Element, what?: string): void;
}

function binder<Kind extends Element>({ element, onChange }: Props<Kind>) {
  return <Name extends keyof Kind & string>(name: Name) => ({
    value: element[name],
    onChange: (value: Kind[Name]) => onChange({ ...element, [name]: value }, name),
  });
}

export const ALIGNS = [
  ["left", "Text left", AlignLeft],
  ["center", "Text centred", AlignCenter],
  ["right", "Text right", AlignRight],
] as const;
const VERTICAL = [
  ["top", "Text at the top", ArrowUpToLine],
  ["middle", "Text in the middle", FoldVertical],
  ["bottom", "Text at the bottom", ArrowDownToLine],
] as const;
const OVERFLOW = [
  ["shrink", "Make it smaller"],
  ["grow", "Lengthen the label"],
  ["refuse", "Refuse to print"],
] as const;

function TextFields({ canGrow, ...props }: Props<ElementOf<"text">> & { canGrow: boolean }): ReactNode {
  const { element, onChange } = props;
  const bind = binder(props);
  const fonts = api.fonts.list.useQuery().data ?? [];
  const bold = element.weight === "bold";
  return (
    <>
      <PatternField label="Content" {...bind("text")} />
      <div className="grid grid-cols-[1fr_4.5rem] gap-2">
        <Select label="Font" {...bind("font")}>
          {[...new Set([...fonts.map(({ family }) => family), element.font])].map((family) => (
            <option key={family}>{family}</option>
          ))}
        </Select>
        <NumberField label="Size (pt)" min={4} max={400} {...bind("size_pt")} />
      </div>
      <div className="grid grid-cols-[2fr_3fr_3fr] gap-1.5">
        <div className={SEGMENTS}>
          <button
            type="button"
            aria-label="Bold"
            title="Bold"
            aria-pressed={bold}
            className={SEGMENT}
            onClick={() => onChange({ ...element, weight: bold ? "regular" : "bold" })}
          >
            <Bold className="size-4" />
          </button>
          <button
            type="button"
            aria-label="Italic"
            title="Italic"
            aria-pressed={element.italic}
            className={SEGMENT}
            onClick={() => onChange({ ...element, italic: !element.italic })}
          >
            <Italic className="size-4" />
          </button>
        </div>
        <Segments label="Alignment" options={ALIGNS} {...bind("align")} />
        <Segments label="Vertical alignment" options={VERTICAL} {...bind("vertical_align")} />
      </div>
      <div className="grid grid-cols-[1fr_auto] items-end gap-3">
        <Choice
          label="If it is too long"
          options={OVERFLOW.filter(([one]) => one !== "grow" || canGrow || element.overflow === one)}
          {...bind("overflow")}
        />
        <div className="pb-1.5">
          <Check label="Wrap" checked={element.wrap} onChange={bind("wrap").onChange} />
        </div>
      </div>
    </>
  );
}

export const SYMBOLOGY_OPTIONS = (
  [
    ...([
      "qr",
      "datamatrix",
      "aztec",
      "pdf417",
      "code128",
      "code39",
      "ean13",
      "ean8",
      "upca",
      "upce",
    ] as const),
    ...(["itf", "itf14", "gs1_128", "gs1_datamatrix"] as const),
  ] as const
).map((one) => [one, SYMBOLOGIES[one].name] as const);

function CodeFields(props: Props<ElementOf<"code">>): ReactNode {
  const { element, onChange } = props;
  const bind = binder(props);
  function choose(symbology: Symbology): void {
    const untouched = element.value === SYMBOLOGIES[element.symbology].example;
    onChange({ ...element, symbology, value: untouched ? SYMBOLOGIES[symbology].example : element.value });
  }
  return (
    <>
      <PatternField label="Content" {...bind("value")} />
      <Choice label="Kind of code" options={SYMBOLOGY_OPTIONS} value={element.symbology} onChange={choose} />
      {isLinear(element.symbology) && (
        <Check
          label="Show the value under the bars"
          checked={element.show_text}
          onChange={bind("show_text").onChange}
        />
      )}
    </>
  );
}

export function ElementFields({
  element,
  onChange,
  canGrow,
}: Props<Element> & { canGrow: boolean }): ReactNode {
  switch (element.type) {
    case "text":
      return <TextFields {...{ element, onChange, canGrow }} />;
    case "code":
      return <CodeFields {...{ element, onChange }} />;
    case "line":
      return (
        <Check
          label="Dashed"
          checked={element.dashed}
          onChange={(dashed) => onChange({ ...element, dashed })}
        />
      );
    case "image": {
      const bind = binder({ element, onChange });
      return (
        <>
          <NumberField label="Darkness (%)" min={1} max={99} {...bind("threshold")} />
          <Check
            label="Dither"
            hint="Shades become patterns of dots. For photographs."
            checked={element.dither}
            onChange={bind("dither").onChange}
          />
        </>
      );
    }
    case "box": {
      const bind = binder({ element, onChange });
      return (
        <>
          <Check label="Filled" checked={element.filled} onChange={bind("filled").onChange} />
          <div className="grid grid-cols-2 gap-2">
            <NumberField label="Corners (mm)" min={0} max={3000} {...bind("radius_mm")} />
            {!element.filled && (
              <NumberField label="Border (mm)" min={0.1} max={3000} {...bind("thickness_mm")} />
            )}
          </div>
        </>
      );
    }
  }
}
