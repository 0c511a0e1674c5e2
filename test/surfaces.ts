import { findMedium, findModel } from "@/printer/families";

export function surfaceOf(modelId, mediumId, feedScale = 1) {
  const { dpi, nativeDirection } = findModel(modelId);
  return { ...findMedium(modelId, mediumId), dpi, nativeDirection, feedScale };
}
