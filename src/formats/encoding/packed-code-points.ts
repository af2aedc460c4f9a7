// Tables of code points ship as ASCII, which gzips to half of what the characters themselves do.
//
// Each is its step from the one before, with the sign in the lowest bit. A step is spelt in base 45, counted from "#",
// lowest digit first; 45 is added to each digit but the last. A space stands for the code point at that place in a base
// table, as does all that the text stops short of; the next step is from the last one that was spelt.

const ZERO = 35;
const BASE = 45;

export function unpackCodePoints(packed: string, base: Iterable<number> = []): number[] {
  const points = [...base];
  for (let i = 0, place = 0, point = 0; i < packed.length; place++) {
    if (packed[i] === " ") {
      i++;
      continue;
    }
    let step = 0;
    for (let weight = 1, digit = BASE; digit >= BASE; weight *= BASE) {
      digit = packed.charCodeAt(i++) - ZERO;
      step += (digit % BASE) * weight;
    }
    point += (step >> 1) ^ -(step & 1);
    points[place] = point;
  }
  return points;
}
