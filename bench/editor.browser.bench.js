// <tom-editor> beside a CodeMirror 6 view with line wrapping: the same box, font and text.
import { EditorView } from "@codemirror/view";
import { TextDocument } from "tom-engine";
import "tom-engine/editor";
import { figure, prose, race } from "./harness/index.js";

const SIZES = { "20k": 20_000, "2M": 2_000_000, "50M": 50_000_000 };
const BOX = { width: "800px", height: "600px" };
const THEME = EditorView.theme({ "&": BOX, ".cm-scroller": { overflow: "auto", font: "16px Arial" } });
const TYPED = "the quick brown fox jumps over the lazy dog and runs on to the end of a line ";

const nextFrame = () => new Promise(requestAnimationFrame);

/** Each opens an editor on a string, or on the bytes of a UTF-8 file. */
const EDITORS = {
  ours(source) {
    const editor = document.createElement("tom-editor");
    const doc = new TextDocument(typeof source === "string" ? source : "");
    if (typeof source !== "string") doc.load(source);
    Object.assign(editor.style, BOX);
    editor.document = doc;
    document.body.append(editor);
    return {
      length: () => doc.storyLength - 1,
      slice: (start, end) => doc.range(start, end).text.replaceAll("\r", "\n"),
      focusAt(position) {
        editor.focus();
        doc.selection.setRange(position, position);
      },
      close() {
        editor.remove();
        doc.dispose();
      },
    };
  },
  codemirror(source) {
    const doc = typeof source === "string" ? source : new TextDecoder().decode(source);
    const view = new EditorView({ doc, extensions: [EditorView.lineWrapping, THEME], parent: document.body });
    return {
      length: () => view.state.doc.length,
      slice: (start, end) => view.state.sliceDoc(start, end),
      focusAt(anchor) {
        view.focus();
        view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
      },
      close: () => view.destroy(),
    };
  },
};

/** No editor at all: a canvas of the editor's size, with a screenful of text cut every 100 units. */
function bareCanvas(text) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 785, height: 600 });
  const context = document.body.appendChild(canvas).getContext("2d", { alpha: false });
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = "black";
  context.font = "16px Arial";
  for (let line = 0; line < 33; line++) context.fillText(text.slice(line * 100, line * 100 + 100), 8, 22 + line * 18);
  return { length: () => text.length, slice: (start, end) => text.slice(start, end), close: () => canvas.remove() };
}

/** The work starts in an animation frame, so that no wait for one is counted, and ends when that frame is painted. */
const firstScreen = (open) => (text) => {
  let editor;
  return {
    async run() {
      await nextFrame();
      const start = performance.now();
      editor = open(text);
      await scheduler.postTask(() => {}, { priority: "user-blocking" });
      return performance.now() - start;
    },
    elapsed: (ms) => ms,
    answer: () => [editor.length(), editor.slice(0, 1000)],
    dispose: () => editor.close(),
  };
};

const percentile = (times, share) => times.toSorted((a, b) => a - b)[Math.ceil(times.length * share) - 1];

/** Types in the middle of the text. The time is that of the median key. */
const typing =
  (open, typed = TYPED, span = "toFrame") =>
  async (text) => {
    const editor = open(text);
    const middle = text.length >> 1;
    await nextFrame();
    editor.focusAt(middle);
    for (let frame = 0; frame < 5; frame++) await nextFrame();
    return {
      run: async () => (await timeKeystrokes(typed)).map((key) => key[span]),
      elapsed: (times) => percentile(times, 0.5),
      answer() {
        if (editor.slice(middle, middle + typed.length) !== typed) throw new Error("the keys did not arrive");
        return [editor.length(), editor.slice(middle - 500, middle + 500)];
      },
      dispose: () => editor.close(),
    };
  };

const against = (contender) => ({
  target: 2,
  ours: contender(EDITORS.ours),
  peers: { "@codemirror/view": contender(EDITORS.codemirror) },
});

const targets = Object.entries(SIZES).flatMap(([size, units]) => [
  race({ name: `Editor, ${size}: string to first screen`, input: () => prose(units), ...against(firstScreen) }),
  race({
    name: `Editor, ${size}: file's bytes to first screen`,
    input: async () => new TextEncoder().encode(await prose(units)),
    ...against(firstScreen),
  }),
  race({
    name: `Editor, ${size}: key to painted frame, median`,
    input: () => prose(units),
    runs: 2,
    ...against(typing),
  }),
  figure({
    name: `Editor, ${size}: key to painted frame, p99`,
    unit: "ms",
    atMost: 8,
    async measure({ quick }) {
      const job = await typing(EDITORS.ours, TYPED.repeat(quick ? 2 : 4))(await prose(units));
      const times = await job.run();
      job.answer();
      return percentile(times, 0.99);
    },
  }),
]);

export default [
  ...targets,
  race({
    // What the browser alone takes to show text on a new canvas, and so the least that any canvas editor can.
    name: "Editor, 20k: string to first screen, beside a bare canvas",
    input: () => prose(SIZES["20k"]),
    ours: firstScreen(EDITORS.ours),
    peers: { "bare canvas": firstScreen(bareCanvas) },
  }),
  // We update the DOM for screen readers and input methods after the frame, which the rows above leave out.
  race({
    name: "Editor, 2M: all the work of a key, after its frame too",
    input: () => prose(SIZES["2M"]),
    runs: 2,
    ...against((open) => typing(open, TYPED, "inAll")),
    target: undefined,
  }),
];
