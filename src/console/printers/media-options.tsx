import type { ReactNode } from "react";
import { useModels } from "../print/options";

/** The `<option>`s for the rolls of one model, or of all. A hook, since a select must be drawn again when they arrive. */
export function useMediaOptions(model?: string | null): ReactNode {
  const media = useModels().flatMap((one) => (!model || one.id === model ? one.media : []));
  return [...new Map(media.map((one) => [one.id, one])).values()].map(({ id, name, parts }) => (
    <option key={id} value={id}>
      {name}
      {parts[0] && ` (${parts[0]})`}
    </option>
  ));
}
