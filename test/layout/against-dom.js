// Runs in Chromium: lays the same text out with the engine and with the DOM.
import { TextDocument, TextServices, tomLine } from "/build/tsc/core.js";
import { createLayout } from "/build/tsc/layout/layout.js";
import { measurerFor } from "/build/tsc/layout/measurer.js";
import { charFormats } from "/build/tsc/model/char-format.js";
import { plainFragment } from "/build/tsc/model/fragment.js";
import { paraFormats } from "/build/tsc/model/para-format.js";
import { Story } from "/build/tsc/story/story.js";

const LINE_HEIGHT = 40;

/** Calls `job(layout, story)` for `text` in one format. */
export function withLayout(text, { width, name = "Arial", size = 16, kerning = true, rtl = false }, job) {
  const char = charFormats.with(charFormats.default, { name, size: size * 15, kerning: kerning ? 0 : 32760 });
  const story = new Story("");
  story.reset(plainFragment(`${text}\r`, char, paraFormats.with(paraFormats.default, { rtl, alignment: rtl ? 2 : 0 })));
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  const measurer = measurerFor(context);
  const layout = createLayout(story, measurer, { width, wrap: true });
  try {
    return measurer.using(context, () => job(layout, story));
  } finally {
    layout.dispose();
    story.dispose();
  }
}

/** Calls `job(elements)` with a block for each paragraph. `css` is added to the usual style. */
export function withElements(paragraphs, { width, name = "Arial", size = 16, kerning = true, rtl, css = "" }, job) {
  const box = document.body.appendChild(document.createElement("div"));
  box.style.cssText = `position: absolute; left: 0; width: ${width}px; font: ${size}px/${LINE_HEIGHT}px "${name}";
    white-space: pre-wrap; overflow-wrap: break-word; font-kerning: ${kerning ? "auto" : "none"};
    direction: ${rtl ? "rtl" : "ltr"}; ${css}`;
  for (const text of paragraphs) box.appendChild(document.createElement("div")).textContent = text;
  try {
    return job([...box.children]);
  } finally {
    box.remove();
  }
}

/** The paragraphs to which the two give different numbers of lines. This goes through the public API. */
export function lineCountMisses(paragraphs, options) {
  const { width, name = "Arial", size = 16, kerning = true } = options;
  const theirs = withElements(paragraphs, options, (elements) =>
    elements.map((element) => Math.round(element.offsetHeight / LINE_HEIGHT)),
  );
  const doc = new TextDocument(paragraphs.join("\r"));
  Object.assign(doc.documentFont, { name, size: size * 0.75 }, kerning ? {} : { kerning: 1638 });
  new TextServices(doc).onTxInPlaceActivate({ left: 0, top: 0, right: width, bottom: 100 });
  const lineAt = (cp) => doc.range(cp, cp).getIndex(tomLine);
  let cp = 0;
  const misses = paragraphs.filter((text, index) => {
    const first = lineAt(cp);
    cp += text.length + 1;
    return lineAt(cp - 1) - first + 1 !== theirs[index];
  });
  doc.dispose();
  return misses;
}

/** The box of each cluster of `text`, as the DOM has it. */
export function clusterBoxes(text, options) {
  return withElements([text], options, ([{ firstChild }]) =>
    Array.from(new Intl.Segmenter().segment(text), ({ index, segment }) => {
      const range = new Range();
      range.setStart(firstChild, index);
      range.setEnd(firstChild, index + segment.length);
      const { left, right, top } = [...range.getClientRects()].at(-1);
      return { cp: index, left, right, top };
    }),
  );
}

/** The text of each line, from the engine and from the DOM. */
export function linesOfBoth(text, options) {
  const cut = (starts) => starts.map((start, index) => text.slice(start, starts[index + 1]));
  const boxes = clusterBoxes(text, options);
  const theirs = boxes.filter((box, index) => index === 0 || box.top > boxes[index - 1].top + LINE_HEIGHT / 2);
  const ours = withLayout(text, options, (layout) =>
    Array.from({ length: layout.lineCount() }, (_, index) => layout.lineByIndex(index).start),
  );
  return { ours: cut(ours), theirs: cut(theirs.map((box) => box.cp)) };
}
