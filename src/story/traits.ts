// What a story's formats may hold, as bits, so that a story without such a thing skips the work for it.
import type { CharFormat } from "../model/char-format.js";
import type { ParaFormat } from "../model/para-format.js";

export const HAS_PROTECTED = 1;
export const HAS_HIDDEN = 2;
export const HAS_LINKS = 4;
/** Inline objects that own stories. */
export const HAS_OWNERS = 8;
export const HAS_OBJECTS = 16;
export const HAS_DRAWINGS = 32;

export const HAS_TABLES = 1;
export const HAS_LISTS = 2;

export function charTraits(format: CharFormat): number {
  return (
    (format.protected ? HAS_PROTECTED : 0) |
    (format.hidden ? HAS_HIDDEN : 0) |
    (format.link ? HAS_LINKS : 0) |
    (format.object ? HAS_OBJECTS : 0) |
    (format.object?.kind === "drawing" ? HAS_DRAWINGS : 0) |
    (format.object?.stories.length ? HAS_OWNERS : 0)
  );
}

export function paraTraits(format: ParaFormat): number {
  return (format.tableDepth > 0 ? HAS_TABLES : 0) | (format.listType !== 0 || format.listId !== 0 ? HAS_LISTS : 0);
}

export function noTraits(): number {
  return 0;
}
