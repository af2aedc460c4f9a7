// Natural sizes, hit tests, cursors and pages.
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { expectCode } from "../support/marked.js";
import {
  BOUNDS,
  constant,
  control,
  draw,
  himetric,
  inset,
  newContext,
  numbered,
  pictureOf,
  rect,
  redSquare,
} from "./support.js";

describe("txGetNaturalSize", () => {
  const sizeOf = (content, options, host) =>
    Object.values(control(content, { client: null, ...host }).services.txGetNaturalSize(options));

  test("it is the widest line and the height of all, without the insets", () => {
    expect(sizeOf("aaa bb cccc")).toEqual([110, 20]);
    expect(sizeOf("aaa bb cccc", { width: 65 }, { txGetViewInset: () => inset(9, 9, 9, 9) })).toEqual([60, 40]);
    expect(sizeOf("abc", { width: 0 })).toEqual([10, 60]);
    expect(sizeOf("")).toEqual([0, 20]);
  });

  test("it is rounded up, and measured on the target device", () => {
    const { services, device } = control("abc");
    const targetDevice = { ...device, scale: 1.01 };
    expect(services.txGetNaturalSize({ context: newContext(), targetDevice })).toEqual({ width: 31, height: 20 });
  });

  test.each([
    ["TXTNS_FITTOCONTENT", 20],
    ["TXTNS_FITTOCONTENT2", 60],
    ["TXTNS_FITTOCONTENT3", 90],
    ["TXTNS_FITTOCONTENTWSP", 50],
  ])("%s counts its own margins", (mode, width) => {
    const doc = new tom.TextDocument("ab   ");
    doc.range(0, 0).para.setIndents(0, 30);
    expect(sizeOf(doc, { mode: constant(mode) })).toEqual([width, 20]);
  });

  test("centred text is as wide as itself", () => {
    const doc = new tom.TextDocument("ab");
    doc.range(0, 0).para.alignment = tom.tomAlignCenter;
    expect([sizeOf(doc), sizeOf(doc, { width: 500 })]).toEqual([
      [20, 20],
      [20, 20],
    ]);
  });

  test.each([
    [0, 20],
    [49, 40],
    [51, 60],
    [60, 60],
    [999, 100],
  ])("TXTNS_ROUNDTOLINE takes a height of %d to %d, and keeps the width", (height, rounded) => {
    expect(sizeOf(numbered(5), { mode: tom.TXTNS_ROUNDTOLINE, width: 333, height })).toEqual([333, rounded]);
  });

  test("TXTNS_EMU applies both ways", () => {
    const mode = tom.TXTNS_FITTOCONTENT | tom.TXTNS_EMU;
    expect(sizeOf("aaa bb cccc", { mode, width: 65 * 9525 })).toEqual([60 * 9525, 40 * 9525]);
  });

  test("plain text counts the line after a closing mark only under TXTNS_INCLUDELASTLINE", () => {
    const plain = { txGetPropertyBits: () => tom.TXTBIT_MULTILINE };
    const mode = tom.TXTNS_FITTOCONTENT | tom.TXTNS_INCLUDELASTLINE;
    expect([sizeOf("a\r", {}, plain)[1], sizeOf("a\r", { mode }, plain)[1], sizeOf("a\r")[1]]).toEqual([20, 40, 40]);
  });

  test("it follows edits, and version 2 adds the ascent", () => {
    const { doc, services } = control("a\rb");
    expect(services.txGetNaturalSize2()).toEqual({ width: 10, height: 40, ascent: 16 });
    doc.range(0, 1).font.size = 24;
    expect(services.txGetNaturalSize2()).toEqual({ width: 20, height: 60, ascent: 32 });
  });

  test.each([
    { mode: 5 },
    { mode: 1.5 },
    { mode: "1" },
    { width: -1 },
    { width: Number.NaN },
    { height: "9" },
    { aspect: 9 },
    null,
  ])("%o is E_INVALIDARG", (options) => expectCode("E_INVALIDARG", () => sizeOf("a", options)));
});

describe("txQueryHitPoint", () => {
  const client = rect(10, 10, 210, 110);

  test.each([
    [9, 20, "NOHIT"],
    [210, 20, "NOHIT"],
    [20, 110, "NOHIT"],
    [10, 10, "HIT"],
    [105, 20, "HIT"],
    [114, 20, "CLOSE"],
    [116, 20, "TRANSPARENT"],
    [90, 33, "CLOSE"],
    [90, 36, "TRANSPARENT"],
    [12, 62, "TRANSPARENT"],
  ])("(%d, %d) on a see-through background is %s", (x, y, result) => {
    const { services } = control("a long one\rb\r", { client, txGetBackStyle: () => tom.TXTBACK_TRANSPARENT });
    expect(services.txQueryHitPoint({ x, y })).toBe(constant(`TXTHITRESULT_${result}`));
  });

  test("an opaque background is a hit, and an inactive control takes its bounds from the call", () => {
    const { services } = control("a", { client: null });
    expect(services.txQueryHitPoint({ x: 200, y: 100, bounds: client })).toBe(tom.TXTHITRESULT_HIT);
    expectCode("E_INVALIDARG", () => services.txQueryHitPoint({ x: 1, y: 1 }));
    expectCode("E_INVALIDARG", () => services.txQueryHitPoint({ x: 1, bounds: client }));
  });
});

describe("onTxSetCursor", () => {
  const setUp = () => {
    const made = control("link and selected", {
      client: rect(0, 0, 300, 60),
      txGetSelectionBarWidth: () => himetric(10),
    });
    made.selection.setRange(9, 17);
    made.doc.range(0, 4).setURL('"https://example.com/"');
    return made;
  };

  test.each([
    [5, "default"],
    [15, "pointer"],
    [49, "pointer"],
    [51, "text"],
    [120, "default"],
    [250, "text"],
    [300, "default"],
  ])("at x = %d it is %s, and the host is told", (x, cursor) => {
    const { services, heard } = setUp();
    expect(services.onTxSetCursor({ x, y: 10 })).toBe(cursor);
    expect(heard("txSetCursor")).toEqual([[cursor, cursor === "text"]]);
  });

  test("a selection that cannot be dragged is text, and other bounds are measured anew", () => {
    const { services } = setUp();
    services.onTxPropertyBitsChange(tom.TXTBIT_DISABLEDRAG, tom.TXTBIT_DISABLEDRAG);
    expect(services.onTxSetCursor({ x: 120, y: 10 })).toBe("text");
    expect(services.onTxSetCursor({ x: 520, y: 10, bounds: rect(500, 0, 600, 60) })).toBe("pointer");
  });
});

describe("paginate", () => {
  const startsOf = (content, height = 60) =>
    control(content, { client: null })
      .services.paginate({ width: 100, height })
      .map(({ start }) => start);

  test("pages tile the story, and progress reaches 1", () => {
    const fractions = [];
    const pages = control(numbered(7)).services.paginate({
      width: 100,
      height: 65,
      onProgress: (f) => fractions.push(f),
    });
    expect(pages.flatMap(({ start, end }) => [start, end])).toEqual([0, 21, 21, 42, 42, 49]);
    expect(fractions).toEqual([21 / 49, 42 / 49, 1]);
    expect([startsOf(""), startsOf("a\rb", 5)]).toEqual([[0], [0, 2]]);
  });

  test("page breaks and keep rules decide where they end", () => {
    const withPara = (text, cp, format) => {
      const doc = new tom.TextDocument(text);
      Object.assign(doc.range(cp, cp).para, format);
      return startsOf(doc);
    };
    expect(startsOf("a\fb")).toEqual([0, 2]);
    expect(withPara("a\rb", 2, { pageBreakBefore: true })).toEqual([0, 2]);
    expect(withPara("a\rb\rc\rd", 4, { keepWithNext: true })).toEqual([0, 4]);
    expect(withPara("a\rb\vc\vd", 2, { keepTogether: true })).toEqual([0, 2]);
    expect(withPara("a\rb\rc\vd\ve", 4, { widowControl: true })).toEqual([0, 4]);
  });

  test("a page shows its own lines alone, as printed, at its origin", () => {
    const doc = new tom.TextDocument("gjpq\rgjpq\rÅÉ two\rgjpq\rÅÉ");
    doc.selection.setRange(0, 99);
    const context = newContext();
    const pages = new tom.TextServices(doc).paginate({ context, width: 100, height: 45 });
    pages[1].draw(context, { x: 30, y: 25 });
    const alone = draw("ÅÉ two\rgjpq", {
      host: { txGetViewInset: () => inset(30, 25, 0, 0) },
      bounds: BOUNDS,
      aspect: tom.DVASPECT_DOCPRINT,
    });
    expect(pictureOf(context).digest).toBe(alone.digest);
  });

  test("a page tells how large its content is, though that may not fit", () => {
    const doc = new tom.TextDocument("ab    \rc");
    doc.range(8, 8).insertImage(2 * 2540, 2540, 0, tom.TA_BASELINE, "", redSquare());
    const pages = control(doc).services.paginate({ width: 100, height: 50 });
    expect(pages.map((page) => page.getContentSize().width)).toEqual([20, 10, 192]);
    expect(pages[2].getContentSize().height).toBeGreaterThanOrEqual(96);
  });

  test("bad sizes are refused, and so is a page of a document that has changed", () => {
    const { doc, services } = control("a");
    for (const options of [{ width: 0, height: 9 }, { width: 9 }, { width: 9, height: 9, onProgress: 1 }, undefined]) {
      expectCode("E_INVALIDARG", () => services.paginate(options));
    }
    const [page] = services.paginate({ width: 9, height: 9 });
    expectCode("E_INVALIDARG", () => page.draw(null));
    doc.replace(0, 0, "b");
    expectCode("E_FAIL", () => page.draw(newContext()));
    expectCode("E_FAIL", () => services.paginate({ width: 9, height: 9, onProgress: () => doc.replace(0, 2, "") }));
  });
});
