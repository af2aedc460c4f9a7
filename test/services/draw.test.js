import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { fakeContext } from "../layout/support.js";
import { expectCode, textOf } from "../support/marked.js";
import { BOUNDS, control, draw, himetric, inset, newContext, numbered, pictureOf, rect } from "./support.js";

const { TextDocument, TextServices } = tom;
const PROSE = "The quick brown fox jumps over the lazy dog. ".repeat(6);
const SELECTED = "0078d7";
const selecting = (text, start, end) => {
  const doc = new TextDocument(text);
  doc.selection.setRange(start, end);
  return doc;
};

describe("rectangles", () => {
  test("bounds are filled, hold the text, and nothing is painted outside them", () => {
    const picture = draw(PROSE, { bounds: rect(20, 10, 120, 50) });
    expect(picture.box("ffffff")).toEqual(rect(20, 10, 120, 50));
    expect(picture.colours(rect(0, 50, 200, 100))).toEqual(new Set([""]));
    expect(picture.colours(rect(120, 0, 200, 100))).toEqual(new Set([""]));
    const home = draw(PROSE, { bounds: rect(0, 0, 100, 40) }).box();
    expect(picture.box()).toEqual(rect(home.left + 20, home.top + 10, home.right + 20, home.bottom + 10));
  });

  test.each([
    [{ update: rect(31, 7, 90, 45) }, rect(31, 7, 90, 45)],
    [{ clip: rect(31, 7, 90, 45) }, rect(31, 7, 90, 45)],
    [{ clip: rect(0, 0, 90, 45), update: rect(31, 7, 999, 999) }, rect(31, 7, 90, 45)],
  ])("%j gives the full draw's pixels there, and touches no others", (options, { left, top, right, bottom }) => {
    const expected = newContext();
    new TextServices(new TextDocument(PROSE)).txDraw({ context: expected, bounds: BOUNDS });
    const kept = expected.getImageData(left, top, right - left, bottom - top);
    expected.clearRect(0, 0, 200, 100);
    expected.putImageData(kept, left, top);
    expect(draw(PROSE, options).digest).toBe(pictureOf(expected).digest);
  });

  test.each([{ bounds: rect(9, 0, 9, 50) }, { update: rect(5, 5, 50, 5) }, { clip: rect(300, 0, 400, 50) }])(
    "the empty area of %j draws nothing",
    (options) => expect(draw(PROSE, options).colours()).toEqual(new Set([""])),
  );

  test("insets and the selection bar move the text, and a negative inset is still clipped", () => {
    const { left, top } = draw("H").box();
    const host = { txGetViewInset: () => inset(12, 7, 0, 0), txGetSelectionBarWidth: () => himetric(8) };
    expect(draw("H", { host }).box()).toMatchObject({ left: left + 20, top: top + 7 });
    const outward = { txGetViewInset: () => inset(-6, -8, 0, 0) };
    expect(draw("HH", { host: outward, bounds: rect(50, 50, 99, 99) }).box()).toMatchObject({ left: 50, top: 50 });
  });

  test("insets that leave no width still draw, a character to a line", () => {
    const picture = draw("HHH", { host: { txGetViewInset: () => inset(0, 0, 500, 0) } });
    expect(picture.box().right).toBeLessThan(13);
    expect(picture.box().bottom).toBeGreaterThan(45);
  });

  test("while active, bounds default to the host's rectangle as it is now", () => {
    let client = rect(0, 0, 50, 50);
    const services = new TextServices(new TextDocument(), { txGetClientRect: () => client });
    services.onTxInPlaceActivate();
    client = rect(10, 10, 80, 40);
    expect(draw(services, { bounds: undefined }).box("ffffff")).toEqual(client);
  });
});

describe("aspects and colours", () => {
  test("print has no selection, no display-only layer and no white background", () => {
    const doc = selecting(PROSE, 0, 9);
    const { font } = doc.range(10, 15);
    font.reset(tom.tomApplyTmp);
    font.backColor = 0x00ffff;
    const screen = [...draw(doc).colours()];
    expect(screen).toEqual(expect.arrayContaining([SELECTED, "ffff00", "ffffff"]));
    expect(draw(doc, { aspect: tom.DVASPECT_DOCPRINT }).colours()).toEqual(new Set(["", "000000"]));
  });

  test("a transparent background is left to the host", () => {
    expect(draw("H", { host: { txGetBackStyle: () => tom.TXTBACK_TRANSPARENT } }).colours()).toEqual(
      new Set(["", "000000"]),
    );
  });

  test("the host's system colours are used, in print too", () => {
    const colours = { [tom.COLOR_WINDOW]: 0x302010, [tom.COLOR_WINDOWTEXT]: 0x00ffff, [tom.COLOR_HIGHLIGHT]: 0xff };
    const host = { txGetSysColor: (index) => colours[index] };
    const doc = selecting("██ ██", 0, 2);
    expect([...draw(doc, { host }).colours()]).toEqual(expect.arrayContaining(["102030", "ffff00", "ffffff"]));
    expect(draw(selecting("a  b", 1, 3), { host }).box("ff0000")).not.toBe(null);
    expect(draw(doc, { host, aspect: tom.DVASPECT_DOCPRINT }).at(199, 99)).toBe("102030");
  });

  test("the selection shows only under tomSelActive", () => {
    const doc = selecting(PROSE, 0, 9);
    doc.selection.flags &= ~tom.tomSelActive;
    expect(draw(doc).box(SELECTED)).toBe(null);
  });
});

describe("zoom and density", () => {
  const zoomed = (zoom, height = 100) => ({ txGetExtent: () => ({ cx: 1, cy: himetric(height / zoom) }) });

  test("zoom 2 is the picture of half the rectangle at twice the size, insets included", () => {
    const insets = { txGetViewInset: () => inset(5, 3, 5, 0) };
    const context = newContext(2, rect(0, 0, 100, 50));
    new TextServices(new TextDocument(PROSE), insets).txDraw({ context, bounds: rect(0, 0, 100, 50) });
    expect(draw(PROSE, { host: { ...insets, ...zoomed(2) } }).digest).toBe(pictureOf(context).digest);
  });

  test.each([null, { cx: 5, cy: 0 }, { cx: 5, cy: -9 }])("an extent of %j is zoom 1", (extent) => {
    expect(draw(PROSE, { host: { txGetExtent: () => extent } }).digest).toBe(draw(PROSE).digest);
  });

  test("an absurd zoom draws no more than shows", () => {
    const doc = new TextDocument("wave");
    doc.range(0, 4).font.underline = tom.tomWave;
    expect(draw(doc, { host: zoomed(1e12) }).colours()).toEqual(new Set(["ffffff"]));
  });

  test("zoom scales points and scroll sizes, but not the natural size", () => {
    const { doc, services } = control(numbered(9), { client: rect(0, 0, 200, 120), ...zoomed(2, 120) });
    expect(doc.range(9, 9).getPoint()).toEqual({ x: 40, y: 72 });
    expect(services.txGetVScroll()).toMatchObject({ max: 360, page: 120 });
    expect(services.txGetNaturalSize()).toEqual({ width: 60, height: 180 });
  });

  test.each([1, 1.25, 1.5, 2, 3])("at a density of %d, boxes and rules have no blurred edge", (scale) => {
    const doc = selecting("\u00a0\u00a0\u00a0\t\u00a0\u00a0\u00a0\r", 0, 1);
    Object.assign(doc.range(1, 7).font, { backColor: 0x00ff00, underline: tom.tomDouble, strikeThrough: true });
    doc.range(8, 8).insertTable(2, 1, true);
    const colours = draw(doc, { scale, bounds: rect(0.3, 0.6, 180.2, 90.1) }).colours();
    expect(colours).toEqual(new Set(["", "ffffff", SELECTED, "00ff00", "000000"]));
  });
});

describe("devices and views", () => {
  test("targetDevice decides the line breaks and is never painted on", () => {
    const targetDevice = Object.assign(fakeContext(), { scale: 3 });
    const services = new TextServices(new TextDocument("aaaa bbbb cccc"));
    const oneLine = draw(services);
    expect(draw(services, { targetDevice }).box().bottom).toBeGreaterThan(oneLine.box().bottom + 30);
    expect(targetDevice.saved).toEqual([]);
    expect(draw(services).digest).toBe(oneLine.digest);
  });

  test("cached lines are checked against each call's rectangle", () => {
    const services = new TextServices(new TextDocument(PROSE));
    for (const right of [200, 90, 141.5, 200, 90]) {
      const bounds = rect(0, 0, right, 100);
      expect(draw(services, { bounds }).digest).toBe(draw(PROSE, { bounds }).digest);
    }
  });

  test("previews, prints and measurements leave the live view as it was, and its host unaware", () => {
    const { doc, services, device, heard } = control(PROSE.repeat(4), { focus: true });
    doc.selection.setRange(300, 300);
    const state = () => [services.txGetVScroll(), doc.selection.getPoint(), doc.selection.getIndex(tom.tomLine)];
    const before = state();
    heard();
    device.measured.length = 0;
    draw(services, { viewId: tom.TXTVIEW_INACTIVE });
    draw(services, { bounds: rect(0, 0, 30, 9000), aspect: tom.DVASPECT_DOCPRINT, targetDevice: fakeContext() });
    services.txGetNaturalSize({ context: newContext(), width: 33 });
    services.paginate({ context: newContext(), width: 77, height: 50 });
    expect([heard(), state()]).toEqual([[], before]);
    expect(device.measured.join()).not.toMatch(/quick|lazy/);
  });

  test("a preview starts at the live view's scroll position", () => {
    const services = new TextServices(new TextDocument(numbered(30)));
    services.onTxInPlaceActivate(rect(0, 0, 90, 100));
    services.document.range(21, 21).scrollIntoView(tom.tomStart);
    expect(draw(services, { viewId: tom.TXTVIEW_INACTIVE }).digest).toBe(draw(numbered(30).slice(21)).digest);
  });

  test("the first screen of a long story measures only that screen", () => {
    const targetDevice = fakeContext();
    draw(numbered(200_000), { targetDevice });
    expect(targetDevice.measured.length).toBeLessThan(2000);
  });
});

describe("the context", () => {
  const STATE = {
    font: "italic 30px serif",
    textAlign: "center",
    textBaseline: "top",
    direction: "rtl",
    letterSpacing: "3px",
    wordSpacing: "9px",
    globalAlpha: 0.2,
    globalCompositeOperation: "xor",
    shadowBlur: 4,
    lineWidth: 7,
  };

  test("its state does not change the picture, and is given back", () => {
    const context = Object.assign(newContext(), STATE, { shadowColor: "red", filter: "blur(2px)" });
    const stateOf = () => [...Object.keys(STATE).map((name) => context[name]), context.getTransform().e];
    const before = stateOf();
    new TextServices(new TextDocument(PROSE)).txDraw({ context, bounds: BOUNDS });
    expect(pictureOf(context).digest).toBe(draw(PROSE).digest);
    expect(stateOf()).toEqual(before);
  });

  test("a stand-in that only records is drawn on, never cleared or reset, and not used again", () => {
    const calls = [];
    const context = new Proxy(fakeContext(), {
      get: (fake, name) => fake[name] ?? ((...values) => void calls.push([name, ...values])),
    });
    const services = new TextServices(new TextDocument("one two"));
    services.onTxInPlaceActivate(rect(0, 0, 50, 50));
    services.txDraw({ context });
    expect(calls.filter(([name]) => name === "fillText").map((call) => call.slice(1))).toEqual([
      ["one", 0, 16],
      ["two", 0, 36],
    ]);
    expect(calls.filter(([name]) => /^(clearRect|(re)?setTransform|reset)$/.test(name))).toEqual([]);
    context.measured.length = 0;
    services.document.replace(0, 0, "three ");
    expect(context.measured).toEqual([]);
  });

  test("it is restored when painting throws", () => {
    const context = newContext();
    context.fillText = () => {
      throw new Error("lost");
    };
    const services = new TextServices(selecting(PROSE, 1, 2));
    expect(() => services.txDraw({ context, bounds: rect(9, 9, 50, 50) })).toThrow("lost");
    context.fillStyle = "red";
    context.fillRect(0, 0, 200, 100);
    expect(pictureOf(context).colours()).toEqual(new Set(["ff0000"]));
  });

  test.each([
    "txGetExtent",
    "txGetViewInset",
    "txGetSelectionBarWidth",
    "txGetBackStyle",
    "txGetSysColor",
    "txGetCharFormat",
    "txGetParaFormat",
    "txGetPropertyBits",
  ])("a %s that throws leaves it restored, the document whole and the next draw right", (name) => {
    const host = {
      [name]() {
        delete host[name];
        throw new Error("host");
      },
    };
    const services = new TextServices(new TextDocument(PROSE), host);
    const context = Object.assign(newContext(), { font: "30px serif" });
    expect(() => services.txDraw({ context, bounds: rect(9, 9, 50, 50) })).toThrow("host");
    expect([context.font, textOf(services.document)]).toEqual(["30px serif", PROSE]);
    services.txDraw({ context, bounds: BOUNDS });
    expect(pictureOf(context).digest).toBe(draw(PROSE).digest);
  });
});

describe("bad input", () => {
  test.each([
    { context: undefined },
    { context: {} },
    { bounds: undefined },
    { bounds: rect(10, 0, 5, 5) },
    { bounds: rect(0, 10, 5, 5) },
    { bounds: rect(0, 0, Number.NaN, 5) },
    { bounds: rect(0, 0, Infinity, 5) },
    { bounds: { left: 0, top: 0, width: 5, height: 5 } },
    { bounds: "all" },
    { update: rect(10, 0, 5, 5) },
    { clip: rect(0, 10, 5, 5) },
    { aspect: 2 },
    { viewId: 1 },
    { targetDevice: "printer" },
  ])("txDraw with %o is E_INVALIDARG", (options) => expectCode("E_INVALIDARG", () => draw("a", options)));

  test("so are missing options, a wrong document and a wrong host", () => {
    expectCode("E_INVALIDARG", () => new TextServices(new TextDocument()).txDraw());
    expectCode("E_INVALIDARG", () => new TextServices("text"));
    expectCode("E_INVALIDARG", () => new TextServices(new TextDocument(), 5));
  });

  test("bounds are needed again after deactivation", () => {
    const { services } = control("a");
    services.onTxInPlaceDeactivate();
    expectCode("E_INVALIDARG", () => draw(services, { bounds: undefined }));
  });

  test.each(["\0a", "a\ud800", "\udc00a", "\ufffca", "\ufff9a\x07\ufffb", "\u202ea\u2066", "a\ufeff\uffff"])(
    "%j draws",
    (text) => expect(draw(text).box()).not.toBe(null),
  );
});
