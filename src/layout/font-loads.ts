// Follows the fonts that a page or worker loads.
import { finalizer, type Weak, weak } from "../weak.js";

let changes = 0;
let loaded: FontFace[] = [];
let isWatching = false;
const listeners = new Set<Weak<() => void>>();
const dropped = finalizer<Weak<() => void>>((reference) => listeners.delete(reference));

function fontSet(): Partial<FontFaceSet> | undefined {
  const scope = globalThis as { document?: { fonts?: FontFaceSet }; fonts?: FontFaceSet };
  return (scope.document ?? scope).fonts;
}

/**
 * How often the loaded faces have been seen to change; null where there is no set of them, as in Node. They are
 * compared because no event tells of a face that is added ready loaded.
 */
export function fontChanges(): number | null {
  const fonts = fontSet();
  if (!fonts?.forEach) return null;
  const faces: FontFace[] = [];
  if (fonts.size) fonts.forEach((face) => void (face.status === "loaded" && faces.push(face)));
  if (faces.length !== loaded.length || faces.some((face, index) => face !== loaded[index])) changes++;
  loaded = faces;
  return changes;
}

/** An end for a family list that makes it a new one: Chromium's workers never resolve the same list again. */
export function freshFamily(): string {
  return changes > 0 && typeof document === "undefined" ? `, "?${changes}"` : "";
}

/** Calls `listener`, which is held weakly, when a page or worker has loaded fonts. Returns the way to stop. */
export function onFontsLoaded(listener: () => void): () => void {
  if (!isWatching) {
    isWatching = true;
    fontSet()?.addEventListener?.("loadingdone", () => {
      for (const reference of [...listeners]) reference.deref()?.();
    });
  }
  const reference = weak(listener);
  listeners.add(reference);
  dropped.register(listener, reference);
  return () => void listeners.delete(reference);
}
