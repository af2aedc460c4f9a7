// States, property bits, and what the host is told.
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { expectCode, textOf } from "../support/marked.js";
import { BOUNDS, constant, control, draw, formatted, himetric, inset, numbered, rect } from "./support.js";

const { TextDocument, TextServices } = tom;
const TALL = rect(10, 10, 110, 210);
const namesOf = (calls) => calls.map(([name]) => name);
const fail = () => {
  throw new Error("host");
};

describe("states", () => {
  test("activation needs a rectangle, comes before UI activation, and may be repeated", () => {
    const { services, host, heard } = control("a", { client: null });
    expectCode("E_FAIL", () => services.onTxInPlaceActivate());
    expectCode("E_INVALIDARG", () => services.onTxInPlaceActivate(rect(5, 0, 0, 5)));
    expectCode("E_FAIL", () => services.onTxUIActivate());
    host.txGetClientRect = () => TALL;
    for (const step of ["InPlaceActivate", "UIActivate", "UIDeactivate", "UIActivate", "InPlaceDeactivate"]) {
      services[`onTx${step}`]();
      services[`onTx${step}`]();
    }
    expect(namesOf(heard()).filter((name) => /ctivate/.test(name))).toEqual(["txActivate", "txDeactivate"]);
    expect(services.txGetCachedSize()).toEqual({ width: 100, height: 200 });
    expectCode("E_FAIL", () => services.onTxUIActivate());
  });

  test("every context that the host lends is given back", () => {
    const { doc, host, device } = control("a");
    const lent = [];
    Object.assign(host, { txGetDC: () => lent.push(1) && device, txReleaseDC: () => lent.push(-1) });
    doc.selection.typeText("new words");
    expect([lent.length > 0, lent.reduce((sum, step) => sum + step), device.saved]).toEqual([true, 0, []]);
  });

  test("once it or its document is disposed, calls are CO_E_RELEASED and the host hears no more", () => {
    const [first, second] = [control("a"), control("a")];
    first.services.dispose();
    first.heard();
    first.doc.replace(0, 0, "b");
    second.doc.dispose();
    expect([first.heard(), first.doc.range(0, 0).getPoint()]).toEqual([[], null]);
    for (const { services, send } of [first, second]) {
      for (const call of [() => draw(services), () => services.txGetText(), () => send("focus")])
        expectCode("CO_E_RELEASED", call);
      services.dispose();
    }
  });

  test("a document keeps only its active controls alive", async () => {
    const doc = new TextDocument("a");
    const [inactive, active] = [null, BOUNDS].map((client) => {
      const host = {};
      const services = new TextServices(doc, host);
      if (client) services.onTxInPlaceActivate(client);
      draw(services);
      return new WeakRef(host);
    });
    await new Promise(setImmediate);
    globalThis.gc();
    doc.replace(0, 0, "b");
    expect([inactive.deref(), active.deref()]).toEqual([undefined, {}]);
  });
});

describe("txGetText and txSetText", () => {
  test("setting replaces text, formats, history, selection and scroll, whatever the user may do", () => {
    const bits = tom.TXTBIT_RICHTEXT | tom.TXTBIT_MULTILINE | tom.TXTBIT_READONLY;
    const { doc, services, selected, scrolled, heard } = control(formatted(numbered(9), { bold: true }), {
      txGetPropertyBits: () => bits,
      txGetMaxLength: () => 2,
    });
    doc.selection.setRange(50, 55);
    heard();
    services.txSetText(numbered(20));
    expect(heard("txNotify").map(([code]) => code)).toEqual(expect.arrayContaining([tom.EN_CHANGE, tom.EN_SELCHANGE]));
    expect([services.txGetText(), selected(), scrolled()]).toEqual([`${numbered(20)}\r`, [0, 0], 0]);
    expect([doc.range(0, 9).font.bold, doc.undo(1)]).toEqual([false, 0]);
    services.txSetText("");
    expect(services.txGetText()).toBe("\r");
  });

  test("a read-only document and a wrong type are refused, and a single line is cut", () => {
    const { doc, services } = control("a", { txGetPropertyBits: () => 0 });
    services.txSetText("one\ntwo");
    expectCode("E_INVALIDARG", () => services.txSetText(5));
    doc.readOnly = true;
    expectCode("E_ACCESSDENIED", () => services.txSetText("b"));
    expect(services.txGetText()).toBe("one\r");
  });
});

describe("property bits", () => {
  /** The picture once bits have changed, which must invalidate the view and leave the document alone. */
  function after(content, mask, bits, changes = {}) {
    const doc = typeof content === "string" ? new TextDocument(content) : content;
    let invalidations = 0;
    const host = { txInvalidateRect: () => invalidations++ };
    const services = new TextServices(doc, host);
    services.onTxInPlaceActivate(BOUNDS);
    const before = doc.toBytes(tom.tomRTF);
    invalidations = 0;
    Object.assign(host, changes);
    services.onTxPropertyBitsChange(mask, bits);
    expect([invalidations, doc.toBytes(tom.tomRTF)]).toEqual([1, before]);
    return draw(services, { bounds: undefined }).digest;
  }
  const LONG = "word ".repeat(20);

  test("only the bits in the mask change", () => {
    const unwrapped = draw(`${LONG}\rb`, { bounds: rect(0, 0, 2000, 100) }).digest;
    expect(after(`${LONG}\rb`, tom.TXTBIT_WORDWRAP, ~tom.TXTBIT_WORDWRAP)).toBe(unwrapped);
  });

  test("without MULTILINE the story is one line, and without RICHTEXT one format", () => {
    expect(after("a\rb", tom.TXTBIT_MULTILINE, 0)).toBe(draw("a b").digest);
    const doc = new TextDocument("one two");
    doc.range(4, 7).font.size = 30;
    expect(after(doc, tom.TXTBIT_RICHTEXT, 0)).toBe(draw("one two").digest);
  });

  test("a password is masked, until shown, and is never copied", () => {
    const { TXTBIT_USEPASSWORD: use, TXTBIT_SHOWPASSWORD: show } = tom;
    expect(after("a c", use, use)).toBe(draw("•••").digest);
    expect(after("a c", use, use, { txGetPasswordChar: () => 42 })).toBe(draw("***").digest);
    const { doc, services } = control("a c", { txGetPropertyBits: () => use | show });
    expect(draw(services).digest).toBe(draw("a c").digest);
    expectCode("E_ACCESSDENIED", () => doc.range(0, 3).copy());
  });

  test("HIDESELECTION hides the highlight without the focus, and keeps the selection", () => {
    const { doc, services, send, selected } = control("one two");
    doc.selection.setRange(0, 3);
    const shows = () => draw(services).box("0078d7") !== null;
    const states = ["focus", "blur"].map((type) => send(type) === tom.S_OK && shows());
    services.onTxPropertyBitsChange(tom.TXTBIT_HIDESELECTION | tom.TXTBIT_SAVESELECTION, tom.TXTBIT_HIDESELECTION);
    states.push(shows(), send("focus") === tom.S_OK && shows());
    expect([states, selected()]).toEqual([
      [true, true, false, true],
      [0, 3],
    ]);
  });

  test("the accelerator is underlined until an edit", () => {
    const bit = tom.TXTBIT_SHOWACCELERATOR;
    const expected = new TextDocument("   x");
    expected.range(1, 2).font.underline = tom.tomSingle;
    const doc = new TextDocument("   x");
    expect(after(doc, bit, bit, { txGetAcceleratorPos: () => 1 })).toBe(draw(expected).digest);
    const services = new TextServices(doc, { txGetPropertyBits: () => bit, txGetAcceleratorPos: () => 1 });
    draw(services);
    doc.replace(3, 4, "y");
    expect(draw(services).digest).toBe(draw("   y").digest);
  });

  const bold = Object.assign(new TextDocument().documentFont.duplicate(), { bold: true });
  const centred = Object.assign(new TextDocument().documentPara.duplicate(), { alignment: tom.tomAlignCenter });
  test.each([
    ["EXTENT", { txGetExtent: () => ({ cx: 0, cy: himetric(50) }) }],
    ["VIEWINSET", { txGetViewInset: () => inset(9, 9, 9, 9) }],
    ["SELBAR", { txGetSelectionBarWidth: () => himetric(9) }],
    ["BACKSTYLE", { txGetBackStyle: () => tom.TXTBACK_TRANSPARENT }],
    ["CHARFORMAT", { txGetCharFormat: () => bold }],
    ["PARAFORMAT", { txGetParaFormat: () => centred }],
    ["CLIENTRECT", { txGetClientRect: () => rect(5, 5, 90, 90) }],
  ])("%sCHANGE in the mask asks the host again", (name, host) => {
    const picture = after(LONG, constant(`TXTBIT_${name}CHANGE`), 0, host);
    expect(picture).toBe(draw(LONG, { host, bounds: host.txGetClientRect?.() ?? BOUNDS }).digest);
    expect(picture).not.toBe(draw(LONG).digest);
  });

  test("unsupported bits do nothing, and a mask must be a number", () => {
    const { services, heard } = control("a");
    services.onTxPropertyBitsChange(tom.TXTBIT_VERTICAL | tom.TXTBIT_USECURRENTBKG | (2 ** 31), -1);
    expect(heard()).toEqual([]);
    expectCode("E_INVALIDARG", () => services.onTxPropertyBitsChange("all", 0));
  });
});

describe("invalidation", () => {
  /** The lines of a view in `TALL` whose middles were invalidated; null for all of it. */
  function dirtyLines(heard) {
    const areas = heard("txInvalidateRect").map(([area]) => area);
    if (areas.includes(null)) return null;
    for (const { left, top, right, bottom } of areas) {
      expect([left, right, top >= TALL.top, bottom <= TALL.bottom]).toEqual([10, 110, true, true]);
    }
    const lines = Array.from({ length: 10 }, (_, index) => index);
    return lines.filter((line) => areas.some(({ top, bottom }) => top <= 20 + line * 20 && bottom > 20 + line * 20));
  }

  test.each([
    ["a letter", (doc) => doc.replace(22, 22, "x"), [3]],
    ["a colour", (doc) => Object.assign(doc.range(0, 2).font, { foreColor: 255 }), [0]],
    ["a new paragraph", (doc) => doc.replace(52, 52, "\r"), [7, 8, 9]],
    ["a selection", (doc) => doc.selection.setRange(9, 16), [1, 2]],
    ["a caret move", (doc) => doc.selection.setRange(9, 9), []],
    ["an edit out of sight", (doc) => doc.replace(200, 200, "x\r"), []],
    ["updateWindow", (doc) => doc.updateWindow(), null],
  ])("%s invalidates only its lines", (_, edit, lines) => {
    const { doc, heard } = control(numbered(40), { client: TALL });
    edit(doc);
    expect(dirtyLines(heard)).toEqual(lines);
  });

  test("a growing selection invalidates only where it grew", () => {
    const { selection, heard } = control(numbered(40), { client: TALL });
    selection.setRange(0, 30);
    heard();
    selection.end = 31;
    expect(dirtyLines(heard)).toEqual([4]);
  });

  test("an inactive control and a second view hear of each visible change", () => {
    const first = control("a", { client: null });
    const second = control(first.doc, { client: TALL });
    first.doc.replace(0, 0, "b");
    expect(first.heard().filter(([name]) => name !== "txNotify")).toEqual([
      ["txInvalidateRect", null, false],
      ["txViewChange", false],
    ]);
    expect(dirtyLines(second.heard)).toEqual([0]);
  });

  test("scrolling shifts the pixels if the host can and invalidates the ink of the new lines, or else all", () => {
    const shifts = [];
    const { send, host, heard } = control(numbered(40), {
      client: TALL,
      txScrollWindowEx: (...all) => shifts.push(all),
    });
    send("scrollby", { y: 30 });
    expect([shifts, heard("txInvalidateRect")]).toEqual([[[0, -30, TALL]], [[rect(10, 176, 110, 210), false]]]);
    delete host.txScrollWindowEx;
    send("scrollby", { y: 30 });
    expect(dirtyLines(heard)).toBe(null);
  });

  test.each([
    ["freeze", "unfreeze"],
    ["beginEditCollection", "endEditCollection"],
  ])("after %s, drawing callbacks wait and are sent once", (hold, release) => {
    const { doc, heard } = control("a\rwide line", { focus: true });
    const drawing = () => namesOf(heard()).filter((name) => name !== "txNotify");
    doc[hold]();
    for (const text of ["b", "\r"]) doc.selection.typeText(text);
    expect(drawing()).toEqual([]);
    doc[release]();
    expect(drawing()).toEqual(["txInvalidateRect", "txViewChange", "txSetCaretPos", "txSetScrollRange"]);
  });

  test.each(["txInvalidateRect", "txViewChange", "txSetCaretPos", "txNotify", "txGetDC"])(
    "an edit during which %s throws is whole, and the picture catches up",
    (name) => {
      const { doc, host, selected, heard } = control("a", { client: TALL, focus: true });
      const callback = host[name];
      host[name] = fail;
      expect(() => doc.selection.typeText("new")).toThrow("host");
      host[name] = callback;
      expect([textOf(doc), selected()]).toEqual(["newa", [3, 3]]);
      doc.selection.setRange(1, 1);
      expect(dirtyLines(heard) ?? [0]).toEqual([0]);
      expect([doc.undo(9), textOf(doc)]).toEqual([1, "a"]);
    },
  );
});

describe("the caret and the scroll bars", () => {
  const caretCalls = (heard) => heard().filter(([name]) => /Caret/.test(name));

  test("the caret shows only with the focus, at an insertion point in sight", () => {
    const { selection, services, send, heard } = control(numbered(40), { client: TALL });
    selection.setRange(9, 9);
    expect(caretCalls(heard)).toEqual([]);
    send("focus");
    expect(caretCalls(heard)).toEqual([
      ["txCreateCaret", 0, 1, 20],
      ["txSetCaretPos", 30, 30],
      ["txShowCaret", true],
    ]);
    const steps = [
      () => selection.setRange(9, 11),
      () => selection.collapse(true),
      () => send("scroll", { y: 100 }),
      () => send("scroll", { y: 0 }),
      () => send("blur"),
      () => send("focus"),
      () => services.onTxInPlaceDeactivate(),
    ];
    for (const [index, step] of steps.entries()) {
      step();
      expect(heard("txShowCaret")).toEqual([[index % 2 === 1]]);
    }
  });

  test("in white space that hangs past the edge, it stays in sight", () => {
    const { selection, heard } = control("", { focus: true });
    selection.typeText("full line.   ");
    expect(caretCalls(heard)).toEqual([["txSetCaretPos", 99, 0]]);
  });

  test("its shape follows the text", () => {
    const { doc, selection, heard } = control("ab אבג", { focus: true });
    doc.range(0, 2).font.italic = true;
    selection.setRange(4, 4);
    expect(heard("txCreateCaret").map(([flags]) => flags)).toEqual([tom.CARET_ITALIC, tom.CARET_RTL]);
  });

  test("a bar gets its range and position, and is hidden or greyed when idle", () => {
    const { doc, host, services, heard } = control("a", { txGetScrollBars: () => tom.WS_VSCROLL | tom.ES_AUTOVSCROLL });
    const barCalls = () => heard().filter(([name]) => /Scroll/.test(name));
    doc.selection.typeText("\r\r\r\r");
    expect(barCalls()).toEqual([
      ["txSetScrollRange", tom.SB_VERT, 0, 100, true],
      ["txSetScrollPos", tom.SB_VERT, 40, true],
      ["txShowScrollBar", tom.SB_VERT, true],
    ]);
    doc.undo(1);
    expect(barCalls().at(-1)).toEqual(["txShowScrollBar", tom.SB_VERT, false]);
    host.txGetScrollBars = () => tom.WS_VSCROLL | tom.ES_DISABLENOSCROLL;
    services.onTxPropertyBitsChange(tom.TXTBIT_SCROLLBARCHANGE, 0);
    expect(barCalls()).toEqual([
      ["txShowScrollBar", tom.SB_VERT, true],
      ["txEnableScrollBar", tom.SB_VERT, tom.ESB_DISABLE_BOTH],
    ]);
  });

  test("without ES_AUTOVSCROLL typing does not scroll", () => {
    const { selection, scrolled } = control("", { txGetScrollBars: () => 0 });
    selection.typeText("\r\r\r\r");
    expect(scrolled()).toBe(0);
  });
});

describe("notifications", () => {
  test.each([rect(0, 0, 100, 20), null])("an edit in %j notifies once, when it is over, in order", (client) => {
    const seen = [];
    const { doc, heard } = control("a a", { client, txNotify: () => seen.push(textOf(doc)) });
    doc.selection.typeText("b");
    expect(heard("txNotify")).toEqual([
      [tom.EN_UPDATE, undefined],
      [tom.EN_CHANGE, { kind: tom.CN_TEXTCHANGED | tom.CN_NEWUNDO }],
      [tom.EN_SELCHANGE, { start: 1, end: 1 }],
    ]);
    seen.length = 0;
    doc.range(0, 4).replaceAll("a", "c", 0);
    expect(seen).toEqual(["bc c", "bc c"]);
  });

  test("EN_CHANGE says what kind of change it was, and a failed edit says nothing", () => {
    const { doc, heard } = control("ab");
    const kinds = () => heard("txNotify").flatMap(([code, data]) => (code === tom.EN_CHANGE ? data.kind : []));
    doc.range(0, 1).font.bold = true;
    doc.undo(1);
    expect(kinds()).toEqual([tom.CN_NEWUNDO, tom.CN_NEWREDO]);
    doc.readOnly = true;
    expectCode("E_ACCESSDENIED", () => doc.replace(0, 1, "x"));
    expect(heard()).toEqual([]);
  });

  test("the host may edit from a notification", () => {
    const { doc, heard } = control("", {
      txNotify: (code) => code === tom.EN_CHANGE && textOf(doc) === "(" && doc.selection.typeText(")"),
    });
    doc.selection.typeText("(");
    const moves = heard("txNotify").filter(([code]) => code === tom.EN_SELCHANGE);
    expect([textOf(doc), moves]).toEqual(["()", [[tom.EN_SELCHANGE, { start: 2, end: 2 }]]]);
  });

  test.each([BOUNDS, null])("in %j, protected text changes only if the host returns true", (client) => {
    let answer;
    const { doc, heard } = control(formatted("abc", { protected: true }), { client, txNotify: () => answer });
    expectCode("E_ACCESSDENIED", () => doc.replace(1, 2, "x"));
    expect(heard("txNotify")).toEqual([[tom.EN_PROTECTED, { start: 1, end: 2 }]]);
    answer = true;
    doc.replace(1, 2, "x");
    expect(textOf(doc)).toBe("axc");
  });

  test("EN_REQUESTRESIZE gives the client size that would fit", () => {
    const { doc, heard } = control("a\rb\rc");
    doc.replace(0, 0, "\r");
    doc.replace(0, 0, "x");
    expect(heard("txNotify").filter(([code]) => code === tom.EN_REQUESTRESIZE)).toEqual([
      [tom.EN_REQUESTRESIZE, { width: 100, height: 80 }],
    ]);
  });

  test("new default formats are passed on", () => {
    const { doc, heard } = control("a");
    doc.documentFont.size = 20;
    expect(heard("onTxCharFormatChange").map(([font]) => font.size)).toEqual([20]);
    doc.documentPara.spaceAfter = 6;
    expect(heard("onTxParaFormatChange").map(([para]) => para.spaceAfter)).toEqual([6]);
  });
});
