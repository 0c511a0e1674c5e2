import type { ReactNode } from "react";
import { Notice } from "../ui/states";
import { Canvas } from "./canvas";
import { type Free, nameOf } from "./design";
import { type Drawing, paperOf } from "./drawing";
import { type Editor, useEditor } from "./editor";
import { FieldsPanel } from "./fields-panel";
import { endOf, X, Y } from "./geometry";
import { Inspector } from "./inspector";
import { useEditorKeys } from "./keyboard";
import { type Desk, LabelSettings } from "./label-settings";
import { Layers } from "./layers";
import { Toolbar } from "./toolbar";

export const COLUMNS =
  "grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_19.5rem] lg:grid-rows-[auto_1fr]";

export function FreeDesigner({ free, drawing, ...desk }: Desk & { free: Free; drawing: Drawing }): ReactNode {
  const { history, model, medium } = desk;
  const paper = paperOf(free, model, medium, drawing);
  const editor = useEditor(history, free, paper);
  useEditorKeys(editor);
  return (
    <div className={COLUMNS} onBlur={history.endGesture}>
      {/* On a phone the canvas stays in sight while the panels scroll. */}
      <div className="contents grid-cols-1 gap-3 sm:grid">
        <Toolbar editor={editor} />
        <Canvas editor={editor} drawing={drawing} caption={medium.name} />
        <Problems editor={editor} drawing={drawing} />
      </div>
      <div className="grid grid-cols-1 gap-4 lg:row-span-2">
        {editor.selected.length > 0 && <Inspector editor={editor} medium={medium} />}
        <LabelSettings {...desk} paper={paper} />
      </div>
      <div className="grid grid-cols-1 items-start gap-4 sm:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
        <Layers editor={editor} drawing={drawing} />
        <FieldsPanel history={history} drawing={drawing} />
      </div>
    </div>
  );
}

function Problems({ editor, drawing }: { editor: Editor; drawing: Drawing }): ReactNode {
  const { elements, paper } = editor;
  if (drawing.problems.length === 0) return null;
  const outside = elements.some((one) =>
    [X, Y].some(
      (axis) =>
        one[axis.start] < paper.limits[axis.start] - 0.2 ||
        endOf(one, axis) > endOf(paper.limits, axis) + 0.2,
    ),
  );
  return (
    <Notice tone="bad">
      <ul className="grid gap-1">
        {drawing.problems.map(({ id, message }, index) => {
          const element = elements.find((one) => one.id === id);
          return (
            <li key={index}>
              {element && (
                <button
                  type="button"
                  className="mr-1.5 max-w-48 truncate align-bottom font-medium underline"
                  onClick={() => editor.pick(element, false)}
                >
                  {nameOf(element)}:
                </button>
              )}
              {message.replace(/^([\w-]+): /, (named, field) =>
                element && nameOf(element) === `{{${field}}}` ? "" : named,
              )}
            </li>
          );
        })}
      </ul>
      {outside && (
        <button type="button" className="mt-2 font-medium underline" onClick={editor.fitToLabel}>
          Fit everything onto the label
        </button>
      )}
    </Notice>
  );
}
