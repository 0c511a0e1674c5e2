import { type RefObject, useEffect, useEffectEvent, useState } from "react";
import { flushSync } from "react-dom";
import type { Point } from "./geometry";

export const MAX_ZOOM = 8;
/** Of the wheel, to double the size. A touchpad's pinch comes as a wheel with Ctrl, in far smaller steps. */
const PIXELS_TO_DOUBLE = { wheel: 400, pinch: 70 };
const PIXELS_A_LINE = 33;
const STILL_SCROLLING_MS = 300;

type Part = RefObject<HTMLElement | null>;

/** Zooms by wheel and by pinch, and scrolls the `stage` so that the same spot of the `sheet` stays under them. */
export function useZoom(stage: Part, sheet: Part, onPinch: () => void): [number, (by: number) => void] {
  const [zoom, setZoom] = useState(1);

  function zoomBy(factor: number, from?: Point, to = from): void {
    const [view, before] = [stage.current?.getBoundingClientRect(), sheet.current?.getBoundingClientRect()];
    if (!view || !before) return;
    const middle: Point = [view.x + view.width / 2, view.y + view.height / 2];
    const [[x, y], [toX, toY]] = [from ?? middle, to ?? middle];
    flushSync(() => setZoom((now) => Math.max(1, Math.min(MAX_ZOOM, now * factor))));
    const after = sheet.current?.getBoundingClientRect() ?? before;
    const grown = after.width / before.width;
    stage.current?.scrollBy(after.x + (x - before.x) * grown - toX, after.y + (y - before.y) * grown - toY);
  }

  const onWheel = useEffectEvent((event: WheelEvent, pageIsScrolling: boolean) => {
    const { deltaMode, deltaX, deltaY, ctrlKey, shiftKey, clientX, clientY } = event;
    // The canvas must not trap somebody who scrolls past it.
    const scrolls =
      pageIsScrolling || shiftKey || Math.abs(deltaX) > Math.abs(deltaY) || (zoom === 1 && deltaY > 0);
    if (scrolls && !ctrlKey) return;
    event.preventDefault();
    const pixels = deltaY * (deltaMode ? PIXELS_A_LINE : 1);
    const isPinch = ctrlKey && Math.abs(pixels) < 50;
    zoomBy(2 ** (-pixels / PIXELS_TO_DOUBLE[isPinch ? "pinch" : "wheel"]), [clientX, clientY]);
  });
  const onFingers = useEffectEvent((now: Fingers, before?: Fingers) =>
    before ? zoomBy(now.apart / before.apart, before.middle, now.middle) : onPinch(),
  );
  useEffect(() => {
    const listening = new AbortController();
    const options = { passive: false, signal: listening.signal };
    let scrolledAt = -Infinity;
    let last: Fingers | undefined;
    function touched(event: TouchEvent): void {
      const now = fingersOf(event.touches);
      if (now && event.cancelable) event.preventDefault();
      if (now) onFingers(now, event.type === "touchmove" ? last : undefined);
      last = now;
    }
    addEventListener("scroll", ({ timeStamp }) => (scrolledAt = timeStamp), listening);
    stage.current?.addEventListener(
      "wheel",
      (event) => onWheel(event, event.timeStamp - scrolledAt < STILL_SCROLLING_MS),
      options,
    );
    for (const type of ["touchstart", "touchmove"] as const)
      stage.current?.addEventListener(type, touched, options);
    return () => listening.abort();
  }, [stage]);

  return [zoom, zoomBy];
}

interface Fingers {
  middle: Point;
  apart: number;
}

function fingersOf(touches: TouchList): Fingers | undefined {
  const [a, b] = touches;
  if (!a || !b) return undefined;
  return {
    middle: [(a.clientX + b.clientX) / 2, (a.clientY + b.clientY) / 2],
    apart: Math.max(1, Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)),
  };
}
