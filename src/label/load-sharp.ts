import type Sharp from "sharp";

/** A hub that prints only text never loads it. Its cache would hold on to 50 MB of pictures that never come again. */
export async function loadSharp(): Promise<typeof Sharp> {
  const { default: sharp } = await import("sharp");
  sharp.cache(false);
  return sharp;
}
