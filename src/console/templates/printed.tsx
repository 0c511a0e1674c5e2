import clsx from "clsx";
import type { CSSProperties, ReactNode } from "react";
import type { Element } from "./design";
import { asShown, type Drawing } from "./drawing";
import type { Box, Paper } from "./geometry";

export type Styler = (box: Box) => CSSProperties;

/** The hub's bitmap on the paper. Until the next one arrives, an element that has moved takes its piece along. */
export function Printed({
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
