import { convertDesign } from "@/label/designs/convert";
import { drawTemplate } from "@/label/draw/draw-template";
import { Sheet } from "@/label/draw/sheet";
import { surfacesAmong } from "@/server/printing/printers/surfaces";
import { rollsFor } from "@/server/printing/templates/import-design";

/** Imports a file for printers of these models, and draws it on each. A template that does not draw is no refusal. */
export async function converted(file, models = []) {
  const printers = models.map((model) => ({ model, connection: { type: "usb" }, settings: {} }));
  const surfacesOf = (media) => surfacesAmong(printers, media);
  const made = await convertDesign(file, { rolls: rollsFor([]), surfacesOf, fontsFor: async () => [] });
  const [surface, ...others] = surfacesOf(made.media);
  const draw = (data, on = surface) =>
    drawTemplate(made.definition, data, on).catch((cause) => {
      throw new Error(`The template does not draw: ${cause.message}`, { cause });
    });
  for (const other of others) await draw({}, other);
  const label = await draw({});
  /** An element's box, out of the whole label. */
  function cutOut(element) {
    const { left, top, width, height } = new Sheet(made.definition, surface).rectOf(element);
    const { bitmap } = label;
    const at = (i) => (top + Math.floor(i / width)) * bitmap.width + left + (i % width);
    return { width, height, dots: new Uint8Array(width * height).map((_, i) => bitmap.dots[at(i)]) };
  }
  return { ...made, label, draw, cutOut, said: made.warnings.map(({ message }) => message).join("\n") };
}
