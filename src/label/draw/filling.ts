import type { Face } from "../fonts/font-face";
import { type FontChoice, letteringFor } from "../fonts/fonts";
import { type Automatic, fieldWith, fill, type LabelData } from "../template/fields";
import { linesOf } from "../template/placeholders";
import { type Paragraph, printable } from "./text";

/** All that goes into one label besides its template. */
export interface Filling extends Automatic {
  data: LabelData;
  /** The organization's own. */
  fonts?: readonly Face[];
  /** The fields that may be left empty. */
  optional?: readonly string[];
  /** The field that lists a panel's cells. */
  sequence?: string;
}

export function filled(pattern: string, filling: Filling): string {
  return fill(pattern, filling.data, filling);
}

/** A line that only its empty fields leave blank closes up. One that was typed empty stays. */
function closedUp(pattern: string, filling: Filling): string {
  return linesOf(pattern)
    .flatMap((line) => {
      const text = filled(line, filling);
      return line.trim() && !text.trim() ? [] : text;
    })
    .join("\n");
}

export async function paragraphOf(
  { text: pattern, size = 1, ...choice }: FontChoice & { text: string; size?: number },
  filling: Filling,
): Promise<Paragraph> {
  const text = printable(closedUp(pattern, filling));
  const blame = (character: string): string | undefined => fieldWith(character, pattern, filling.data);
  const { fonts = [], locale } = filling;
  return { text, size, lettering: await letteringFor(text, { ...choice, locale }, fonts, blame) };
}
