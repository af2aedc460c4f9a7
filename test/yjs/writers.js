// Documents that are bound to Y.Docs of their own, and ways of passing updates between those.
import { expect } from "vitest";
import * as Y from "yjs";
import * as tom from "../../src/index.js";
import { bindYjs } from "../../src/yjs/index.js";
import { faultInDocument } from "../support/random-changes.js";

function rethrow(error) {
  throw error;
}

/** Gives `to` what `from` has and it lacks. */
export function pass(from, to) {
  Y.applyUpdate(to.ydoc, Y.encodeStateAsUpdate(from.ydoc, Y.encodeStateVector(to.ydoc)));
}

export function sync(...writers) {
  for (const from of writers) for (const to of writers) if (from !== to) pass(from, to);
}

/** A writer with the id `clientID`, who starts from the document `source`, or from the Y.Doc of the writer `source`. */
export function writerOf(source, clientID, optionsFor = () => ({})) {
  const ydoc = Object.assign(new Y.Doc(), { clientID });
  if (source.ydoc) pass(source, { ydoc });
  const doc = source.ydoc ? new tom.TextDocument("replaced") : source;
  const options = { onError: rethrow, ...optionsFor(ydoc) };
  return { doc, ydoc, ...options, binding: bindYjs(doc, ydoc, options) };
}

/** Writers who share a text or a document, and hear of each other only through `sync`. */
export function writersOf(content, count = 2, optionsFor = undefined) {
  const first = writerOf(typeof content === "string" ? new tom.TextDocument(content) : content, 1, optionsFor);
  return [first, ...Array.from({ length: count - 1 }, (_, i) => writerOf(first, i + 2, optionsFor))];
}

export const textOf = ({ doc }) => doc.mainStory.getText();

/** The text with a table's marks as `[`, `|` and `]`. */
export const shown = (doc) =>
  doc.mainStory.getText().replaceAll("\ufff9\r", "[").replaceAll("\ufffb\r", "]").replaceAll("\x07", "|");

/** Two writers change `content` apart, and meet. Each then makes any further change, and they meet again. */
export function merged(content, first, second, ...later) {
  const writers = writersOf(content);
  first(writers[0].doc);
  second(writers[1].doc);
  sync(...writers);
  later.forEach((change, i) => {
    change(writers[i % 2].doc);
    sync(...writers);
  });
  for (const { doc } of [writers[1], writerOf(writers[0], 9)]) expect(doc.toJSON()).toEqual(writers[0].doc.toJSON());
  expect(faultInDocument(writers[0].doc)).toBeUndefined();
  return writers[0].doc;
}

export const nothing = () => {};
export const undo = (doc) => doc.undo();
