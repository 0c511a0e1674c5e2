import type { Surface } from "@/label/surface";
import type { Medium } from "@/printer/driver";
import { findMedium, findModel, MODELS } from "@/printer/families";

export type RollSurface = Surface & Medium & { modelId: string; halfCut: boolean };

/** A roll in a model, as the label module wants it described. Null unless both are known and go together. */
export function surfaceOf(
  modelId: string | null,
  mediumId: string | null,
  highResolution: boolean,
): RollSurface | null {
  const [model, medium] = [findModel(modelId), findMedium(modelId, mediumId)];
  if (!model || !medium) return null;
  const { dpi, nativeDirection, halfCut } = model;
  const feedScale = highResolution && medium.highResolution ? 2 : 1;
  return { ...medium, modelId: model.id, dpi, nativeDirection, halfCut, feedScale };
}

export function mediaName(modelId: string | null, mediumId: string): string {
  const named = [modelId, ...MODELS.map(({ id }) => id)].map((model) => findMedium(model, mediumId));
  return named.find(Boolean)?.name ?? mediumId;
}

/** Whether a label made for one roll can print on the loaded one. The black/red roll also prints plain black. */
export function suits(modelId: string | null, expected: string, loaded: string): boolean {
  const [wanted, have] = [findMedium(modelId, expected), findMedium(modelId, loaded)];
  const sameSize =
    wanted &&
    have &&
    wanted.form === have.form &&
    wanted.printDots === have.printDots &&
    wanted.maxLines === have.maxLines;
  return expected === loaded || Boolean(sameSize && have.twoColour);
}
