// Reads the generator's packed numbers in sequence. scripts/unicode/range-encoder.mjs is its mirror.
//
// A number is spelt in the bits of an Elias gamma code, and those pass through a binary range coder, as in LZMA. The
// odds of each bit are learnt from the earlier numbers of the same context, which is any number that both sides know.

/** How many bits of each byte are used. Whole bytes would take more once they are spelt as text and gzipped. */
const DIGIT_BITS: u32 = 6;
const MODEL_BITS: u32 = 16;
const ODDS_BITS: u32 = 12;
const EVEN_ODDS: u32 = 1 << (ODDS_BITS - 1);
/** A model counts its uses up to this, and learns ever more slowly. */
const MAX_USES: u32 = 15;
const HASH_FACTOR: u32 = 0x2f0b4c47;

/** By a hash of the context and the bits so far: the odds of a 0, XOR `EVEN_ODDS`, above four bits of uses. */
const MODELS: usize = memory.data(2 << MODEL_BITS, 16);

let cursor: usize = 0;
let range: u32 = 0;
let code: u32 = 0;
let hash: u32 = 0;

export function readFrom(address: usize): void {
  memory.fill(MODELS, 0, 2 << MODEL_BITS);
  cursor = address;
  range = 1;
  code = 0;
}

function readBit(): u32 {
  for (; range < 1 << (32 - DIGIT_BITS); range <<= DIGIT_BITS) code = (code << DIGIT_BITS) | load<u8>(cursor++);
  hash *= HASH_FACTOR;
  const address = MODELS + ((hash >> (32 - MODEL_BITS)) << 1);
  const model: u32 = load<u16>(address);
  const uses = model & MAX_USES;
  const odds = (model >> 4) ^ EVEN_ODDS;
  const bound = (range >> ODDS_BITS) * odds;
  const bit = u32(code >= bound);
  code -= bit ? bound : 0;
  range = bit ? range - bound : bound;
  const certainty: i32 = bit ? 1 : (1 << ODDS_BITS) - 1;
  const step: i32 = ((certainty - <i32>odds) * 2) / <i32>(uses * 2 + 3);
  const learnt = odds + step;
  store<u16>(address, ((learnt ^ EVEN_ODDS) << 4) | min(uses + 1, MAX_USES));
  hash += bit + 1;
  return bit;
}

/** `kind` tells what the number is, and `context` is a known value that it tends to go with. */
export function readUnsigned(kind: u32, context: u32): u32 {
  hash = (kind + 1) * HASH_FACTOR * HASH_FACTOR + context;
  let bits = 0;
  while (readBit()) bits++;
  let value: u32 = 1;
  while (bits-- > 0) value = (value << 1) | readBit();
  return value - 1;
}

/** The sign is the lowest bit. */
export function readSigned(kind: u32, context: u32): i32 {
  const value = readUnsigned(kind, context);
  return (value >> 1) ^ -(value & 1);
}
