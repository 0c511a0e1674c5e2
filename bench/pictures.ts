import { createHash } from "node:crypto";
import sharp from "sharp";

/** A label as a shop's program draws it: coloured panels, smooth text and bars. */
export function colourLabel(width, height) {
  const rows = Array.from({ length: 10 }, (_, at) => {
    const bars = Array.from(
      { length: 40 },
      (_, bar) => `M${340 + bar * 8} ${at * 100 + 20}h${1 + ((bar * bar + at) % 5)}v60h-2z`,
    );
    return `<rect x="10" y="${at * 100 + 10}" width="300" height="80" rx="12" fill="hsl(${at * 36},70%,${at % 2 ? 30 : 80}%)"/>
      <circle cx="60" cy="${at * 100 + 50}" r="28" fill="hsl(${at * 50},90%,45%)"/><path d="${bars.join("")}"/>`;
  });
  const drawing = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 696 1000">${rows.join("")}</svg>`;
  return sharp(Buffer.from(drawing)).flatten({ background: "white" });
}

/** Soft shapes and grain, as in a photograph. The same in every run. */
export async function photograph(width, height) {
  const noise = (across, down) =>
    sharp(createHash("shake256", { outputLength: across * down * 3 }).digest(), {
      raw: { width: across, height: down, channels: 3 },
    });
  const grain = await noise(width >> 1, height >> 1)
    .resize(width, height)
    .ensureAlpha(0.1)
    .png({ compressionLevel: 0 })
    .toBuffer();
  return noise(16, 12)
    .resize(width, height, { fit: "fill" })
    .composite([{ input: grain }])
    .removeAlpha();
}
