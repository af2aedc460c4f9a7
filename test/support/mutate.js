/**
 * A damaged copy of `bytes`: a few seeded changes, cuts, repeats and swollen numbers. `tokens` are pieces of the
 * format's own syntax, as strings, to drop in at random places.
 */
export function mutate(random, bytes, tokens = []) {
  let result = Buffer.from(bytes);
  for (let count = 1 + random.below(6); count > 0; count--) {
    const at = random.below(result.length + 1);
    const span = 1 + random.below(random.chance(0.2) ? 400 : 8);
    const splice = (removed, added) =>
      Buffer.concat([result.subarray(0, at), Buffer.from(added), result.subarray(at + removed)]);
    const from = random.below(result.length + 1);
    const changes = [
      () => splice(1, [random.below(256)]),
      () => splice(1, [(result[at] ?? 0) ^ (1 << random.below(8))]),
      () => splice(4, Buffer.alloc(4, random.pick([0, 0x7f, 0x80, 0xff]))),
      () => splice(span, []),
      () => splice(0, result.subarray(from, from + span)),
      () => splice(0, random.pick(["-1", "0", "65536", "2147483648", "99999999999999999999"])),
      () => (random.chance(0.3) ? result.subarray(0, at) : result),
    ];
    const addToken = () => splice(0, random.pick(tokens).repeat(random.chance(0.1) ? 100 : 1));
    result = tokens.length > 0 && random.chance(0.4) ? addToken() : random.pick(changes)();
  }
  return new Uint8Array(result);
}
