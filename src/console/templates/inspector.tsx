import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignHorizontalSpaceBetween,
  AlignVerticalSpaceBetween,
  Copy,
  CopyPlus,
  RotateCw,
  Scissors,
  Trash2,
} from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import { inWords } from "../ui/words";
import type { Clipboard } from "./clipboard";
import { NumberField, Panel, SEGMENT, SEGMENTS, Segments } from "./controls";
import type { Element, Medium } from "./design";
import type { Editor } from "./editor";
import { ElementFields } from "./element-fields";
import { boxOf, X, Y } from "./geometry";
import { outlineOf, slantOf, turnedTo, withOutline } from "./turning";

const ALIGNMENTS = [
  ["Align left", AlignStartVertical, X, 0],
  ["Centre horizontally", AlignCenterVertical, X, 0.5],
  ["Align right", AlignEndVertical, X, 1],
  ["Align top", AlignStartHorizontal, Y, 0],
  ["Centre vertically", AlignCenterHorizontal, Y, 0.5],
  ["Align bottom", AlignEndHorizontal, Y, 1],
] as const;

const SPREADS = [
  ["Distribute horizontally", AlignHorizontalSpaceBetween, X],
  ["Distribute vertically", AlignVerticalSpaceBetween, Y],
] as const;

const MEASURES = [
  ["x_mm", "X", -3000],
  ["y_mm", "Y", -3000],
  ["width_mm", "Width", 0.1],
  ["height_mm", "Height", 0.1],
] as const;
const COLOURS = [
  ["black", "Black"],
  ["red", "Red"],
  ["white", "White"],
] as const;

/** Each digit that is typed turns the element as it was before, since an angle on the way may have shrunk it. */
function AngleField({ element, editor }: { element: Element; editor: Editor }): ReactNode {
  const [before, setBefore] = useState<Element>();
  return (
    <div onFocus={() => setBefore(element)} onBlur={() => setBefore(undefined)}>
      <NumberField
        label="Angle"
        min={-360}
        max={360}
        value={element.rotation ?? 0}
        onChange={(degrees) =>
          editor.replace(
            [{ ...turnedTo(before ?? element, degrees, editor.paper.limits), rotation: Math.round(degrees) }],
            `${element.id} angle`,
          )
        }
      />
    </div>
  );
}

export function Inspector({
  editor,
  clipboard,
  medium,
}: {
  editor: Editor;
  clipboard: Clipboard;
  medium: Medium;
}): ReactNode {
  const { selected, paper } = editor;
  const [element] = selected.length === 1 ? selected : [];
  const change = (changed: Element, what?: string): void =>
    editor.replace([changed], what && `${changed.id} ${what}`);
  const actions = (
    <>
      {element && (
        <Button
          look="quiet"
          icon={RotateCw}
          aria-label="Turn"
          onClick={() => change(turnedTo(element, (element.rotation ?? 0) + 90, paper.limits))}
        />
      )}
      <Button look="quiet" icon={Scissors} aria-label="Cut" onClick={clipboard.cut} />
      <Button look="quiet" icon={Copy} aria-label="Copy" onClick={clipboard.copy} />
      <Button look="quiet" icon={CopyPlus} aria-label="Duplicate" onClick={editor.duplicate} />
      <Button look="quiet" icon={Trash2} aria-label="Remove" onClick={editor.remove} />
    </>
  );
  return (
    <Panel
      key={element?.id}
      title={element ? inWords(element.type) : `${selected.length} elements`}
      actions={actions}
    >
      {element && (
        <>
          <ElementFields
            element={element}
            onChange={change}
            canGrow={medium.form === "continuous" && !slantOf(element)}
          />
          {"colour" in element && (
            <Segments
              label="Colour"
              options={COLOURS.filter(
                ([one]) => one !== "red" || medium.two_colour || element.colour === one,
              )}
              value={element.colour}
              onChange={(colour) => change({ ...element, colour })}
            />
          )}
          <div
            role="group"
            aria-label="Millimetres and degrees"
            className="grid grid-cols-5 gap-1 border-t pt-3"
          >
            {MEASURES.map(([name, label, min]) => (
              <NumberField
                key={name}
                label={label}
                min={min}
                max={3000}
                value={min < 0 ? element[name] : boxOf(outlineOf(element))[name]}
                onChange={(mm) => change(withOutline(element, { [name]: mm }), name)}
              />
            ))}
            <AngleField element={element} editor={editor} />
          </div>
        </>
      )}
      <div
        role="group"
        aria-label={element ? "Align on the label" : "Align with each other"}
        className={SEGMENTS}
      >
        {ALIGNMENTS.map(([name, Icon, axis, share]) => (
          <button
            key={name}
            type="button"
            aria-label={name}
            title={name}
            className={SEGMENT}
            onClick={() => editor.align(axis, share)}
          >
            <Icon className="size-4" />
          </button>
        ))}
        {selected.length > 1 &&
          SPREADS.map(([name, Icon, axis]) => (
            <button
              key={name}
              type="button"
              aria-label={name}
              title={selected.length > 2 ? name : `${name}: select three or more`}
              disabled={selected.length < 3}
              className={`${SEGMENT} disabled:opacity-40`}
              onClick={() => editor.distribute(axis)}
            >
              <Icon className="size-4" />
            </button>
          ))}
      </div>
    </Panel>
  );
}
