import type { ReactNode } from "react";
import { Notice } from "../ui/states";
import { Canvas } from "./canvas";
import { useClipboard } from "./clipboard";
import { type Free, nameOf } from "./design";
import { type Drawing, paperOf } from "./drawing";
import { type Editor, useEditor } from "./editor";
import { FieldsPanel } from "./fields-panel";
import { isInside } from "./geometry";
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
  const editor = useEditor(history, free, paper, drawing);
  const clipboard = useClipboard(editor);
  useEditorKeys(editor);
  return (
    <div className={COLUMNS} onBlur={history.endGesture}>
      {/* On a phone the canvas stays in sight while the panels scroll. */}
      <div className="contents grid-cols-1 gap-3 sm:grid">
        <Toolbar editor={editor} clipboard={clipboard} />
        <Canvas editor={editor} drawing={drawing} caption={medium.name} />
        <Problems editor={editor} drawing={drawing} />
        <TooLight editor={editor} drawing={drawing} />
        {clipboard.dropping && (
          <div className="pointer-events-none fixed inset-3 z-50 grid place-content-center rounded-2xl border-2 border-dashed border-accent bg-surface/80 font-medium">
            Drop a picture to put it on the label
          </div>
        )}
      </div>
      <div className="grid grid-cols-1 gap-4 lg:row-span-2">
        {editor.selected.length > 0 && <Inspector editor={editor} clipboard={clipboard} medium={medium} />}
        <LabelSettings {...desk} paper={paper} />
      </div>
      <div className="grid grid-cols-1 items-start gap-4 sm:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
        <Layers editor={editor} drawing={drawing} />
        <FieldsPanel history={history} drawing={drawing} />
      </div>
    </div>
  );
}

function TooLight({ editor, drawing }: { editor: Editor; drawing: Drawing }): ReactNode {
  return drawing.warnings.map(({ id, code, message, threshold }) => {
    const image = editor.elements.find((one) => one.id === id);
    if (image?.type !== "image") return null;
    const remedies: Record<string, (() => void) | false> = {
      "Make it darker": threshold !== null && (() => editor.replace([{ ...image, threshold }])),
      "Print shades as dots": code === "too_light" && (() => editor.replace([{ ...image, dither: true }])),
      "Show which": !editor.selected.includes(image) && (() => editor.pick(image, false)),
    };
    return (
      <Notice key={id}>
        {message}
        <div className="flex flex-wrap gap-x-4">
          {Object.entries(remedies).map(
            ([name, run]) =>
              run && (
                <button key={name} type="button" className="py-1 font-medium underline" onClick={run}>
                  {name}
                </button>
              ),
          )}
        </div>
      </Notice>
    );
  });
}

function Problems({ editor, drawing }: { editor: Editor; drawing: Drawing }): ReactNode {
  const { elements, paper } = editor;
  if (drawing.problems.length === 0) return null;
  const outside = elements.some((one) => !isInside(one, paper.limits));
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
