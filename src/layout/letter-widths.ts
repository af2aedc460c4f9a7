// The widths of a face's letters, for text that is neither kerned nor joined. They serve every size of the face.
import { isSimple } from "./shown.js";

/** The size at which letters are measured. A canvas may round a size that is not whole. */
export const LETTER_SIZE = 16;

const ASCII_END = 0x80;
const IDEOGRAPH = 0x4e00;
const IDEOGRAPH_COUNT = 0x5200;
const KANA_OR_IDEOGRAPH = /[\u3041-\u3096\u30a1-\u30fa\u4e00]/;

export class LetterWidths {
  readonly #measure: (letter: string) => number;
  /** By code unit; NaN for one that must be shaped with its neighbours. */
  readonly #widths = new Map<number, number>();
  /** The same for ASCII, which is quicker to look up in an array. It has 0 for what is yet to be measured. */
  readonly #ascii = new Float64Array(ASCII_END);

  constructor(measure: (letter: string) => number) {
    this.#measure = measure;
  }

  /** The sum of the widths of `[from, to)`; NaN if they do not add up. */
  sum(text: string, from: number, to: number): number {
    const ascii = this.#ascii;
    let sum = 0;
    for (let at = from; at < to; at++) {
      const unit = text.charCodeAt(at);
      const known = unit < ASCII_END ? ascii[unit] : 0;
      sum += known > 0 ? known : this.#widthOf(unit);
    }
    return sum;
  }

  #widthOf(unit: number): number {
    // A font's ideographs are all as wide as each other.
    const key = (unit - IDEOGRAPH) >>> 0 < IDEOGRAPH_COUNT ? IDEOGRAPH : unit;
    return this.#widths.get(key) ?? this.#learn(key);
  }

  #learn(unit: number): number {
    const letter = String.fromCharCode(unit);
    const width = isSimple(letter) || KANA_OR_IDEOGRAPH.test(letter) ? this.#measure(letter) : Number.NaN;
    this.#widths.set(unit, width);
    if (unit < ASCII_END) this.#ascii[unit] = width;
    return width;
  }
}
