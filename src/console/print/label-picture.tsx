import clsx from "clsx";
import type { ReactNode } from "react";
import type { Outputs } from "../api";

export type Picture = Outputs["labels"]["preview"];

/** The label as it leaves the printer: the bitmap on its piece of roll, at true proportions. */
export function LabelPicture({
  picture,
  alt,
  pixelsPerMm = 6,
  maxHeight = 320,
}: {
  picture: Picture;
  alt: string;
  pixelsPerMm?: number;
  maxHeight?: number;
}): ReactNode {
  const { width_mm, height_mm } = picture;
  const width = width_mm * Math.min(pixelsPerMm, maxHeight / height_mm);
  return (
    <div
      style={{ width, aspectRatio: `${width_mm} / ${height_mm}` }}
      className={clsx(
        "relative max-w-full overflow-hidden bg-white shadow-md ring-1 ring-black/10",
        picture.round ? "rounded-full" : "rounded-sm",
      )}
    >
      <img
        src={picture.image}
        alt={alt}
        style={{ width: `${(100 * picture.image_width_mm) / width_mm}%` }}
        className="absolute top-1/2 left-1/2 max-w-none -translate-1/2"
      />
    </div>
  );
}

export function sizeOf({ width_mm, height_mm }: Picture): string {
  return `${Math.round(width_mm)} × ${Math.round(height_mm)} mm`;
}
