import { z } from "zod";
import { atTrueProportions, type Label } from "@/bitmap/bitmap";
import { toPng } from "@/bitmap/png";
import { edgesOf, mmOf } from "@/label/surface";
import type { RollSurface } from "./surface";

const DATA_URL = "data:image/png;base64,";

/** A label's bitmap, and the piece of roll that it sits on. */
export const picture = z.object({
  image: z.string().describe("A PNG as a data URL."),
  media: z.string(),
  media_name: z.string(),
  round: z.boolean(),
  image_width_mm: z.number(),
  image_height_mm: z.number(),
  image_left_mm: z.number().describe("From the label's left edge to the image's."),
  image_top_mm: z.number(),
  width_mm: z.number(),
  height_mm: z.number(),
});

export type Picture = z.infer<typeof picture>;

/** How much of the roll a label takes, in millimetres. */
export function lengthOf({ bitmap, direction, feedScale }: Label, surface: RollSurface): number {
  const lines = (direction === "across" ? bitmap.height : bitmap.width) / feedScale;
  return (
    surface.lengthMm ?? mmOf(lines, surface) + mmOf(surface.margins.lead + surface.margins.trail, surface)
  );
}

export async function toPicture(label: Label, surface: RollSurface): Promise<Picture> {
  const bitmap = atTrueProportions(label);
  const [width, height] = [
    mmOf(bitmap.width / label.feedScale, surface),
    mmOf(bitmap.height / label.feedScale, surface),
  ];
  const across = label.direction === "across";
  const length = lengthOf(label, surface);
  const { left, top } = edgesOf(surface, label.direction);
  return {
    image: DATA_URL + (await toPng(bitmap)).toString("base64"),
    media: surface.id,
    media_name: surface.name,
    round: surface.form === "round",
    image_width_mm: width,
    image_height_mm: height,
    image_left_mm: mmOf(left, surface),
    image_top_mm: mmOf(top, surface),
    width_mm: across ? surface.widthMm : length,
    height_mm: across ? length : surface.widthMm,
  };
}

export function pngOf({ image }: Picture): Buffer {
  return Buffer.from(image.slice(DATA_URL.length), "base64");
}
