// Lines, screens and points, as ranges and the selection see them in a live view.
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { expectCode } from "../support/marked.js";
import { constant, control, inset, newContext, numbered, rect } from "./support.js";

const { tomLine, tomScreen, tomWindow, tomStart, tomEnd, tomExtend, tomAllowOffClient } = tom;
/** Three lines at 100 px: "aaa bbb ", "cccccc " and "dddd"; then "e" and a long line again. */
const WRAPPED = "aaa bbb cccccc dddd\re\rffffffff";
const ends = ({ start, end }) => [start, end];

describe("units", () => {
  test("tomLine is a displayed line", () => {
    const { doc } = control(WRAPPED);
    const range = doc.range(0, 0);
    const starts = [0, 1, 2, 3].map(() => range.move(tomLine, 1) && range.start);
    expect(starts).toEqual([8, 15, 20, 22]);
    expect([range.getIndex(tomLine), range.move(tomLine, -9), range.start]).toEqual([5, -4, 0]);
    range.setIndex(tomLine, 2, 1);
    expect(range.text).toBe("cccccc ");
    range.setIndex(tomLine, -1, 0);
    expect(range.start).toBe(22);
    range.setRange(17, 17);
    range.expand(tomLine);
    expect(range.text).toBe("dddd\r");
  });

  test("lines follow edits and the view's width", () => {
    const { doc, services } = control(WRAPPED);
    const last = doc.range(25, 25);
    doc.replace(0, 0, "xxxxxxxxx ");
    expect(last.getIndex(tomLine)).toBe(6);
    services.onTxInPlaceActivate(rect(0, 0, 900, 60));
    expect(last.getIndex(tomLine)).toBe(3);
  });

  test("tomWindow is the visible text, and tomScreen a view's height", () => {
    const { doc } = control(numbered(10));
    doc.range(14, 14).scrollIntoView(tomStart);
    const range = doc.range(16, 16);
    range.expand(tomWindow);
    expect(ends(range)).toEqual([14, 35]);
    range.setRange(0, 0);
    expect([range.move(tomScreen, 2), range.start]).toEqual([2, 42]);
    expect([range.move(tomScreen, -1), range.start]).toEqual([-1, 21]);
  });

  test("ranges measure in the view activated last, and in paragraphs when none is left", () => {
    const narrow = control(WRAPPED);
    const wide = control(narrow.doc, { client: rect(0, 0, 160, 60) });
    const range = narrow.doc.range(16, 16);
    const indexes = [range.getIndex(tomLine)];
    narrow.services.onTxUIActivate();
    for (const { services } of [narrow, wide]) {
      indexes.push(range.getIndex(tomLine));
      services.onTxInPlaceDeactivate();
    }
    expect([...indexes, range.getIndex(tomLine)]).toEqual([2, 3, 2, 1]);
    expectCode("E_NOTIMPL", () => range.move(tomScreen, 1));
    expect([range.getPoint(), range.getRect(0)]).toEqual([null, null]);
  });
});

describe("points", () => {
  const placed = (host) =>
    control(WRAPPED, { client: rect(30, 40, 135, 107), txGetViewInset: () => inset(5, 7, 0, 0), ...host });

  test.each([
    ["tomStart TA_TOP TA_LEFT", 45, 47],
    ["tomStart TA_BASELINE TA_CENTER", 50, 63],
    ["tomStart TA_BOTTOM TA_RIGHT", 55, 67],
    ["tomEnd TA_TOP TA_LEFT", 55, 67],
  ])("getPoint(%s) aligns on the character after that end", (names, x, y) => {
    const type = names.split(" ").reduce((sum, name) => sum + constant(name), 0);
    expect(placed().doc.range(1, 10).getPoint(type)).toEqual({ x, y });
  });

  test("what is out of sight is null without tomAllowOffClient", () => {
    const { doc } = placed();
    const range = doc.range(20, 20);
    expect([range.getPoint(), range.getPoint(tomStart + tom.TA_TOP), range.getRect(0)]).toEqual([null, null, null]);
    expect(range.getPoint(tomStart + tomAllowOffClient)).toEqual({ x: 35, y: 107 });
    expect(doc.range(15, 15).getPoint(tomStart + tom.TA_BOTTOM)).toEqual({ x: 35, y: 107 });
  });

  test("getRect bounds all the range's lines, and has no width for an insertion point", () => {
    const { doc } = placed();
    expect(doc.range(1, 3).getRect(tom.TA_BOTTOM)).toEqual({ ...rect(45, 47, 65, 67), hit: 0 });
    expect(doc.range(5, 10).getRect(0)).toEqual({ ...rect(35, 47, 115, 87), hit: 0 });
    expect(doc.range(9, 9).getRect(0)).toEqual({ ...rect(45, 67, 45, 87), hit: 0 });
  });

  test("screen points go through the host, and client points do not", () => {
    const { doc } = placed({
      txClientToScreen: ({ x, y }) => ({ x: x + 1000, y: y + 500 }),
      txScreenToClient: ({ x, y }) => ({ x: x - 1000, y: y - 500 }),
    });
    const range = doc.range(1, 1);
    expect([range.getPoint(tomStart), range.getPoint(tomStart + tom.tomClientCoord)]).toEqual([
      { x: 1045, y: 547 },
      { x: 45, y: 47 },
    ]);
    expect(doc.rangeFromPoint(1056, 570).start).toBe(10);
    range.setPoint(56, 70, tomStart + tom.tomClientCoord, 0);
    expect(ends(range)).toEqual([10, 10]);
  });

  test.each([
    [14, 5, 1],
    [16, 5, 2],
    [-50, 25, 8],
    [999, 45, 19],
    [22, -99, 2],
    [999, 999, 30],
  ])("the position nearest (%d, %d) is %d", (x, y, cp) => {
    expect(ends(control(WRAPPED).doc.rangeFromPoint(x, y))).toEqual([cp, cp]);
  });

  test("setPoint with extend moves only the end named", () => {
    const range = control(WRAPPED).doc.range(5, 10);
    range.setPoint(10, 5, tomStart, 1);
    range.setPoint(20, 45, tomEnd, 1);
    expect(ends(range)).toEqual([1, 17]);
  });
});

describe("scrolling", () => {
  test("scrollIntoView puts a start on the top line or an end on the bottom one, within the content", () => {
    const { doc, scrolled, services } = control(numbered(10));
    const after = (cp, value) => {
      doc.range(cp, cp).scrollIntoView(value);
      return scrolled();
    };
    expect([after(28, tomStart), after(28, tomEnd), after(68, tomStart), after(7, tomEnd)]).toEqual([80, 40, 140, 0]);
    expect(after(28, tomStart + tom.tomNoVpScroll)).toBe(0);
    expect(services.txGetVScroll()).toEqual({ min: 0, max: 200, pos: 0, page: 60, enabled: true });
    expect(services.txGetHScroll()).toEqual({ min: 0, max: 60, pos: 0, page: 100, enabled: false });
  });

  test("unwrapped text scrolls sideways, unless that is barred", () => {
    const { doc, services } = control("x".repeat(50), { txGetPropertyBits: () => tom.TXTBIT_MULTILINE });
    const range = doc.range(30, 30);
    range.scrollIntoView(tomStart + tom.tomNoUpScroll);
    expect(range.getPoint()).toBe(null);
    range.scrollIntoView(tomStart);
    expect(services.txGetHScroll()).toMatchObject({ max: 500, pos: 300 - range.getPoint().x, enabled: true });
  });

  test("the selection scrolls its active end into view, unless frozen; other ranges do not", () => {
    const { doc, selection, scrolled } = control(numbered(10));
    doc.range(63, 63).text = "x";
    doc.freeze();
    selection.setRange(56, 56);
    doc.unfreeze();
    expect(scrolled()).toBe(0);
    selection.end = 57;
    expect(scrolled()).toBe(120);
    selection.start = 7;
    expect(scrolled()).toBe(20);
  });

  test("the text in view stays put when text above it changes, and comes back when the end goes", () => {
    const { doc, scrolled } = control(numbered(10));
    const range = doc.range(35, 35);
    range.scrollIntoView(tomStart);
    doc.replace(0, 0, "a\rb\r");
    expect([range.getPoint(tomStart).y, scrolled()]).toEqual([0, 140]);
    doc.replace(10, 73, "");
    expect(scrolled()).toBe(0);
  });

  test("a jump into a long story lands exactly, and lays out little", () => {
    const { doc, device } = control(numbered(200_000));
    const range = doc.range(1_500_000, 1_500_000);
    range.scrollIntoView(tomEnd);
    expect(range.getPoint(tom.TA_BOTTOM).y).toBe(60);
    expect(device.measured.length).toBeLessThan(5000);
  });

  test("the baseline and the scroll state are those of the live view, or else of the last one drawn", () => {
    const { services } = control(numbered(10), { client: null, txGetViewInset: () => inset(0, 7, 0, 0) });
    expect([services.txGetCachedSize(), services.txGetVScroll().max]).toEqual([{ width: 0, height: 0 }, 0]);
    expectCode("E_FAIL", () => services.txGetBaseLinePos());
    services.txDraw({ context: newContext(), bounds: rect(0, 30, 90, 87) });
    expect([services.txGetBaseLinePos(), services.txGetVScroll().page]).toEqual([23, 50]);
    expect(services.txGetCachedSize()).toEqual({ width: 90, height: 57 });
  });
});

describe("keys that need lines", () => {
  test("up and down keep their column over a short line, until another move", () => {
    const { selection, services } = control(WRAPPED);
    selection.setRange(5, 5);
    const stops = [1, 2, 3, 4, 5].map(() => [
      selection.moveDown(tomLine, 1),
      selection.start,
      services.txGetCurTargetX(),
    ]);
    expect(stops.map(String)).toEqual(["1,13,50", "1,19,50", "1,21,50", "1,27,50", "0,27,50"]);
    selection.moveLeft(tom.tomCharacter, 1);
    expect([services.txGetCurTargetX(), selection.moveUp(tomLine, 9), selection.start]).toEqual([40, 4, 4]);
  });

  test("extending past the first or last line goes to the story's edge, and a collapse counts as one", () => {
    const { selection, selected } = control(WRAPPED);
    selection.setRange(2, 2);
    expect([selection.moveUp(tomLine, 1, tomExtend), selected()]).toEqual([1, [0, 2]]);
    expect([selection.moveDown(tomLine, 2), selected()]).toEqual([2, [10, 10]]);
    expect([selection.moveDown(tomLine, 9, tomExtend), selected()]).toEqual([4, [10, 31]]);
  });

  test("End stops at a wrap and shows there; Home comes back", () => {
    const { selection } = control(WRAPPED);
    selection.setRange(2, 2);
    expect([selection.endKey(tomLine), selection.flags & tom.tomSelAtEOL]).toEqual([6, tom.tomSelAtEOL]);
    expect(selection.getPoint(tomStart)).toEqual({ x: 80, y: 0 });
    expect([selection.endKey(tomLine), selection.homeKey(tomLine)]).toEqual([0, -8]);
    selection.setRange(8, 8);
    expect(selection.getPoint(tomStart)).toEqual({ x: 0, y: 20 });
    selection.setRange(16, 16);
    expect([selection.endKey(tomLine, tomExtend), selection.text]).toEqual([3, "ddd"]);
  });

  test("Home is the right edge of a right-to-left line", () => {
    const { doc, selection } = control("אבג דה");
    doc.range(0, 0).para.setEffects(tom.tomParaEffectRTL, tom.tomParaEffectRTL);
    doc.range(0, 0).para.alignment = tom.tomAlignRight;
    selection.endKey(tomLine);
    expect(selection.getRect(0).left).toBe(40);
    selection.homeKey(tomLine);
    expect(selection.getRect(0).left).toBe(100);
  });

  test("paging scrolls by the view's height and moves as far, and then goes to the edge", () => {
    const { selection, scrolled } = control(numbered(10));
    selection.setRange(9, 9);
    const page = (count) => [selection.moveDown(tomScreen, count), selection.start, scrolled()];
    expect([page(1), page(-1), page(2), page(1), page(1)].map(String)).toEqual([
      "1,30,60",
      "-1,9,0",
      "2,51,120",
      "1,69,140",
      "0,69,140",
    ]);
  });

  test("tomWindow goes to the first or last character in sight, without scrolling", () => {
    const { doc, selection, scrolled } = control(numbered(10));
    selection.setRange(23, 23);
    doc.range(14, 14).scrollIntoView(tomStart);
    expect([selection.moveDown(tomWindow, 5), selection.start]).toEqual([1, 34]);
    expect([selection.moveUp(tomWindow, 1), selection.start, scrolled()]).toEqual([1, 14, 40]);
  });
});
