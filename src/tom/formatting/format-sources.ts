// What an attached font or paragraph object reads and writes: a range's text, or the document's defaults.

import { type CharFormat, charFormats } from "../../model/char-format.js";
import type { ListDefinition } from "../../model/definitions.js";
import type { Interner } from "../../model/interner.js";
import { type ParaFormat, paraFormats, sameContent } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import { formatAtPoint } from "../../story/editing.js";
import { changeChars, changeDefaults, changeParas, type FormatChange } from "../../story/formatting.js";
import { asOneCall, type Story } from "../../story/story.js";
import { isDelimiter } from "../../story/tables.js";
import { transact } from "../../story/transact.js";
import { type Cursor, insertionFormat } from "../state/cursor.js";
import { FONT_PROPERTIES } from "./font-properties.js";
import type { Properties } from "./format-property.js";
import { keepingList, restarting } from "./list-membership.js";
import { PARA_PROPERTIES } from "./para-properties.js";

/** A checked write, and the properties that it settles. */
export interface Write<Format> {
  readonly change: FormatChange<Format>;
  readonly names: readonly string[];
  readonly ignoresProtection?: boolean;
  /** Set if it gives all of a format, and not the properties that a caller named. */
  readonly wholesale?: "copy" | "reset";
}

/** The formats behind an attached object. */
export interface FormatSource<Format> {
  readonly story: Story;
  /** The range, unless this is a document default. */
  readonly cursor: Cursor | null;
  /** Whether `test` holds for any of the formats, which it is given in order. There is at least one. */
  some(test: (format: Format) => boolean): boolean;
  /** What `reset(tomDefault)` writes. */
  fallback(): Format;
  change(write: Write<Format>): void;
}

/** Checks that a range may be formatted, and gives the spans to format. */
export function spansToFormat(cursor: Cursor, ignoresProtection: boolean): readonly Span[] {
  const { story, state } = cursor.sync();
  const spans = state.display?.isPlainText ? [{ start: 0, end: story.length }] : cursor.spans();
  if (ignoresProtection) story.checkWritable();
  else for (const { start, end } of spans) story.checkEditable(start, end);
  return spans;
}

export class RangeChars implements FormatSource<CharFormat> {
  readonly story: Story;
  readonly cursor: Cursor;

  constructor(cursor: Cursor) {
    this.story = cursor.story;
    this.cursor = cursor;
  }

  some(test: (format: CharFormat) => boolean): boolean {
    const { start, end, pendingFormat, lean } = this.cursor.sync();
    if (start < end) return this.story.chars.some(start, end, test);
    return test(pendingFormat ?? formatAtPoint(this.story, start, lean));
  }

  fallback(): CharFormat {
    return this.story.defaultChar;
  }

  change({ change, ignoresProtection = false }: Write<CharFormat>): void {
    const { story, cursor } = this;
    const spans = spansToFormat(cursor, ignoresProtection);
    const isPoint = cursor.start === cursor.end && !cursor.state.display?.isPlainText;
    const pending = isPoint ? change(insertionFormat(cursor)) : null;
    story.begin();
    try {
      changeChars(story, spans, change);
      cursor.pendingFormat = pending;
    } finally {
      story.end();
    }
  }
}

export class RangeParas implements FormatSource<ParaFormat> {
  readonly story: Story;
  readonly cursor: Cursor;

  constructor(cursor: Cursor) {
    this.story = cursor.story;
    this.cursor = cursor;
  }

  some(test: (format: ParaFormat) => boolean): boolean {
    const { start, end } = this.cursor.sync();
    const { paras } = this.story;
    const stop = Math.max(end, start + 1);
    // A row's delimiters have no format that a caller can set, so they count only when there is nothing else.
    const skipsDelimiters = this.story.hasTables && paras.some(start, stop, (format) => !isDelimiter(format));
    return paras.some(start, stop, skipsDelimiters ? (format) => !isDelimiter(format) && test(format) : test);
  }

  fallback(): ParaFormat {
    return this.story.defaultPara;
  }

  change({ change, names, wholesale }: Write<ParaFormat>): void {
    const { story } = this;
    const spans = spansToFormat(this.cursor, false);
    const added: ListDefinition[] = [];
    const restart = !wholesale && names.includes("listStart") ? restarting(story, added) : null;
    asOneCall(story, () => {
      changeParas(story, spans, (old) => {
        const format = keepingList(story, old, change(old));
        return restart?.(format) ?? format;
      });
      if (added.length > 0)
        story.document.changeDefinitions({ lists: [...story.document.definitions.lists, ...added] });
    });
  }
}

/** Makes each property that still has the old default's value follow the new one. */
function following<Format extends object>(
  interner: Interner<Format>,
  properties: Properties<Format>,
  old: Format,
  fresh: Format,
): FormatChange<Format> {
  const groups = Object.values(properties)
    .map(({ keys }) => keys)
    .filter((keys) => keys.some((key) => old[key] !== fresh[key]));
  const isAsOld = (format: Format, key: keyof Format) => sameContent(format[key], old[key]);
  return remembering((format) => {
    const changes: Partial<Format> = {};
    for (const keys of groups) {
      if (keys.every((key) => isAsOld(format, key))) for (const key of keys) changes[key] = fresh[key];
    }
    return interner.with(format, changes);
  });
}

/** `change`, worked out once for each format. */
export function remembering<Format>(change: FormatChange<Format>): FormatChange<Format> {
  const known = new Map<Format, Format>();
  return (format) => {
    const changed = known.get(format) ?? change(format);
    known.set(format, changed);
    return changed;
  };
}

function setDefaults(story: Story, char: CharFormat, para: ParaFormat): void {
  story.checkWritable();
  const chars = following(charFormats, FONT_PROPERTIES, story.defaultChar, char);
  const paras = following(paraFormats, PARA_PROPERTIES, story.defaultPara, para);
  const { document } = story;
  if (char === story.defaultChar && para === story.defaultPara) return;
  transact(document, () => {
    for (const other of document.stories.values()) {
      const all = [{ start: 0, end: other.length }];
      changeChars(other, all, chars);
      changeParas(other, all, paras);
    }
    changeDefaults(story, { ...document.defaults, char, para }, chars, paras);
  });
}

export function defaultChars(story: Story): FormatSource<CharFormat> {
  return {
    story,
    cursor: null,
    some: (test) => test(story.defaultChar),
    fallback: () => charFormats.default,
    change: ({ change }) => setDefaults(story, change(story.defaultChar), story.defaultPara),
  };
}

export function defaultParas(story: Story): FormatSource<ParaFormat> {
  return {
    story,
    cursor: null,
    some: (test) => test(story.defaultPara),
    fallback: () => paraFormats.default,
    change: ({ change }) => setDefaults(story, story.defaultChar, change(story.defaultPara)),
  };
}
