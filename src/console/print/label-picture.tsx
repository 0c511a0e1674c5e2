import clsx from "clsx";
import type { ReactNode } from "react";
import type { Outputs } from "../api";

export type Picture = NonNullable<Outputs["templates"]["sample"]["picture"]>;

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
  const width = `min(${width_mm * pixelsPerMm}px, var(--picture-height, ${maxHeight}px) * ${width_mm / height_mm})`;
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
        style={{
          width: `${(100 * picture.image_width_mm) / width_mm}%`,
          left: `${(100 * picture.image_left_mm) / width_mm}%`,
          top: `${(100 * picture.image_top_mm) / height_mm}%`,
        }}
        className="absolute max-w-none"
      />
    </div>
  );
}

export function sizeOf({ width_mm, height_mm }: Picture): string {
  return `${Math.round(width_mm)} × ${Math.round(height_mm)} mm`;
}
