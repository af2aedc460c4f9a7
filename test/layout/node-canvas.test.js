import { createCanvas } from "@napi-rs/canvas";
import { expect, test } from "vitest";
import { applyFont } from "../../src/layout/fonts.js";
import { measurerFor } from "../../src/layout/measurer.js";
import { CARET_SAMPLES } from "./caret-samples.js";
import { layoutOf, para } from "./support.js";

const newContext = () => createCanvas(700, 60).getContext("2d");

function sampleLayout(text, { name = "Arial", size = 16, kerning = true, rtl = false }) {
  return layoutOf([para({ rtl }, [text, { name, size: size * 15, kerning: kerning ? 0 : 32760 }])], 700, {
    context: newContext(),
  });
}

test.each([...CARET_SAMPLES, ["السلام على الله لأن", { rtl: true }]])(
  "%j with %j is as wide as it paints, and each caret is found from its point",
  (text, options) => {
    const layout = sampleLayout(text, options);
    const context = newContext();
    for (const piece of layout.lines()[0].pieces) {
      applyFont(context, piece.font);
      context.direction = piece.rtl ? "rtl" : "ltr";
      expect(piece.width).toBeCloseTo(context.measureText(piece.text).width, 1);
    }
    const stops = [...Array.from(new Intl.Segmenter().segment(text), ({ index }) => index), text.length];
    expect(stops.map((cp) => layout.hitTest(layout.caretAt(cp).x, 5).cp)).toEqual(stops);
  },
);

test.each([
  ["AVAVAVAVI", { size: 32 }],
  ["office fiI", { name: "DejaVu Serif", size: 32 }],
  ["e\u0301😀👨‍👩‍👧I", { size: 32 }],
])("the last letter of %j is painted at its caret", (text, options) => {
  const layout = sampleLayout(text, options);
  const rightOfInk = (shown, x) => {
    const context = newContext();
    applyFont(context, layout.lines()[0].pieces[0].font);
    context.fillText(shown, x, 40);
    const { data } = context.getImageData(0, 30, 700, 1);
    return data.findLastIndex((value, index) => index % 4 === 3 && value > 127) >> 2;
  };
  const alone = rightOfInk("I", layout.caretAt(text.length - 1).x);
  expect(alone).toBeGreaterThan(50);
  expect(Math.abs(rightOfInk(text, 0) - alone)).toBeLessThanOrEqual(1);
});

test("the caret before a spacing mark is at the end of its letter", () => {
  expect(sampleLayout("မာစာ", {}).caretAt(1).x).toBeCloseTo(sampleLayout("မ", {}).caretAt(1).x, 1);
});

test("letters joined across formats take the room of the joined word", () => {
  const widthOf = (...parts) => layoutOf([para({}, ...parts)], 700, { context: newContext() }).lines()[0].right;
  expect(widthOf("مست", ["شفي", { foreColor: 255 }], "ات")).toBeCloseTo(widthOf("مستشفيات"), 0);
});

test("a missing font gets a substitute of its kind, and an installed one none", () => {
  const cssOf = (name) => sampleLayout("a", { name }).lines()[0].pieces[0].font.css;
  expect(cssOf("No Such Mono")).toBe('400 16px "No Such Mono", monospace');
  expect(cssOf("Liberation Serif")).toBe('400 16px "Liberation Serif"');
});

test("canvases that measure alike are one device", () => {
  expect(measurerFor(newContext())).toBe(measurerFor(newContext()));
});
