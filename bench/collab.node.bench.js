// A document that is bound to a Y.Doc, beside ProseMirror with y-prosemirror.
import { Schema } from "prosemirror-model";
import { EditorState } from "prosemirror-state";
import { TextDocument } from "tom-engine";
import { bindYjs } from "tom-engine/yjs";
import { ySyncPlugin, ySyncPluginKey, yUndoPlugin } from "y-prosemirror";
import * as Y from "yjs";
import { bestTime, createRandom, figure, prose, race, TRACES, trace } from "./harness/index.js";
import { embolden, textOf } from "./harness/text-peers.js";

/** y-prosemirror slows as a document grows. It takes over a minute for each whole trace, and up to half of one for this. */
const RACED_EDITS = { "automerge-paper": 60_000, "seph-blog1": 60_000, rustcode: 20_000 };

/** A Y.Doc that encodes each update, as it would for a provider. */
function sendingYdoc(updates = []) {
  const ydoc = new Y.Doc();
  ydoc.on("update", (update) => updates.push(update));
  return ydoc;
}

/**
 * The patches by ProseMirror's positions, with a paragraph for each line: `[from, to, lines]`.
 * @param {[number, number, string][]} patches
 */
function inParagraphs(patches) {
  let text = "";
  const positionOf = (offset) => {
    let position = offset + 1;
    for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) position++;
    return position;
  };
  return patches.map(([start, removed, inserted]) => {
    const patch = [positionOf(start), positionOf(start + removed), inserted.split("\n")];
    text = text.slice(0, start) + inserted + text.slice(start + removed);
    return patch;
  });
}

/** ProseMirror's state with y-prosemirror's plugins. It has no DOM, so this stands in for the view that drives them. */
function boundProseMirror() {
  const nodes = { doc: { content: "paragraph+" }, paragraph: { content: "text*" }, text: {} };
  const sync = ySyncPlugin(sendingYdoc().getXmlFragment("prosemirror"));
  let pluginView;
  const view = {
    state: EditorState.create({ schema: new Schema({ nodes }), plugins: [sync, yUndoPlugin()] }),
    hasFocus: () => false,
    dispatch(transaction) {
      const old = view.state;
      view.state = old.apply(transaction);
      pluginView?.update(view, old);
    },
  };
  pluginView = sync.spec.view(view);
  return view;
}

function replayInOurs({ patches }) {
  const [doc, ydoc] = [new TextDocument(), sendingYdoc()];
  bindYjs(doc, ydoc);
  return {
    run() {
      for (const [start, removed, text] of patches) doc.replace(start, start + removed, text);
    },
    answer() {
      const reader = new TextDocument();
      bindYjs(reader, ydoc);
      return textOf(reader);
    },
  };
}

/** Yjs alone, with no editor and no undo, is about the least that any binding can cost. */
function replayInText({ patches }) {
  const ydoc = sendingYdoc();
  const text = ydoc.getText();
  return {
    run() {
      for (const [start, removed, inserted] of patches) {
        ydoc.transact(() => {
          text.delete(start, removed);
          text.insert(start, inserted);
        });
      }
    },
    answer: () => text.toString(),
  };
}

const wholeReplays = TRACES.map((name) =>
  race({
    name: `all of ${name}, into a Y.Doc, beside a Y.Text with no editor`,
    runs: 2,
    input: () => trace(name),
    ours: replayInOurs,
    peers: { "Y.Text": replayInText },
  }),
);

const replays = TRACES.map((name) =>
  race({
    name: `the first ${RACED_EDITS[name] / 1000}k edits of ${name}, into a Y.Doc`,
    target: 1,
    runs: 3,
    async input() {
      const patches = (await trace(name)).patches.slice(0, RACED_EDITS[name]);
      return { patches, steps: inParagraphs(patches) };
    },
    ours: replayInOurs,
    peers: {
      "y-prosemirror"({ steps }) {
        const view = boundProseMirror();
        return {
          run() {
            for (const [from, to, lines] of steps) {
              const { tr } = view.state;
              let position = from;
              tr.delete(from, to);
              lines.forEach((line, i) => {
                if (i > 0) tr.split(position);
                position += i > 0 ? 2 : 0;
                if (line !== "") tr.insertText(line, position);
                position += line.length;
              });
              view.dispatch(tr);
            }
          },
          answer() {
            const paragraphs = ySyncPluginKey.getState(view.state).type.toArray();
            return paragraphs.map((paragraph) => paragraph.toArray().join("")).join("\n");
          },
        };
      },
    },
  }),
);

const REMOTE_EDITS = {
  edit(doc, cp, i) {
    if (i % 10 === 0) doc.range(cp, cp + 5).font.italic = true;
    else if (i % 3 === 0) doc.replace(cp, cp + 1, "");
    else doc.replace(cp, cp, i % 50 === 1 ? "\r" : "x");
  },
  "change of a bookmark": (doc, cp, i) => doc.bookmarks.add(`mark${i % 100}`, doc.range(cp, cp + 5)),
};

/** The time to take in 3,000 of `edit` from all over a document that has a run for each 100 units. */
async function remoteEdits(units, edit) {
  const writer = new TextDocument(await prose(units));
  embolden(writer, units, units / 100);
  const updates = [];
  const source = sendingYdoc(updates);
  bindYjs(writer, source);
  const start = Y.mergeUpdates(updates.splice(0));
  const random = createRandom(3);
  for (let i = 0; i < 3000; i++) edit(writer, random.below(writer.storyLength - 10), i);
  return bestTime(() => {
    const [doc, ydoc] = [new TextDocument(), new Y.Doc()];
    Y.applyUpdate(ydoc, start);
    bindYjs(doc, ydoc);
    return {
      run() {
        for (const update of updates) Y.applyUpdate(ydoc, update);
      },
      answer() {
        if (textOf(doc) !== textOf(writer)) throw new Error("the documents differ");
      },
      dispose: () => doc.dispose(),
    };
  });
}

export default [
  ...replays,
  ...wholeReplays,
  ...Object.entries(REMOTE_EDITS).map(([name, edit]) =>
    figure({
      name: `a remote ${name} in 2M units, over one in 20k`,
      unit: "×",
      atMost: 3,
      measure: async () => (await remoteEdits(2e6, edit)) / (await remoteEdits(2e4, edit)),
    }),
  ),
];
