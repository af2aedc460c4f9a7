// Whatever numbers a file has, what is read is within the model's limits, which JSON and transactions enforce.
import { expect, it } from "vitest";
import { TextDocument } from "../../../src/core.js";
import { createRandom, SEED } from "../../support/random.js";
import { PNG } from "../../support/rich-documents.js";
import { read, rtf, save } from "./helpers.js";
import { SAMPLE } from "./sample.js";

const r = String.raw;
const HUGE = 2 ** 31 - 1;
const picture = (words) => r`{\pict\pngblip${words} ${Buffer.from(PNG).toString("hex")}}`;

function expectCopiesThroughJson(source, message) {
  const document = new TextDocument();
  document.load(Buffer.from(source, "latin1"));
  const json = JSON.stringify(document);
  expect(JSON.stringify(TextDocument.fromJSON(JSON.parse(json))), message).toBe(json);
}

it.each([
  ["a shape", r`{\shp{\*\shpinst\shpright${HUGE}\shpbottom${HUGE}}}`],
  ["an embedded object", r`{\object\objw${HUGE}\objh${HUGE}}`],
  ["a picture's crop", picture(r`\picwgoal1\pichgoal1\piccropl-${HUGE}\piccropr-${HUGE}`)],
  ["our own words for a picture", picture(r`{\*\tompict "width":${HUGE},"crop":[-1e99,0,0,0]}`)],
  ["our own words for text", r`{\*\tomchar "name":"${"n".repeat(2000)}"}a`],
  ["our own words for a paragraph", r`{\*\tompara "lineSpacing":${HUGE},"listLevelIndex":999}a\par`],
])("keeps %s within the limits", (_, body) => expectCopiesThroughJson(rtf(body)));

it("keeps a document of extreme numbers within the limits", () => {
  const random = createRandom();
  const sources = [SAMPLE.toString("latin1"), save(read(SAMPLE)).source];
  const numbers = /(\\(?!u\d|u-|uc|itap|rtf)[a-z]+|\\sv |":)-?\d+/gi;
  const extreme = (whole, word) => (random.chance(0.2) ? word + random.pick([-HUGE, HUGE, -1, 0, 70_000]) : whole);
  for (let i = 0; i < 60; i++) {
    expectCopiesThroughJson(random.pick(sources).replace(numbers, extreme), `seed ${SEED}, round ${i}`);
  }
});
