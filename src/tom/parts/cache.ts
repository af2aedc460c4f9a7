// Lists of a document's parts are made when they are first asked for, and kept until a story or an anchor changes.
import type { Story } from "../../story/story.js";
import type { DocumentState } from "../state/state.js";

/** Differs whenever a story or an anchor has come, gone or changed. It throws `CO_E_RELEASED` for a disposed document. */
export function versionOf({ document }: Story): number {
  document.main.checkAlive();
  return document.structureVersion;
}

/** Remembers what `make` gives for the document of any story. */
export function cached<Value>(make: (main: DocumentState) => Value): (state: DocumentState) => Value {
  const known = new WeakMap<DocumentState, { readonly version: number; readonly value: Value }>();
  return ({ main }) => {
    const version = versionOf(main.story);
    let entry = known.get(main);
    if (entry?.version !== version) {
      entry = { version, value: make(main) };
      known.set(main, entry);
    }
    return entry.value;
  };
}
