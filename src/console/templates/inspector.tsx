import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignStartHorizontal,
  AlignStartVertical,
  Copy,
  RotateCw,
  Trash2,
} from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { inWords } from "../ui/words";
import { NumberField, Panel, SEGMENT, SEGMENTS, Segments } from "./controls";
import type { Element, Medium } from "./design";
import type { Editor } from "./editor";
import { ElementFields } from "./element-fields";
import { allowedMove, boxOf, type Paper, X, Y } from "./geometry";

const ALIGNMENTS = [
  ["Align left", AlignStartVertical, X, 0],
  ["Centre horizontally", AlignCenterVertical, X, 0.5],
  ["Align right", AlignEndVertical, X, 1],
  ["Align top", AlignStartHorizontal, Y, 0],
  ["Centre vertically", AlignCenterHorizontal, Y, 0.5],
  ["Align bottom", AlignEndHorizontal, Y, 1],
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
const NEXT_TURN = { 0: 90, 90: 180, 180: 270, 270: 0 } as const;

/** A quarter turn about its middle, as far as the label has room. */
function turned(element: Element, { limits }: Paper): Element {
  const [width_mm, height_mm] = [
    Math.min(element.height_mm, limits.width_mm),
    Math.min(element.width_mm, limits.height_mm),
  ];
  const cornered = { ...limits, width_mm, height_mm };
  const x_mm =
    limits.x_mm +
    allowedMove(cornered, element.x_mm + (element.width_mm - width_mm) / 2 - limits.x_mm, limits, X);
  const y_mm =
    limits.y_mm +
    allowedMove(cornered, element.y_mm + (element.height_mm - height_mm) / 2 - limits.y_mm, limits, Y);
  const box = boxOf({ x_mm, y_mm, width_mm, height_mm });
  return "rotation" in element
    ? { ...element, ...box, rotation: NEXT_TURN[element.rotation] }
    : { ...element, ...box };
}

export function Inspector({ editor, medium }: { editor: Editor; medium: Medium }): ReactNode {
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
          onClick={() => change(turned(element, paper))}
        />
      )}
      <Button look="quiet" icon={Copy} aria-label="Duplicate" onClick={editor.duplicate} />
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
          <ElementFields element={element} onChange={change} canGrow={medium.form === "continuous"} />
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
          <div role="group" aria-label="Millimetres" className="grid grid-cols-4 gap-1.5 border-t pt-3">
            {MEASURES.map(([name, label, min]) => (
              <NumberField
                key={name}
                label={label}
                min={min}
                max={3000}
                value={element[name]}
                onChange={(mm) => change({ ...element, [name]: mm }, name)}
              />
            ))}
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
      </div>
    </Panel>
  );
}
