import { readFile } from "node:fs/promises";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import type { Bitmap } from "@/bitmap/bitmap";
import { dependencyFile } from "@/package/files";
import { LabelError } from "../label-error";
import type { Size } from "../surface";
import { inked } from "./text";

/** Lucide, as Iconify publishes it. An icon that was renamed or retired stays, so stored designs keep printing. */
export interface IconSet {
  icons: Map<string, { body: string; width?: number; hidden?: boolean }>;
  /** Former names. */
  aliases: Map<string, { parent: string }>;
}

const GRID = 24;
let loaded: Promise<IconSet> | undefined;

export function iconSet(): Promise<IconSet> {
  return (loaded ??= readFile(dependencyFile("@iconify-json/lucide/icons.json"), "utf8").then((text) => {
    const { icons, aliases } = JSON.parse(text);
    return { icons: new Map(Object.entries(icons)), aliases: new Map(Object.entries(aliases)) };
  }));
}

export async function iconSvg(
  name: string,
  { width, height }: Size = { width: GRID, height: GRID },
): Promise<string> {
  const { icons, aliases } = await iconSet();
  const icon = icons.get(aliases.get(name)?.parent ?? name);
  if (!icon) throw new LabelError("validation_error", `There is no icon "${name}". /api/icons lists them.`);
  const grid = icon.width ?? GRID;
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${grid} ${grid}" preserveAspectRatio="none"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame}>${icon.body.replaceAll("currentColor", "#000")}</svg>`;
}

export async function drawIcon(name: string, size: Size): Promise<Bitmap> {
  const context = createCanvas(size.width, size.height).getContext("2d");
  context.drawImage(await loadImage(Buffer.from(await iconSvg(name, size))), 0, 0);
  return inked(context);
}
