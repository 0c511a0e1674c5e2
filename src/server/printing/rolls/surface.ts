import type { Surface } from "@/label/surface";
import { findMedium, findModel, MODELS } from "@/printer/families";
import type { Medium } from "@/printer/model";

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

const SHAPE = ["form", "widthMm", "lengthMm", "printDots", "maxLines"] as const;

/**
 * Whether a label made for one roll can print on the loaded one. One size is sold under several part numbers,
 * and the black/red roll also prints plain black.
 */
export function suits(modelId: string | null, expected: string, loaded: string): boolean {
  const [wanted, have] = [findMedium(modelId, expected), findMedium(modelId, loaded)];
  if (!wanted || !have) return expected === loaded;
  return SHAPE.every((fact) => wanted[fact] === have[fact]) && (have.twoColour || !wanted.twoColour);
}
