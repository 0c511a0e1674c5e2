import { type PointerEvent, useState } from "react";
import type { Element } from "./design";
import type { Editor } from "./editor";
import {
  allowedMove,
  type Axis,
  boundsOf,
  type Box,
  boxOf,
  endOf,
  isInside,
  marksOf,
  overlaps,
  type Paper,
  type Point,
  type Sides,
  snap,
  stretched,
  X,
  Y,
} from "./geometry";
import { slantOf, snappedAngle, stretchedAtSlant, turnedTo } from "./turning";

const SNAP_PIXELS = 6;
/** A press that moves less is a click. */
const CLICK_PIXELS = 3;

interface Drag {
  from: Point;
  /** As they were at the start. None for a rectangle that selects. */
  elements: Element[];
  sides?: Sides;
  /** Where on the paper that rectangle starts, in millimetres. */
  corner?: Point;
  /** The point on the screen that the element is turned about. */
  pivot?: Point;
  paper: Paper;
  moved?: boolean;
  guides?: (number | undefined)[];
  marquee?: Box;
}

interface Dragging {
  drag?: Drag;
  start(event: PointerEvent, what: Pick<Drag, "elements" | "sides" | "corner" | "pivot">): void;
  move(event: PointerEvent, pixelsPerMm: number): void;
  end(): void;
  /** Puts back what the drag has changed. */
  cancel(): void;
}

export function useDragging(editor: Editor): Dragging {
  const [drag, setDrag] = useState<Drag>();

  function move(event: PointerEvent, pixelsPerMm: number): void {
    if (!drag || !event.isPrimary) return;
    const pixels = [event.clientX - drag.from[0], event.clientY - drag.from[1]];
    if (!drag.moved && Math.hypot(...pixels) < CLICK_PIXELS) return;
    const [dx = 0, dy = 0] = pixels.map((distance) => distance / pixelsPerMm);
    const { elements, sides, corner, pivot, paper } = drag;

    if (corner) {
      const [x_mm, y_mm] = [corner[0] + Math.min(0, dx), corner[1] + Math.min(0, dy)];
      const marquee = { x_mm, y_mm, width_mm: Math.abs(dx), height_mm: Math.abs(dy) };
      editor.select(editor.elements.filter((one) => overlaps(one, marquee)).map(({ id }) => id));
      return setDrag({ ...drag, moved: true, marquee });
    }

    const [only] = elements;
    if (!only) return;
    if (pivot || (sides && slantOf(only))) {
      const bearing = ([x, y]: Point): number =>
        pivot ? (Math.atan2(y - pivot[1], x - pivot[0]) * 180) / Math.PI : 0;
      const angle = (only.rotation ?? 0) + bearing([event.clientX, event.clientY]) - bearing(drag.from);
      const changed = sides
        ? stretchedAtSlant(only, sides, [dx, dy])
        : turnedTo(only, event.altKey ? angle : snappedAngle(angle), paper.limits);
      if (isInside(changed, paper.limits) || !isInside(only, paper.limits)) editor.replace([changed], "drag");
      return setDrag({ ...drag, moved: true });
    }

    const bounds = boundsOf(elements);
    const others = [
      paper.area,
      ...editor.elements.filter((one) => !elements.some(({ id }) => id === one.id)),
    ];
    let changed: Element[] = elements;
    const guides = [X, Y].map((axis: Axis, index) => {
      const [wanted, side] = [index ? dy : dx, sides?.[index]];
      if (side === 0) return undefined;
      const marks = side ? [side < 0 ? bounds[axis.start] : endOf(bounds, axis)] : marksOf(bounds, axis);
      const targets = others.flatMap((box) => marksOf(box, axis));
      const { by, guide } = event.altKey
        ? { by: Math.round(wanted * 10) / 10, guide: undefined }
        : snap(marks, wanted, targets, SNAP_PIXELS / pixelsPerMm);
      const allowed = allowedMove(bounds, by, paper.limits, axis);
      changed = changed.map((one) => ({
        ...one,
        ...boxOf(
          side
            ? stretched(one, side, by, paper.limits, axis)
            : { ...one, [axis.start]: one[axis.start] + allowed },
        ),
      }));
      return side || Math.abs(allowed - by) < 0.01 ? guide : undefined;
    });
    editor.replace(changed, "drag");
    setDrag({ ...drag, moved: true, guides });
  }

  return {
    drag,
    move,
    start(event, what) {
      event.stopPropagation();
      if (event.button !== 0 || !event.isPrimary) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ ...what, from: [event.clientX, event.clientY], paper: editor.paper });
    },
    cancel() {
      if (drag) editor.replace(drag.elements, "drag");
      setDrag(undefined);
    },
    end() {
      setDrag(undefined);
      editor.endGesture();
    },
  };
}
