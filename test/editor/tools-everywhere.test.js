// Decorations, custom objects and a writer's tools, in each browser, in flowing text and on pages.
import { beforeEach, describe, expect, test } from "vitest";
import { ALL_BROWSERS } from "../support/other-browsers.js";
import { mountInPage, useDrivenPage } from "./support.js";

/** Runs in the page: more helpers for it. */
function equipFurther() {
  globalThis.middleOf = ({ left, top, right, bottom }) => ({ x: (left + right) / 2, y: (top + bottom) / 2 });
  /** Whether the canvas has a pixel near a colour, in a rectangle of the window. */
  globalThis.shows = (color, { left, top, right, bottom }) => {
    const canvas = part("canvas");
    const { x, y } = canvas.getBoundingClientRect();
    const { data } = canvas.getContext("2d").getImageData(left - x, top - y, right - left, bottom - top + 2);
    return data.some((_, at) => at % 4 === 0 && color.every((value, i) => Math.abs(data[at + i] - value) < 24));
  };
  globalThis.addPicture = async (cp) => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 2, height: 1 });
    Object.assign(canvas.getContext("2d"), { fillStyle: "teal" }).fillRect(0, 0, 2, 1);
    const blob = await new Promise((resolve) => canvas.toBlob(resolve));
    doc.range(cp, cp).insertImage(2540, 1270, 0, tom.TA_BASELINE, "", await blob.arrayBuffer());
  };
  /** The box in the window of a range of any story that the pages show. */
  globalThis.boxOf = (range) => {
    range.select();
    const box = range.getRect(0);
    doc.mainStory.getRange().select();
    return box;
  };
}

for (const { name, isMissing, open } of ALL_BROWSERS) {
  describe.skipIf(isMissing)(`in ${name}`, () => {
    const page = useDrivenPage(open, equipFurther);

    async function read(job, argument) {
      await page.evaluate(() => settled());
      return page.evaluate(job, argument);
    }
    const poll = (job) => expect.poll(() => read(job));
    const click = (point) => page.drag(point, point);
    const clickButton = async (label) =>
      click(
        await read(
          (label) =>
            middleOf(
              [...part(".card").querySelectorAll("button")]
                .find((each) => each.textContent === label)
                .getBoundingClientRect(),
            ),
          label,
        ),
      );

    // Each browser takes one view, to save time. Chromium's flowing text has fuller tests of its own.
    describe.each(name === "Firefox" ? ["flow"] : ["pages"])("%s", (view) => {
      beforeEach(async () => {
        const html = `<tom-editor view="${view}" style="width: 600px; height: 440px"></tom-editor>`;
        await page.evaluate(mountInPage, ["|one two three", html]);
        await read(() => void Object.assign(doc.sections.item(1).pageSetup, { pageWidth: 400, pageHeight: 300 }));
      });

      test("decorations are painted, follow typing, and are found under the pointer", async () => {
        await read(() => {
          doc.decorations("spelling").add(4, 7, { underline: "thick", underlineColor: "red", data: "too" });
          doc.decorations("search").provide(({ start, text }, layer) => {
            const at = start + text.indexOf("three");
            layer.add(at, at + 5, { background: "lime" });
          });
        });
        await page.press("x");
        const found = await read(() => {
          const [one, two, three] = [doc.range(0, 4), doc.range(5, 8), doc.range(9, 14)].map((each) => each.getRect(0));
          const { x, y } = middleOf(two);
          const data = doc.decorationsAtPoint(x, y).map((each) => each.data);
          return [shows([255, 0, 0], two), shows([0, 255, 0], three), shows([0, 255, 0], one), data];
        });
        expect(found).toEqual([true, true, false, ["too"]]);
      });

      test("a custom object is drawn, clicked, cut and pasted", async () => {
        await read(() => {
          doc.defineObject("box", {
            measure: () => ({ width: 30, height: 12 }),
            draw: ({ data }, context) => Object.assign(context, { fillStyle: data }).fillRect(0, 0, 30, 12),
          });
          doc.range(3, 3).insertCustomObject({ type: "box", data: "red", text: "[ ]" });
          editor.addEventListener("objectclick", ({ detail }) => detail.range.changeCustomObject({ data: "blue" }));
        });
        await click(await read(() => middleOf(doc.range(3, 4).getObjectRect())));
        await poll(() => shows([0, 0, 255], doc.range(3, 4).getObjectRect())).toBe(true);
        await read(() => doc.selection.setRange(3, 4));
        await page.press("Control+x", "Home", "Control+v");
        await poll(() => [marked(), doc.range(0, 1).getCustomObject()?.data]).toEqual(["\ufffc|one two three", "blue"]);
      });

      test("a table grows by Tab and by a command, and its edge is dragged", async () => {
        await read(() => {
          doc.selection.insertTable(1, 1, false);
          doc.selection.setRange(2, 2);
          editor.execute("insertColumnRight");
        });
        await page.press("Tab", "x");
        const { right, top } = await read(() => doc.selection.getCellRect());
        const [x, y] = [right, top + 8].map(Math.round);
        await page.drag({ x, y }, { x: x + 40, y });
        const row = (cells) => `\ufff9\r${cells}\ufffb\r`;
        await poll(() => [marked(), doc.range(2, 2).row.cellWidth]).toEqual([
          `${row("\x07\x07")}${row("x|\x07\x07")}one two three`,
          2040,
        ]);
      });

      test("a picture is selected and resized", async () => {
        await read(() => addPicture(3));
        const box = await read(() => doc.range(3, 4).getObjectRect());
        await click({ x: box.left + 20, y: box.top + 20 });
        await poll(() => [marked(), part(".picture-frame")?.hidden]).toEqual(["one[\ufffc] two three", false]);
        const [x, y] = [box.right, box.bottom].map(Math.round);
        await page.drag({ x, y }, { x: x + 48, y });
        await poll(() => doc.range(3, 4).getEmbeddedObject()).toMatchObject({ width: 3810, height: 1905 });
      });

      test("selected text is dragged", async () => {
        await read(() => doc.selection.setRange(0, 4));
        await page.drag(...(await read(() => [pointAt(1), pointAt(8)])));
        await poll(() => marked()).toBe("two [one ]three");
      });

      test("a tracked change is marked, and rejected on its card", async () => {
        await read(() => {
          const rtf = String.raw`{\rtf1\paperw8000{\*\revtbl{Unknown;}{Ann;}}One {\revised\revauth1 new }two}`;
          doc.load(new TextEncoder().encode(rtf));
          doc.comments.add(doc.range(8, 11), "Why?");
        });
        await poll(() => shows([252, 232, 178], doc.range(8, 11).getRect(0))).toBe(true);
        await click(await read(() => pointAt(5)));
        await clickButton("Reject");
        await poll(() => marked()).toBe("One |two");
      });

      if (view !== "pages") return;

      test("floating far from its line, a picture is selected, unless text in front of it is clicked", async () => {
        await read(async () => {
          doc.replace(13, 13, "\rmore".repeat(7));
          await addPicture(0);
          const position = { verticalFrom: "margin", y: 2540, wrap: "none", isBehindText: true };
          doc.range(0, 1).formatImage({ position });
        });
        const { left, right, top } = await read(() => doc.range(0, 1).getObjectRect());
        await click({ x: right - 9, y: top + 20 });
        await poll(() => doc.selection.text).toBe("\ufffc");
        await click({ x: left + 14, y: top + 20 });
        await poll(() => doc.selection.text).toBe("");
      });

      test("in a note, a comment has its mark and its card, and an object is clicked", async () => {
        const [inWord, inObject] = await read(() => {
          const { range } = doc.footnotes.add(doc.range(3, 3), "A note.");
          const within = (start, end) =>
            Object.assign(range.duplicate(), { start: range.start + start, end: range.start + end });
          within(6, 6).insertCustomObject({ type: "mention", data: 7, text: "@Ann" });
          doc.comments.add(within(2, 6), "Which?");
          editor.addEventListener("objectclick", ({ detail }) => Object.assign(globalThis, { clicked: detail.object }));
          globalThis.word = boxOf(within(2, 6));
          return [word, boxOf(within(6, 7))].map(middleOf);
        });
        await poll(() => shows([252, 232, 178], word)).toBe(true);
        await click(inObject);
        await poll(() => globalThis.clicked?.data).toBe(7);
        await click(inWord);
        await clickButton("Delete");
        await poll(() => [doc.comments.count, shows([252, 232, 178], word)]).toEqual([0, false]);
      });
    });
  });
}
