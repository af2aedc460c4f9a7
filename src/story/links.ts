import { tomFriendlyLinkName } from "../constants.js";
import { TomError } from "../error.js";
import { charFormats, withoutLink } from "../model/char-format.js";
import { CR, isMark, LF } from "../model/characters.js";
import type { Span } from "../model/span.js";
import { widestSpanAt } from "./format-spans.js";
import { changeChars } from "./formatting.js";
import type { Story } from "./story.js";
import { isDelimiter } from "./tables.js";
import { HAS_LINKS } from "./traits.js";

export interface Link extends Span {
  readonly url: string;
}

/** The link that holds the unit at `cp`. */
export function linkAt(story: Story, cp: number): Link | null {
  const url = story.chars.at(cp).link;
  return url === "" ? null : { ...widestSpanAt(story, story.chars, ({ link }) => link === url, cp), url };
}

/** The first link that a span touches. An empty span touches the unit after it, or else the one before. */
export function firstLinkIn(story: Story, { start, end }: Span): Link | null {
  const { chars } = story;
  if ((chars.traits & HAS_LINKS) === 0) return null;
  if (start === end) return linkAt(story, start) ?? (start > 0 ? linkAt(story, start - 1) : null);
  for (let cp = start; cp < end; cp = chars.runEnd) if (chars.at(cp).link) return linkAt(story, cp);
  return null;
}

function withWholeLinks(story: Story, start: number, end: number): Span {
  return { start: linkAt(story, start)?.start ?? start, end: linkAt(story, end - 1)?.end ?? end };
}

/** Unlinks every link that a non-empty span touches. */
export function removeLinks(story: Story, { start, end }: Span): void {
  const span = withWholeLinks(story, start, end);
  story.checkEditable(span.start, span.end);
  changeChars(story, [span], withoutLink);
}

/** Makes a non-empty span, with the links that it touches and without a trailing mark, one link. Returns it. */
export function setLink(story: Story, { start, end }: Span, url: string): Span {
  const { text, paras } = story;
  let nameEnd = end;
  if (isMark(text.unitAt(nameEnd - 1))) nameEnd--;
  if (nameEnd > start && nameEnd < end && text.unitAt(nameEnd) === LF && text.unitAt(nameEnd - 1) === CR) nameEnd--;
  if (nameEnd === start) throw new TomError("E_INVALIDARG", "a link needs text, not just a paragraph mark");
  for (let cp = start; story.hasTables && cp < nameEnd; cp = paras.runEnd) {
    const format = paras.at(cp);
    if (isDelimiter(format) || (format.role === "cellEnd" && text.paragraphEnd(cp, true) <= nameEnd)) {
      throw new TomError("E_INVALIDARG", "a link cannot hold the marks of a table");
    }
  }
  const span = withWholeLinks(story, start, nameEnd);
  story.checkEditable(span.start, span.end);
  changeChars(story, [span], (format) => charFormats.with(format, { link: url, linkType: tomFriendlyLinkName }));
  return linkAt(story, start) as Link;
}
