import { type Bitmap, enlarge } from "@/bitmap/bitmap";

/** bwip-js, which is large and so is loaded when first needed. */
export interface Encoders {
  /** Bar, space, bar and so on, in modules. */
  bars(bcid: string, text: string): number[];
  /** Null where no symbol of the kind holds that much. */
  matrix(bcid: string, value: string, options?: Record<string, string | number | boolean>): Bitmap | null;
  /** What is wrong with GS1 data: an unknown identifier, a length, a check digit or a date. */
  gs1Problem(bcid: string, text: string): string | null;
}

/** More than a label has room for in any symbol. The encoder would take seconds to say so. */
const MAX_BYTES = 3200;

export const isAscii = (value: string): boolean => /^\p{ASCII}*$/u.test(value);

export async function loadEncoders(): Promise<Encoders> {
  const { default: bwip } = await import("bwip-js/node");
  return {
    bars(bcid, text) {
      const [symbol] = bwip.raw({ bcid, text });
      if (!symbol || !("sbs" in symbol)) throw new Error(`${bcid} has no bars`);
      // Code 39 and ITF end with the gap that would come before another character.
      return symbol.sbs.length % 2 ? symbol.sbs : symbol.sbs.slice(0, -1);
    },

    matrix(bcid, value, options) {
      if (Buffer.byteLength(value) > MAX_BYTES) return null;
      // A scanner assumes Latin-1, or guesses, unless ECI 26 announces UTF-8.
      const input = isAscii(value)
        ? { text: value }
        : { text: `^ECI000026${value.toWellFormed().replaceAll("^", "^^")}`, parsefnc: true };
      try {
        const [symbol] = bwip.raw({ bcid, ...input, ...options });
        if (!symbol || !("pixs" in symbol)) return null;
        // A row of PDF417 is listed once, and is several modules tall.
        const height = symbol.pixs.length / symbol.pixx;
        const rows = { width: symbol.pixx, height, dots: Uint8Array.from(symbol.pixs) };
        return enlarge(rows, 1, symbol.pixy / height);
      } catch {
        return null;
      }
    },

    gs1Problem(bcid, text) {
      try {
        bwip.raw({ bcid, text });
        return null;
      } catch (error) {
        return /^(?:Error: )?bwipp\.\S+ (.+)/.exec(String(error))?.[1] ?? "It cannot be read";
      }
    },
  };
}
