import { inflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { ContentStream } from "../../src/pdf/content-stream.js";
import { splitAlpha } from "../../src/pdf/images/samples.js";
import { createRandom } from "../support/random.js";

function written(write) {
  const stream = new ContentStream();
  write(stream);
  return stream.finish().toString("latin1");
}

it("writes numbers to a thousandth, with no exponent", () => {
  const numbers = [0, 7, 10, 109.5, 1000.001, -0.25, -1e-9, 0.0105, 9.9996, 1e30, Number.NaN];
  const source = written((stream) => numbers.map((number) => stream.number(number)));
  expect(source).toBe("0 7 10 109.5 1000.001 -0.25 0 0.011 10 2097152 0 ");
});

it("escapes the bytes of glyphs that a string cannot hold, and joins strings", () => {
  const glyphs = [0x28, 0x2900, 0x5c0d, 0x29, 0x41].map((id) => ({ id }));
  const source = written((stream) => {
    stream.glyphs(glyphs, 0, 4);
    stream.glyphs(glyphs, 4, 5);
  });
  expect(source).toBe("(\0\\(\\)\0\\\\\\r\0\\)\0A)");
});

it("moves text by steps whose rounding does not add up", () => {
  const source = written((stream) => {
    for (let step = 1; step <= 3000; step++) stream.moveTextTo(step / 3, step / 6);
  });
  const steps = [...source.matchAll(/(\S+) (\S+) Td/g)].map((match) => match.slice(1));
  const sumOf = (index) => steps.reduce((sum, step) => sum + Number(step[index]), 0);
  expect(sumOf(0)).toBeCloseTo(1000, 6);
  expect(sumOf(1)).toBeCloseTo(-500, 6);
  expect(source).toMatch(/^BT [^B]*ET\n$/);
});

it("parts the alpha from the colours, at any width", async () => {
  const random = createRandom();
  for (let round = 0; round < 200; round++) {
    const [width, height] = [1 + random.below(10), 1 + random.below(3)];
    const [components, isFiltered] = [random.pick([1, 3]), random.chance(0.5)];
    const [pixels, colors, alphas] = [[], [], []];
    for (let row = 0; row < height; row++) {
      const filter = isFiltered ? [random.below(5)] : [];
      for (const list of [pixels, colors, alphas]) list.push(...filter);
      for (let column = 0; column < width; column++) {
        const color = Array.from({ length: components }, () => random.below(256));
        const alpha = 1 + random.below(127) + random.pick([0, 127]);
        pixels.push(...color, alpha);
        colors.push(...color);
        alphas.push(alpha);
      }
    }
    const { color, alpha } = await splitAlpha({ bytes: Buffer.from(pixels), width, height, components, isFiltered });
    expect([...inflateSync(color.bytes)]).toEqual(colors);
    expect([...inflateSync(alpha.bytes)]).toEqual(alphas);
  }
});
