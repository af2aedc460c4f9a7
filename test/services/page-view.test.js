import { createCanvas } from "@napi-rs/canvas";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { createRandom } from "../support/random.js";
import { control, numbered, rect } from "./support.js";

const ANYWHERE = tom.tomClientCoord + tom.tomAllowOffClient;

/** Pages of 400 by 320 pixels, whose text is 208 wide and starts 96 from each edge. They lie 16 apart. */
function smallPages(text, setup = {}) {
  const doc = new tom.TextDocument(text);
  Object.assign(doc.sections.item(1).pageSetup, { pageWidth: 300, pageHeight: 240, ...setup });
  return doc;
}

function paged(doc, callbacks) {
  const it = control(doc, { client: rect(0, 0, 432, 500), focus: true, txGetPageView: () => true, ...callbacks });
  const click = (x, y) => ["pointerdown", "pointerup"].map((type) => it.send(type, { x, y, clickCount: 1 }));
  return { ...it, click, caret: () => doc.selection.getRect(ANYWHERE) };
}

describe("a page view", () => {
  test("shows the first page under an estimated height, and counts the rest by the host's timer", () => {
    const doc = smallPages(Array.from({ length: 3000 }, (_, index) => `w${index}`).join("\r"));
    const timers = new Set();
    let height = 0;
    const it = paged(doc, {
      txSetTimer: (id) => timers.add(id),
      txKillTimer: (id) => timers.delete(id),
      txSetScrollRange: (bar, _least, most) => (height = bar === tom.SB_VERT ? most : height),
    });
    expect(it.caret()).toMatchObject({ left: 112, top: 112 });
    const estimate = height;
    expect(timers.size).toBe(1);
    for (const id of timers) while (timers.has(id)) it.send("timer", { id });
    expect(height).toBe(16 + it.services.paginate().length * 336);
    expect(estimate).not.toBe(height);
  });

  test("repaints a header that is decorated while the body is edited", () => {
    const doc = smallPages("body");
    doc.sections.item(1).headers.add().range.text = "Title";
    const invalid = [];
    paged(doc, { txInvalidateRect: (area) => invalid.push(area) });
    invalid.length = 0;
    doc.getStory(1).decorations("search").add(0, 5, { background: "lime" });
    expect(invalid.some(({ top, bottom }) => top <= 70 && bottom > 70)).toBe(true);
  });

  test("shows the paper's colour, with text that can be read on it", () => {
    const background = String.raw`\viewbksp1{\*\background{\shp{\*\shpinst{\sp{\sn fillColor}{\sv 128}}}}}`;
    const doc = new tom.TextDocument();
    doc.load(Buffer.from(String.raw`{\rtf1\paperw6000\paperh4800${background} a\par}`));
    const context = createCanvas(432, 500).getContext("2d");
    const inks = [];
    context.fillText = () => inks.push(context.fillStyle);
    paged(doc).services.txDraw({ context });
    expect([[...context.getImageData(30, 30, 1, 1).data], inks]).toEqual([[128, 0, 0, 255], ["#ffffff"]]);
    paged(doc, { txGetSysColor: (index) => (index === tom.COLOR_WINDOW ? 0 : 0xffffff) }).services.txDraw({ context });
    expect([...context.getImageData(30, 30, 1, 1).data]).toEqual([0, 0, 0, 255]);
  });

  test("edits a header on the page that was clicked, and tells the host of the move", () => {
    const doc = smallPages(numbered(30));
    doc.sections.item(1).headers.add().range.text = "Title";
    const it = paged(doc);
    it.click(112, 336 + 70);
    expect(it.heard("txNotify")).toContainEqual([tom.EN_SELCHANGE, { start: 0, end: 0 }]);
    it.send("text", { text: "A " });
    expect(it.services.editedStory.getText()).toBe("A Title\r");
    expect(it.caret().top).toBe(336 + 16 + 48);
    expect(doc.mainStory.getRange().getRect(ANYWHERE).top).toBe(112);
  });

  test("scrolls to a note that a program selects, and goes back to the body when the note goes", () => {
    const doc = smallPages(numbered(100));
    const note = doc.footnotes.add(doc.range(600, 600), "Far down");
    const it = paged(doc);
    note.range.select();
    expect(it.scrolled()).toBeGreaterThan(3000);
    expect(doc.selection.getRect(tom.tomClientCoord)).not.toBeNull();
    it.send("command", { command: "historyUndo" });
    it.send("text", { text: "x" });
    expect(doc.mainStory.getText()).toContain("x");
  });

  test("undo and redo go to the story that they change, and bring it into sight", () => {
    const doc = smallPages(numbered(100));
    const note = doc.footnotes.add(doc.range(600, 600), "down").range;
    const it = paged(doc);
    const place = () => [it.services.editedStory.type, doc.selection.start, doc.selection.getRect(0) !== null];
    it.send("text", { text: "x" });
    doc.getStory(1).getRange(0, 0).select();
    it.send("text", { text: "Far " });
    doc.mainStory.getRange(0, 0).select();

    expect(it.send("command", { command: "historyUndo" })).toBe(tom.S_OK);
    expect([note.text, ...place()]).toEqual(["down", tom.tomFootnotesStory, 0, true]);
    it.send("command", { command: "historyUndo" });
    expect(place()).toEqual([tom.tomMainTextStory, 0, true]);
    for (const _ of [1, 2]) it.send("command", { command: "historyRedo" });
    expect(place()).toEqual([tom.tomFootnotesStory, 4, true]);
  });

  test("undo leaves the caret alone when it changes a story that no page shows", () => {
    const doc = smallPages("body");
    doc.comments.add(doc.range(0, 1), "remark").range.text = "other";
    const it = paged(doc);
    doc.selection.setRange(2, 2);
    it.send("command", { command: "historyUndo" });
    expect([doc.comments.item(1).range.text, doc.activeStory.index, doc.selection.start]).toEqual(["remark", 0, 2]);
  });

  test("types in the body while a story that no page shows is active", () => {
    const doc = smallPages("body");
    const unused = doc.sections.item(1).headers.add("firstPage").range;
    doc.sections.item(1).pageSetup.differentFirstPageHeaderFooter = false;
    const it = paged(doc);
    for (const range of [unused, doc.comments.add(doc.range(0, 1), "remark").range]) {
      range.select();
      it.send("text", { text: "x" });
    }
    expect(doc.mainStory.getText()).toBe("xxbody\r");
  });

  test("has lines that tile the story, hidden paragraphs included", () => {
    const doc = smallPages(numbered(20));
    doc.range(7, 21).font.hidden = true;
    paged(doc);
    const range = doc.range(0, 0);
    let text = "";
    for (; range.moveEnd(tom.tomLine, 1) > 0 && text.length < doc.storyLength; range.collapse(false))
      text += range.text;
    expect(text).toBe(doc.mainStory.getText());
  });

  test("keeps the caret in its column of a table that runs over pages", () => {
    const doc = smallPages("");
    const rows = Array.from({ length: 20 }, (_, index) => `<tr><td>a${index}<td>b${index}`).join("");
    doc.range(0, 0).paste({ html: `<table>${rows}</table>` });
    const it = paged(doc);
    const cpOf = (text) => doc.mainStory.getText().indexOf(`${text}\x07`);
    doc.selection.setRange(cpOf("b0"), cpOf("b0"));
    for (const [key, rows] of [
      ["ArrowDown", Array.from({ length: 19 }, (_, at) => at + 1)],
      ["ArrowUp", Array.from({ length: 19 }, (_, at) => 18 - at)],
    ]) {
      for (const row of rows) {
        it.press(key);
        expect(doc.selection.start).toBe(cpOf(`b${row}`));
      }
    }
    expect(doc.selection.getCellRect(ANYWHERE).left).toBeLessThanOrEqual(it.caret().left);
  });

  test("after any input, repainting what it invalidates gives the picture of a new view", () => {
    const { below } = createRandom(7);
    const doc = smallPages("Words that wrap in a narrow column. ".repeat(30), { columnCount: 2, pageHeight: 300 });
    doc.sections.item(1).headers.add().range.text = "Title";
    doc.footnotes.add(doc.range(5, 5), "A note");
    const bounds = rect(0, 0, 432, 520);
    const [live, fresh] = [0, 1].map(() => createCanvas(432, 520).getContext("2d"));
    const stale = [null];
    const host = { txGetPageView: () => true, txInvalidateRect: (area) => stale.push(area) };
    const services = new tom.TextServices(doc, host);
    const send = (type, fields) => services.txSendMessage({ type, ...fields });
    services.onTxInPlaceActivate(bounds);
    send("focus");
    const keys = ["Enter", "Backspace", "ArrowUp", "ArrowDown", "End", "PageUp", "ArrowLeft"];
    const actions = [
      () => send("text", { text: "more words " }),
      () => send("keydown", { key: keys[below(keys.length)], shiftKey: below(3) === 0 }),
      () => send("command", { command: "historyUndo" }),
      () => send("scroll", { y: below(3) * 100 }),
      () => {
        const point = { x: 112 + below(200), y: [70, 310, below(520)][below(3)], clickCount: 1 + below(2) };
        for (const type of ["pointerdown", "pointerup"]) send(type, point);
      },
    ];
    const edited = new Set();
    for (let step = 0; step < 70; step++) {
      actions[below(actions.length)]();
      edited.add(services.editedStory.index);
      for (const update of stale.splice(0)) services.txDraw({ context: live, update });
      const other = new tom.TextServices(doc, { txGetPageView: () => true });
      other.onTxInPlaceActivate(bounds);
      other.txSendMessage({ type: "scroll", y: services.txGetVScroll().pos });
      other.txDraw({ context: fresh });
      other.dispose();
      expect(live.canvas.data().equals(fresh.canvas.data()), `step ${step}`).toBe(true);
    }
    expect(edited.size).toBe(3);
  });
});
