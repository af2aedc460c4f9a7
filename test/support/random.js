/** The seed of every random test. Set SEED to replay a failure or to explore. */
export const SEED = Number(globalThis.process?.env.SEED ?? 20261221);

/** A seeded generator with the few draws that tests need. */
export function createRandom(seed = SEED) {
  let state = seed | 0;
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (choices) => choices[below(choices.length)];
  return {
    next,
    below,
    pick,
    chance: (probability) => next() < probability,
    /** `count` picks from `pieces`, joined. */
    text: (pieces, count) => Array.from({ length: count }, () => pick(pieces)).join(""),
  };
}
