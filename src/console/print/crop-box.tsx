import clsx from "clsx";
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from "react";

/** In percent of the picture. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Which edge a handle moves along one axis. */
type Grip = "start" | "end" | "both";

const SMALLEST = 3;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const CORNERS = [
  ["Top left corner", "start", "start", "top-0 left-0 cursor-nwse-resize"],
  ["Top right corner", "end", "start", "top-0 left-full cursor-nesw-resize"],
  ["Bottom left corner", "start", "end", "top-full left-0 cursor-nesw-resize"],
  ["Bottom right corner", "end", "end", "top-full left-full cursor-nwse-resize"],
] as const;

const between = (least: number, value: number, most: number): number =>
  Math.max(least, Math.min(value, most));

function moved(start: number, length: number, grip: Grip, by: number): [number, number] {
  if (grip === "both") return [between(0, start + by, 100 - length), length];
  if (grip === "end") return [start, Math.min(Math.max(SMALLEST, length + by), 100 - start)];
  const to = between(0, start + by, start + length - SMALLEST);
  return [to, start + length - to];
}

/** A box over a picture. Drag it or its corners, or move them with the arrow keys. */
export function CropBox({
  image,
  box,
  onChange,
}: {
  image: string;
  box: Box;
  onChange(box: Box): void;
}): ReactNode {
  const picture = useRef<HTMLImageElement>(null);
  const drag = useRef({ x: 0, y: 0, from: box });
  const place = {
    left: `${box.left}%`,
    top: `${box.top}%`,
    width: `${box.width}%`,
    height: `${box.height}%`,
  };

  function move(from: Box, [across, down]: [Grip, Grip], x: number, y: number): void {
    const [left, width] = moved(from.left, from.width, across, x);
    const [top, height] = moved(from.top, from.height, down, y);
    onChange({ left, top, width, height });
  }
  function grab({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void {
    currentTarget.setPointerCapture(pointerId);
    drag.current = { x: clientX, y: clientY, from: box };
  }
  function pull({ currentTarget, pointerId, clientX, clientY }: PointerEvent, grips: [Grip, Grip]): void {
    if (!picture.current || !currentTarget.hasPointerCapture(pointerId)) return;
    const { x, y, from } = drag.current;
    const { width, height } = picture.current.getBoundingClientRect();
    move(from, grips, (100 * (clientX - x)) / width, (100 * (clientY - y)) / height);
  }
  function press(event: KeyboardEvent, grips: [Grip, Grip]): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const step = event.shiftKey ? 5 : 0.5;
    move(box, grips, arrow[0] * step, arrow[1] * step);
  }

  return (
    <div className="relative mx-auto w-fit select-none">
      <div className="relative overflow-hidden ring-1 ring-black/10">
        <img
          ref={picture}
          src={image}
          alt="The whole page"
          draggable={false}
          className="max-h-[55dvh] max-w-full"
        />
        <div style={place} className="absolute shadow-[0_0_0_100vmax_rgb(0_0_0/0.45)]" />
      </div>
      <div style={place} className="absolute">
        <button
          type="button"
          aria-label="Crop box"
          onPointerDown={grab}
          onPointerMove={(event) => pull(event, ["both", "both"])}
          onKeyDown={(event) => press(event, ["both", "both"])}
          className="absolute inset-0 size-full cursor-move touch-none border-2 border-accent"
        />
        {CORNERS.map(([name, across, down, corner]) => (
          <button
            key={name}
            type="button"
            aria-label={name}
            onPointerDown={grab}
            onPointerMove={(event) => pull(event, [across, down])}
            onKeyDown={(event) => press(event, [across, down])}
            className={clsx(
              "absolute grid size-10 -translate-1/2 touch-none place-items-center rounded-full",
              corner,
            )}
          >
            <span className="size-4 rounded-full border-2 border-white bg-accent shadow" />
          </button>
        ))}
      </div>
    </div>
  );
}
