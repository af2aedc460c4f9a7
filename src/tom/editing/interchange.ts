// A range's text as a document of its own, and a document in a string as text for a range.

import { CP_UTF8, tomRTF } from "../../constants.js";
import { TomError } from "../../error.js";
import { runJob } from "../../formats/converter.js";
import { CP_WESTERN } from "../../formats/encoding/code-pages.js";
import { converterFor } from "../../formats/registry.js";
import { charFormats, withoutLink, withoutObject } from "../../model/char-format.js";
import { NO_DEFINITIONS } from "../../model/definitions.js";
import { type DocumentContent, withoutFinalMark, withoutLastSection } from "../../model/document-content.js";
import { joinFragments, plainFragment } from "../../model/fragment.js";
import { paraFormats } from "../../model/para-format.js";
import { copyOf } from "../../story/copying.js";
import type { Cursor } from "../state/cursor.js";

/** Rich text with a final mark added, so that reading it back and leaving that out gives the same text. */
export function withFinalMark(content: DocumentContent): DocumentContent {
  const { fragment } = content.hasFinalMark ? withoutLastSection(content) : content;
  const char = fragment.chars.formats.at(-1) ?? charFormats.default;
  const last = fragment.paras.formats.at(-1);
  const para = last?.tableDepth === 0 ? last : paraFormats.default;
  return {
    ...content,
    fragment: joinFragments([fragment, plainFragment("\r", withoutLink(withoutObject(char)), para)]),
  };
}

/** A copy without what its document says of itself: its title, its author, and the rest of its file. */
export function asExcerpt(content: DocumentContent): DocumentContent {
  const { definitions = NO_DEFINITIONS } = content;
  return { ...content, definitions: { ...definitions, properties: {}, customProperties: {}, retained: [] } };
}

/** The range as a whole story. */
export function asStory({ story, start, end }: Cursor): DocumentContent {
  const content = asExcerpt(copyOf(story, start, end));
  return end === story.length ? content : withFinalMark(content);
}

/** RTF or HTML of an excerpt. */
export function writeMarkup(content: DocumentContent, format: number): string {
  return new TextDecoder().decode(converterFor(format).write(content, { codePage: 0, bom: false }));
}

/** RTF or HTML as a whole document, for a range's story. */
export function parseMarkup({ story }: Cursor, markup: string, format: number, isPasted = false): DocumentContent {
  if (format === tomRTF && !/^\s*\{\\u?rtf/.test(markup)) throw new TomError("E_INVALIDARG", "the text is not RTF");
  // The byte-order mark overrules whatever code page the markup declares.
  const bytes = new TextEncoder().encode(
    `\ufeff${format === tomRTF ? markup.trimStart() : markup.replace(/^\ufeff/, "")}`,
  );
  const options = { codePage: CP_UTF8, ansiCodePage: CP_WESTERN, defaultChar: story.defaultChar, isPasted };
  return runJob(converterFor(format).read(bytes, options));
}

/** A whole document, to replace a range. Its final mark comes along only to stand for the story's own. */
export function fitToRange({ story, end }: Cursor, whole: DocumentContent): DocumentContent {
  return end === story.length ? whole : withoutFinalMark(whole);
}

/** The content of RTF or HTML, to replace a range. */
export function readMarkup(cursor: Cursor, markup: string, format: number): DocumentContent {
  return fitToRange(cursor, parseMarkup(cursor, markup, format));
}
