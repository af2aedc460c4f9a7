import { expect, it } from "vitest";
import { createRandom, SEED } from "../../support/random.js";
import { AWKWARD_PIECES, expectSameFragment, PLAIN_PIECES, randomFragment } from "../../support/rich-documents.js";
import { read, write } from "./helpers.js";

const pieces = [...PLAIN_PIECES, ...AWKWARD_PIECES, "\ufffc", "\ufff9", "\ufffb", "\u2028"];
const urls = ["https://example.com/a b?c=é#d", "#top", 'C:\\a "b"\\{c}', "\\\\server\\share"];

it.each([0, 65001, 1251, 932, 936, 949, 950, 10000, 437, 20866, 51932])(
  "random documents come back the same in code page %i",
  (codePage) => {
    const random = createRandom(SEED + codePage);
    for (let i = 0; i < (codePage === 0 ? 200 : 15); i++) {
      const fragment = randomFragment(random, { pieces, urls });
      const bytes = write(fragment, codePage);
      const result = read(bytes);
      expectSameFragment(result.fragment, fragment, { message: `seed ${SEED}, document ${i}` });
      expect([result.losses, result.codePage]).toEqual([[], codePage || 1252]);
      if (codePage !== 65001) expect(bytes.every((byte) => byte < 0x80)).toBe(true);
    }
  },
);
