import clsx from "clsx";
import { ZoomIn, ZoomOut } from "lucide-react";
import { type CSSProperties, type PointerEvent, type ReactNode, useCallback, useRef, useState } from "react";
import { Button } from "../ui/button";
import { type Element, nameOf } from "./design";
import { type Sides, useDragging } from "./dragging";
import { asShown, type Drawing } from "./drawing";
import type { Editor } from "./editor";
import type { Box, Paper } from "./geometry";
import { editContent } from "./keyboard";

const ZOOMS = [1, 1.5, 2, 3, 4];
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

type Styler = (box: Box) => CSSProperties;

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
  const { drag, start, move, end } = useDragging(editor);
  const [room, setRoom] = useState(0);
  const [zoom, setZoom] = useState(0);
  const measured = useCallback((stage: HTMLElement) => {
    const observer = new ResizeObserver(() => setRoom(stage.clientWidth));
    observer.observe(stage);
    return () => observer.disconnect();
  }, []);
  const sheet = useRef<HTMLDivElement>(null);

  // A label that grows during a drag must not move under the pointer.
  const frame = drag?.paper ?? paper;
  const fitted = Math.min(
    (room - FITTED.padding) / frame.width,
    (room < FITTED.phone ? FITTED.heightOnPhone : FITTED.height) / frame.height,
    FITTED.pixelsPerMm,
  );
  const scale = Math.max(1, fitted) * (ZOOMS[zoom] ?? 1);
  const at: Styler = (box) => ({
    left: box.x_mm * scale,
    top: box.y_mm * scale,
    width: box.width_mm * scale,
    height: box.height_mm * scale,
  });
  const shown = (element: Element): Element => asShown(element, drawing, paper);
  const [only] = selected.length === 1 ? selected : [];

  function grab(event: PointerEvent, element: Element): void {
    const among = selected.includes(element);
    if (event.shiftKey || !among) editor.pick(element, event.shiftKey);
    if (event.shiftKey) event.stopPropagation();
    else start(event, { elements: among ? selected : [element] });
  }
  function pressBeside(event: PointerEvent): void {
    editor.select([]);
    const { left = 0, top = 0 } = sheet.current?.getBoundingClientRect() ?? {};
    // A finger scrolls.
    if (event.pointerType === "mouse")
      start(event, { elements: [], corner: [(event.clientX - left) / scale, (event.clientY - top) / scale] });
  }

  return (
    <section
      ref={measured}
      aria-label="Canvas"
      aria-busy={drawing.pending}
      className="top-0 z-20 overflow-hidden rounded-xl bg-sunken max-sm:sticky max-sm:shadow-md"
    >
      <div className="max-h-[35dvh] overflow-auto sm:max-h-[70dvh]">
        <div
          className="grid min-h-40 w-max min-w-full place-content-center p-5 select-none lg:min-h-100"
          onPointerDown={pressBeside}
          onPointerMove={(event) => move(event, scale)}
          onPointerUp={end}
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
                  style={{ ...at(shown(element)), zIndex: above.length + 1 }}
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
                <div className="absolute" style={at(shown(only))}>
                  {HANDLES.filter(([sides]) => hasHandle(only, sides, scale)).map(([sides, cursor]) => (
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
                  ))}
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
          {elements.length === 0 && " · Add text or a code to begin"}
        </p>
        <Button
          look="quiet"
          icon={ZoomOut}
          aria-label="Zoom out"
          disabled={zoom === 0}
          onClick={() => setZoom(zoom - 1)}
        />
        <Button
          look="quiet"
          icon={ZoomIn}
          aria-label="Zoom in"
          disabled={zoom === ZOOMS.length - 1}
          onClick={() => setZoom(zoom + 1)}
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

/** The hub's bitmap on the paper. Until the next one arrives, an element that has moved takes its piece along. */
function Printed({
  drawing,
  paper,
  elements,
  at,
}: {
  drawing: Drawing;
  paper: Paper;
  elements: Element[];
  at: Styler;
}): ReactNode {
  const { picture } = drawing;
  const whole = { x_mm: 0, y_mm: 0, width_mm: paper.width, height_mm: paper.height };
  const image = picture && {
    ...paper.area,
    width_mm: picture.image_width_mm,
    height_mm: picture.image_height_mm,
  };
  const moved = drawing.elements.flatMap((before) => {
    const now = elements.find(({ id }) => id === before.id);
    const slid = now && (now.x_mm !== before.x_mm || now.y_mm !== before.y_mm);
    const sameSize = now?.width_mm === before.width_mm && now.height_mm === before.height_mm;
    const isFrame = before.type === "box" && !before.filled;
    return slid && sameSize && !isFrame
      ? { from: asShown(before, drawing, paper), to: asShown(now, drawing, paper) }
      : [];
  });
  const shape = paper.round ? "rounded-full" : "rounded-sm";
  return (
    <div
      style={at(whole)}
      className={clsx(
        "pointer-events-none absolute overflow-hidden bg-white shadow-md ring-1 ring-black/10",
        shape,
      )}
    >
      {picture && image && (
        <>
          <img
            src={picture.image}
            alt="The label as it will print"
            style={at(image)}
            className="absolute max-w-none"
          />
          {moved.map(({ from }) => (
            <span key={from.id} style={at(from)} className="absolute bg-white" />
          ))}
          {moved.map(({ from, to }) => (
            <span key={to.id} style={at(to)} className="absolute overflow-hidden mix-blend-multiply">
              <img
                src={picture.image}
                alt=""
                style={at({ ...image, x_mm: image.x_mm - from.x_mm, y_mm: image.y_mm - from.y_mm })}
                className="absolute max-w-none"
              />
            </span>
          ))}
        </>
      )}
      <span
        style={at(paper.area)}
        className={clsx("absolute outline-1 outline-zinc-300 outline-dashed", paper.round && shape)}
      />
    </div>
  );
}
