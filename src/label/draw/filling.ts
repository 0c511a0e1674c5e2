import type { Face } from "../fonts/font-face";
import { type FontChoice, letteringFor } from "../fonts/fonts";
import { type Automatic, fieldWith, fill, type LabelData } from "../template/fields";
import { type Paragraph, printable } from "./text";

/** All that goes into one label besides its template. */
export interface Filling extends Automatic {
  data: LabelData;
  /** The organization's own. */
  fonts?: readonly Face[];
  /** The fields that may be left empty. */
  optional?: readonly string[];
}

export function filled(pattern: string, filling: Filling): string {
  return fill(pattern, filling.data, filling);
}

export async function paragraphOf(
  { text: pattern, size = 1, ...choice }: FontChoice & { text: string; size?: number },
  filling: Filling,
): Promise<Paragraph> {
  const text = printable(filled(pattern, filling));
  const blame = (character: string): string | undefined => fieldWith(character, pattern, filling.data);
  return { text, size, lettering: await letteringFor(text, choice, filling.fonts ?? [], blame) };
}
