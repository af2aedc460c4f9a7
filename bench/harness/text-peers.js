// The text buffers that we race, behind one shape: `replace(start, end, text)` and `text()`.
import { Text } from "@codemirror/state";
import JumpRope from "jumprope";
import { TextDocument } from "tom-engine";
import pieceTreePackage from "vscode-textbuffer";

/** A document that keeps no history, as the peers keep none. */
export function documentOf(text, undoLimit = 0) {
  const doc = new TextDocument(text);
  doc.undoLimit = undoLimit;
  return doc;
}

/** Cuts a document's first `units` into `runs` runs, every other one bold. */
export function embolden(doc, units, runs) {
  const length = units / runs;
  const range = doc.range();
  const { font } = range;
  for (let cp = 0; cp < units; cp += length * 2) {
    range.setRange(cp, cp + length);
    font.bold = true;
  }
}

export const textOf = (doc) => doc.range(0, doc.storyLength - 1).text;

export function pieceTreeOf(text) {
  const builder = new pieceTreePackage.PieceTreeTextBufferBuilder();
  // VS Code reads files in chunks of this size.
  for (let at = 0; at < text.length; at += 65536) builder.acceptChunk(text.slice(at, at + 65536));
  return builder.finish(false).create(1);
}

export const codeMirrorTextOf = (text) => Text.of(text.split("\n"));

/** Each contender applies `[position, deleted, inserted]` patches to `initial`; the answer is the text. */
export const PATCHERS = {
  jumprope({ initial, patches }) {
    const rope = new JumpRope(initial);
    return {
      run() {
        for (const patch of patches) {
          if (patch[1] > 0) rope.del(patch[0], patch[1]);
          if (patch[2] !== "") rope.insert(patch[0], patch[2]);
        }
      },
      answer: () => rope.toString(),
    };
  },
  "@codemirror/state"({ initial, patches }) {
    let text = codeMirrorTextOf(initial);
    return {
      run() {
        for (const patch of patches) {
          const inserted =
            patch[2] === "" ? Text.empty : Text.of(patch[2].includes("\n") ? patch[2].split("\n") : [patch[2]]);
          text = text.replace(patch[0], patch[0] + patch[1], inserted);
        }
      },
      answer: () => text.toString(),
    };
  },
  "vscode-textbuffer"({ initial, patches }) {
    const tree = pieceTreeOf(initial);
    return {
      run() {
        for (const patch of patches) {
          if (patch[1] > 0) tree.delete(patch[0], patch[1]);
          if (patch[2] !== "") tree.insert(patch[0], patch[2], true);
        }
      },
      answer: () => tree.getLinesRawContent(),
    };
  },
};

export function applyPatches(doc, patches) {
  for (const patch of patches) doc.replace(patch[0], patch[0] + patch[1], patch[2]);
}

/** Our contender for `PATCHERS`. */
export function patchOurs({ initial, patches }, undoLimit = 0) {
  const doc = documentOf(initial, undoLimit);
  return { run: () => applyPatches(doc, patches), answer: () => textOf(doc), dispose: () => doc.dispose() };
}
