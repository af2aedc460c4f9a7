// Packs numbers for assembly/unicode/range-decoder.ts, which explains the code.

const BASE = 1 << 6;
const MODEL_BITS = 16;
const ODDS_BITS = 12;
const MAX_USES = 15;
const HASH_FACTOR = 0x2f0b4c47;

export class RangeEncoder {
  #odds = new Uint16Array(1 << MODEL_BITS).fill(1 << (ODDS_BITS - 1));
  #uses = new Uint8Array(1 << MODEL_BITS);
  /** The lower end of the range, a digit to a byte, the highest first. */
  #bytes = [];
  #range = 1;
  #hash = 0;

  /**
   * @param {number} value
   * @param {number} kind
   * @param {number} [context]
   */
  unsigned(value, kind, context = 0) {
    this.#hash = Math.imul(Math.imul(kind + 1, HASH_FACTOR), HASH_FACTOR) + context;
    const digits = (value + 1).toString(2).slice(1);
    for (const bit of `${"1".repeat(digits.length)}0${digits}`) this.#bit(Number(bit));
  }

  /**
   * @param {number} value
   * @param {number} kind
   * @param {number} [context]
   */
  signed(value, kind, context) {
    this.unsigned((value << 1) ^ (value >> 31), kind, context);
  }

  /** @returns {number[]} */
  get bytes() {
    return this.#bytes;
  }

  /** @param {number} bit */
  #bit(bit) {
    for (; this.#range < 2 ** 32 / BASE; this.#range *= BASE) this.#bytes.push(0);
    this.#hash = Math.imul(this.#hash, HASH_FACTOR);
    const model = this.#hash >>> (32 - MODEL_BITS);
    const [odds, uses] = [this.#odds[model], this.#uses[model]];
    const bound = (this.#range >>> ODDS_BITS) * odds;
    if (bit) this.#add(bound);
    this.#range = bit ? this.#range - bound : bound;
    this.#odds[model] += Math.trunc((((bit ? 1 : (1 << ODDS_BITS) - 1) - odds) * 2) / (uses * 2 + 3));
    this.#uses[model] = Math.min(uses + 1, MAX_USES);
    this.#hash += bit + 1;
  }

  /** @param {number} amount */
  #add(amount) {
    for (let i = this.#bytes.length - 1, carry = amount; carry > 0; i--) {
      const sum = this.#bytes[i] + carry;
      this.#bytes[i] = sum % BASE;
      carry = Math.floor(sum / BASE);
    }
  }
}
