import clsx from "clsx";
import { RotateCw, ZoomIn, ZoomOut } from "lucide-react";
import { type CSSProperties, type PointerEvent, type ReactNode, useCallback, useRef, useState } from "react";
import { Button } from "../ui/button";
import { type Element, nameOf } from "./design";
import { useDragging } from "./dragging";
import { asShown, type Drawing } from "./drawing";
import type { Editor } from "./editor";
import type { Sides } from "./geometry";
import { editContent } from "./keyboard";
import { Printed, type Styler } from "./printed";
import { outlineOf, slantOf } from "./turning";
import { MAX_ZOOM, useZoom } from "./zooming";

const ZOOM_STEP = 1.5;
const FITTED = { padding: 40, height: 360, heightOnPhone: 180, phone: 480, pixelsPerMm: 14 };

const HANDLES: [Sides, string][] = [
  [[0, -1], "cursor-ns-resize"],
  [[-1, 0], "cursor-ew-resize"],
  [[0, 1], "cursor-ns-resize"],
  [[1, 0], "cursor-ew-resize"],
  [[-1, -1], "cursor-nwse-resize"],
  [[1, -1], "cursor-nesw-resize"],
  [[-1, 1], "cursor-nesw-resize"],
  [[1, 1], "cursor-nwse-resize"],
];

/** The paper is white in either theme, so what lies on it has fixed colours. */
const OUTLINES = {
  plain: "outline-transparent hover:outline-indigo-400",
  selected: "outline-indigo-600",
  wrong: "bg-red-500/15 outline-red-600",
};

export function Canvas({
  editor,
  drawing,
  caption,
}: {
  editor: Editor;
  drawing: Drawing;
  caption: string;
}): ReactNode {
  const { paper, elements, selected } = editor;
  const { drag, start, move, end, cancel } = useDragging(editor);
  const [room, setRoom] = useState(0);
  const measured = useCallback((section: HTMLElement) => {
    const observer = new ResizeObserver(() => setRoom(section.clientWidth));
    observer.observe(section);
    return () => observer.disconnect();
  }, []);
  const sheet = useRef<HTMLDivElement>(null);
  const stage = useRef<HTMLDivElement>(null);
  const pinched = useRef(false);
  const [zoom, zoomBy] = useZoom(stage, sheet, () => {
    pinched.current = true;
    cancel();
  });

  // A label that grows during a drag must not move under the pointer.
  const frame = drag?.paper ?? paper;
  const fitted = Math.min(
    (room - FITTED.padding) / frame.width,
    (room < FITTED.phone ? FITTED.heightOnPhone : FITTED.height) / frame.height,
    FITTED.pixelsPerMm,
  );
  const scale = Math.max(1, fitted) * zoom;
  const at: Styler = (box) => ({
    left: box.x_mm * scale,
    top: box.y_mm * scale,
    width: box.width_mm * scale,
    height: box.height_mm * scale,
  });
  const around = (element: Element): CSSProperties => ({
    ...at(outlineOf(asShown(element, drawing, paper))),
    rotate: `${slantOf(element)}deg`,
  });
  const [only] = selected.length === 1 ? selected : [];

  function grab(event: PointerEvent, element: Element): void {
    if (!event.isPrimary) return;
    const among = selected.includes(element);
    if (event.shiftKey || !among) editor.pick(element, event.shiftKey);
    start(event, { elements: event.shiftKey ? [] : among ? selected : [element] });
  }
  function takeKnob(event: PointerEvent, element: Element): void {
    const {
      x = 0,
      y = 0,
      width = 0,
      height = 0,
    } = event.currentTarget.parentElement?.getBoundingClientRect() ?? {};
    start(event, { elements: [element], pivot: [x + width / 2, y + height / 2] });
  }
  /** A finger scrolls and pinches, so only its tap clears the selection. */
  function pressBeside(event: PointerEvent): void {
    if (event.isPrimary) pinched.current = false;
    if (event.pointerType !== "mouse") return;
    editor.select([]);
    const { left = 0, top = 0 } = sheet.current?.getBoundingClientRect() ?? {};
    start(event, { elements: [], corner: [(event.clientX - left) / scale, (event.clientY - top) / scale] });
  }

  return (
    <section
      ref={measured}
      aria-label="Canvas"
      aria-busy={drawing.pending}
      className="top-0 z-20 overflow-hidden rounded-xl bg-sunken max-sm:sticky max-sm:shadow-md"
    >
      <div ref={stage} className="max-h-[35dvh] touch-pan-x touch-pan-y overflow-auto sm:max-h-[70dvh]">
        <div
          className="grid min-h-40 w-max min-w-full place-content-center px-5 py-8 select-none lg:min-h-100"
          onPointerDown={pressBeside}
          onPointerMove={(event) => move(event, scale)}
          onPointerUp={({ isPrimary, button }) => {
            if (!drag && isPrimary && button === 0 && !pinched.current) editor.select([]);
            end();
          }}
          onPointerCancel={end}
        >
          <div
            ref={sheet}
            className="relative isolate"
            style={{ width: frame.width * scale, height: frame.height * scale }}
          >
            <Printed drawing={drawing} paper={paper} elements={elements} at={at} />
            {elements.map((element) => {
              const wrong = drawing.problems.some(({ id }) => id === element.id);
              const chosen = selected.includes(element);
              // Small elements lie on top, so that a frame does not hide what is inside it.
              const above = elements.filter(
                (one) => one.width_mm * one.height_mm > element.width_mm * element.height_mm,
              );
              return (
                <button
                  key={element.id}
                  type="button"
                  data-element
                  aria-label={nameOf(element)}
                  aria-pressed={chosen}
                  style={{ ...around(element), zIndex: above.length + 1 }}
                  className={clsx(
                    "absolute cursor-move! touch-none outline-[1.5px] outline-offset-0 before:absolute before:-inset-1",
                    OUTLINES[wrong ? "wrong" : chosen ? "selected" : "plain"],
                  )}
                  onPointerDown={(event) => grab(event, element)}
                  onFocus={({ target }) =>
                    target.matches(":focus-visible") && !chosen && editor.pick(element, false)
                  }
                  onDoubleClick={editContent}
                />
              );
            })}
            <div className="pointer-events-none absolute inset-0 z-[300]">
              {only && (
                <div className="absolute" style={around(only)}>
                  <span
                    data-handle="turn"
                    title="Drag to turn"
                    className="pointer-events-auto absolute -top-9 left-1/2 grid size-5 -translate-x-1/2 cursor-grab touch-none place-items-center rounded-full bg-indigo-600 text-white before:absolute before:-inset-1 pointer-coarse:before:-inset-2.5"
                    onPointerDown={(event) => takeKnob(event, only)}
                  >
                    <RotateCw className="size-3" />
                  </span>
                  {HANDLES.filter(([sides]) => hasHandle({ ...only, ...outlineOf(only) }, sides, scale)).map(
                    ([sides, cursor]) => (
                      <span
                        key={sides.join()}
                        data-handle={sides.join()}
                        style={{ left: `${50 + 50 * sides[0]}%`, top: `${50 + 50 * sides[1]}%` }}
                        className={clsx(
                          "pointer-events-auto absolute size-2.5 -translate-1/2 touch-none rounded-xs border-[1.5px] border-indigo-600 bg-white before:absolute before:-inset-1 pointer-coarse:before:-inset-2.5",
                          cursor,
                        )}
                        onPointerDown={(event) => start(event, { elements: [only], sides })}
                      />
                    ),
                  )}
                </div>
              )}
              {drag?.guides?.map(
                (mm, index) =>
                  mm !== undefined && (
                    <span
                      key={index}
                      style={{ [index ? "top" : "left"]: mm * scale }}
                      className={clsx("absolute bg-pink-500", index ? "-inset-x-3 h-px" : "-inset-y-3 w-px")}
                    />
                  ),
              )}
              {drag?.marquee && (
                <span
                  style={at(drag.marquee)}
                  className="absolute border border-indigo-500 bg-indigo-500/10"
                />
              )}
            </div>
          </div>
        </div>
      </div>
      <div className="flex items-center pr-1 pb-1 pl-4 text-xs text-muted">
        <p className="flex-1">
          {Math.round(paper.width)} × {Math.round(paper.height)} mm on {caption}
          {drag?.pivot && only && ` · ${only.rotation ?? 0}°`}
          {elements.length === 0 && " · Add text or a code to begin"}
        </p>
        {zoom > 1 && (
          <Button look="quiet" title="Show the whole label" onClick={() => zoomBy(0)}>
            {Math.round(zoom * 100)}%
          </Button>
        )}
        <Button
          look="quiet"
          icon={ZoomOut}
          aria-label="Zoom out"
          disabled={zoom === 1}
          onClick={() => zoomBy(1 / ZOOM_STEP)}
        />
        <Button
          look="quiet"
          icon={ZoomIn}
          aria-label="Zoom in"
          disabled={zoom === MAX_ZOOM}
          onClick={() => zoomBy(ZOOM_STEP)}
        />
      </div>
    </section>
  );
}

/** A line has one at each end. A small box has fewer, which leaves room to take hold of it. */
function hasHandle({ type, width_mm, height_mm }: Element, [x, y]: Sides, scale: number): boolean {
  if (type === "line") return (width_mm >= height_mm ? y : x) === 0;
  return (x !== 0 && y !== 0) || Math.min(width_mm, height_mm) * scale > 32;
}
