import { describe, expect, test } from "vitest";
import { changedBand } from "../../src/layout/damage.js";
import { replaceText } from "../../src/story/editing.js";
import { layoutOf, PX, para } from "./support.js";

const xs = (layout, count) => Array.from({ length: count }, (_, cp) => layout.caretAt(cp).x);
const spans = (rects) => rects.map(({ left, right }) => [left, right]);

describe("lines by position and index", () => {
  const layout = layoutOf("aaa bbb\rc", 50);

  test("a position at a wrap belongs to either line, and one after a mark to the next", () => {
    expect([layout.lineIndexAt(4), layout.lineIndexAt(4, true), layout.lineIndexAt(8, true)]).toEqual([1, 0, 2]);
    expect([layout.caretAt(4).x, layout.caretAt(4, true).x]).toEqual([0, 40]);
  });

  test("the story's end is on its last line, and there is no line past it", () => {
    expect([layout.lineIndexAt(10), layout.lineByIndex(3), layout.lineByIndex(-1)]).toEqual([2, null, null]);
    expect(layout.lineAt(10)).toMatchObject({ start: 8, end: 10, caretEnd: 9, wraps: false });
  });

  test("moving up and down skips hidden paragraphs and stops at the edges", () => {
    const three = layoutOf(["a", para({}, ["b", { hidden: true }]), "c"], 50);
    const [first, , last] = three.lines();
    expect([three.lineBeside(first, 1, 0).start, three.lineBeside(last, -1, 0).start]).toEqual([4, 0]);
    expect([three.lineBeside(first, -1, 0), three.lineBeside(last, 1, 0)]).toEqual([null, null]);
  });
});

describe("carets", () => {
  test("kerning moves the second letter of a pair, and its caret with it", () => {
    expect(xs(layoutOf("AVA", 99), 4)).toEqual([0, 8, 18, 28]);
  });

  test("a position inside a cluster has the cluster's caret and box", () => {
    expect(layoutOf("a😀b", 99).caretAt(2)).toMatchObject({ x: 10, nearX: 10, farX: 30 });
  });

  test("each position of mixed directions has an x of its own", () => {
    const layout = layoutOf("a אבג b", 99);
    expect(xs(layout, 8)).toEqual([0, 10, 20, 40, 30, 50, 60, 70]);
    expect(layout.caretAt(2)).toMatchObject({ nearX: 50, farX: 40, rtl: false });
    expect(xs(layoutOf("אבג", 99), 4)).toEqual([30, 20, 10, 0]);
  });

  test("an empty line has its caret where its alignment says", () => {
    expect([0, 1, 2].map((alignment) => layoutOf([para({ alignment }, "")], 80).caretAt(0).x)).toEqual([0, 40, 80]);
  });
});

describe("points", () => {
  const layout = layoutOf("aaa bbb", 50);

  test.each([
    [14, 5, { cp: 1, over: 1, distance: 0, atLineEnd: false }],
    [16, 5, { cp: 2, over: 1 }],
    [99, 5, { cp: 4, over: -1, piece: null, distance: 59, atLineEnd: true }],
    [-3, -4, { cp: 0, distance: 5 }],
    [99, 1e9, { cp: 7, atLineEnd: false }],
  ])("(%d, %d)", (x, y, hit) => {
    expect(layout.hitTest(x, y)).toMatchObject(hit);
  });
});

describe("range rectangles", () => {
  test("split where the direction changes, and join where it does not matter", () => {
    const layout = layoutOf("a אבג b", 99);
    const [line] = layout.lines();
    expect(spans(layout.rangeRects(line, 1, 3))).toEqual([
      [10, 20],
      [40, 50],
    ]);
    expect(spans(layout.rangeRects(line, 0, 7))).toEqual([[0, 70]]);
  });

  test("give a mark a width only if asked", () => {
    const layout = layoutOf("a\rb", 99);
    const [line] = layout.lines();
    expect([false, true].map((marks) => spans(layout.rangeRects(line, 1, 3, marks)))).toEqual([[], [[10, 16]]]);
  });
});

describe("scrolling", () => {
  const text = "aaa bbb ccc\r".repeat(20000);

  test("an anchor keeps its line while the heights above it become exact", () => {
    const layout = layoutOf(text, 50);
    const anchor = layout.anchorAt(layout.height / 2);
    const view = () => {
      const { top, lines } = layout.frame(anchor, 100);
      return lines.map((line) => [line.start, line.top - top]);
    };
    const [before, y] = [view(), layout.yOf(anchor)];
    expect(layout.size().height).toBe(60001 * 20);
    expect(view()).toEqual(before);
    expect(layout.yOf(anchor)).not.toBe(y);
    expect(layout.anchorAt(20 * 30001 + 7)).toEqual({ cp: 120004, offset: 7 });
  });

  test.each([-3000, 3000])("a step of %i into estimated text moves by just that much", (step) => {
    const layout = layoutOf(text.replaceAll("ccc", "c".repeat(12)), 500);
    const from = { cp: 210000, offset: 0 };
    const to = layout.anchorAt(layout.yOf(from) + step + 5);
    expect(to).toEqual({ cp: 210000 + (step / 20) * 21, offset: 5 });
  });

  test("in a short story, every y is exact from the first question", () => {
    expect(layoutOf(text.slice(0, 30000), 50).anchorAt(20 * 7001 + 3)).toEqual({ cp: 28004, offset: 3 });
  });

  test("the story's top shows the space before its first paragraph", () => {
    const layout = layoutOf([para({ spaceBefore: 9 * PX }, "a")], 50);
    expect(layout.anchorAt(0)).toEqual({ cp: 0, offset: 0 });
    expect(layout.frame({ cp: 0, offset: 0 }, 50)).toMatchObject({ top: 0, lines: [{ top: 9 }] });
  });
});

test("the changed band is one line for a keystroke, and all below for a new line", () => {
  const layout = layoutOf("a\r".repeat(20), 50);
  const bandOf = (cp, text) => {
    const before = layout.frame({ cp: 0, offset: 0 }, 200);
    replaceText(layout.story, cp, cp, text, layout.story.defaultChar);
    return changedBand(before, layout.frame({ cp: 0, offset: 0 }, 200));
  };
  expect(bandOf(6, "x")).toEqual({ top: 56, bottom: 84 });
  expect(bandOf(36, "x")).toBeNull();
  expect(bandOf(7, "\rb\rb\rb\rb\rb\rb\rb\rb")).toEqual({ top: 56, bottom: 200 });
});
