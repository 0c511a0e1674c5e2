import type { Face } from "../fonts/font-face";
import type { FontChoice } from "../fonts/fonts";
import type { Symbology } from "../template/elements";
import { paragraphOf } from "./filling";
import { Typesetter } from "./text";

const MEASURED_AT = 200;
const NO_BOUNDS = { width: Infinity, height: Infinity };
/** Text that is narrower can still take more room: letters kern, and lines end early before a long word. */
const HEADROOM = { oneWord: 0.1, words: 0.5 };
const MAX_SHAPES = 8;

/** The width of each character in one font, measured once. */
export class Widths {
  readonly #known = new Map<string, number>();
  #frame: number | undefined;

  constructor(
    private readonly choice: FontChoice,
    private readonly fonts: readonly Face[] | undefined,
  ) {}

  /** Undefined if it has a character that is still to be learnt. */
  of(line: string): number | undefined {
    let sum = 0;
    for (const character of line) sum += this.#known.get(character) ?? NaN;
    return Number.isNaN(sum) ? undefined : sum;
  }

  /** Throws if no font has one of its characters. */
  async learn(line: string): Promise<number> {
    this.#frame ??= await this.#measure("");
    for (const character of new Set(line)) {
      if (!this.#known.has(character))
        this.#known.set(character, await this.#widthOf(character, this.#frame));
    }
    return this.of(line) ?? 0;
  }

  /** A mark is kept off the bar before it, which its font may lack. One above or below a letter adds no width. */
  async #widthOf(character: string, frame: number): Promise<number> {
    const width = await this.#measure(character.replace(/\p{M}/u, "\u200b$&"));
    return /\p{Mn}/u.test(character) ? 0 : width - frame;
  }

  /** Between two bars, since a space or an accent has no width alone. */
  async #measure(character: string): Promise<number> {
    const { font, weight, italic } = this.choice;
    const filling = { data: { character }, fonts: this.fonts };
    const paragraph = await paragraphOf({ font, weight, italic, text: "|{{character}}|" }, filling);
    return new Typesetter([paragraph]).fit(NO_BOUNDS, "none", MEASURED_AT, MEASURED_AT)?.width ?? 0;
  }
}

/** A text that needs more room than any of those it was shown. */
export class LargestText {
  readonly #lines: { text: string; width: number }[] = [];
  #wraps = false;

  constructor(private readonly mayWrap: boolean) {}

  add(index: number, text: string, width: number): void {
    if (width > (this.#lines[index]?.width ?? -1)) this.#lines[index] = { text, width };
    this.#wraps ||= this.mayWrap && /[ -]/.test(text);
  }

  get value(): string {
    const more = HEADROOM[this.#wraps ? "words" : "oneWord"];
    return this.#lines
      .map(({ text }) => {
        const characters = [...text];
        const widest = "W".repeat(Math.ceil((characters.length * HEADROOM.oneWord) / 2));
        return text + characters.slice(0, Math.ceil(characters.length * more)).join("") + widest;
      })
      .join("\n");
  }
}

/** Values that make codes at least as large as any of those it was shown. */
export class LargestCode {
  /** Values with digits, capitals and small letters in the same places make codes of one size. */
  readonly #byShape = new Map<string, string>();
  #bytes = 0;
  #digits = true;
  #ascii = true;
  #controls = false;

  constructor(private readonly symbology: Symbology) {}

  add(value: string): void {
    this.#bytes = Math.max(this.#bytes, Buffer.byteLength(value));
    this.#digits &&= /^\d+$/.test(value);
    this.#ascii &&= /^[\0-~]*$/.test(value);
    this.#controls ||= /\p{Cc}/u.test(value);
    if (this.#byShape.size > MAX_SHAPES) return;
    this.#byShape.set(value.replace(/[A-Z]/g, "A").replace(/[a-z]/g, "a").replace(/\d/g, "0"), value);
  }

  /** One of each shape, or null if there are too many to try. */
  get examples(): string[] | null {
    return this.#byShape.size > MAX_SHAPES ? null : [...this.#byShape.values()];
  }

  /** As long as the longest, and made of what the symbology packs worst. */
  get bound(): string {
    const [first = "", second] = this.#byShape.values();
    if (second === undefined || /^(ean|upc|itf14)/.test(this.symbology)) return first;
    // No made-up value is valid GS1 data. This one is refused, so the real ones are tried.
    if (this.symbology.startsWith("gs1")) return "?";
    if (this.symbology === "itf") return "99".repeat(Math.ceil(this.#bytes / 2));
    // Text that keeps changing between these two's modes takes more room than plain bytes.
    if (this.symbology === "aztec" || this.symbology === "pdf417")
      return "é".repeat(Math.ceil(this.#bytes * 0.7));
    // Code 128 has to shift between small letters and control characters.
    if (this.symbology === "code128" && this.#controls) return "~\t".repeat(Math.ceil(this.#bytes / 2));
    // Code 128 packs digits in pairs, so an odd number of them is wider than one more.
    if (this.#digits) return "9".repeat(this.#bytes | 1);
    if (this.symbology === "code39") return "A".repeat(this.#bytes);
    return this.#ascii ? "~".repeat(this.#bytes) : "é".repeat(Math.ceil(this.#bytes / 2));
  }
}
