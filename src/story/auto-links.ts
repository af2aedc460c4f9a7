// Finds URLs in the text while `autoURLDetect` is on.
import { tomAutoLinkEmail, tomAutoLinkURL } from "../constants.js";
import { TomError } from "../error.js";
import { type CharFormat, charFormats, withoutLink } from "../model/char-format.js";
import { changeChars } from "./formatting.js";
import type { Story } from "./story.js";

/** A longer URL is not detected, which bounds what a keystroke has to look at. */
const MAX_URL_LENGTH = 4096;
const PIECE = 1 << 20;

/** What cannot be part of a URL: controls, spaces, quotes, angle brackets, East Asian punctuation and objects. */
const STOPS = '\\0-\\x20\\s"<>\\u3001-\\u303f\\uff01-\\uff0f\\ufff9-\\ufffc';
let stopPattern: RegExp | undefined;
let urlPattern: RegExp | undefined;

function endsWord(story: Story, cp: number): boolean {
  stopPattern ??= new RegExp(`[${STOPS}]`);
  return stopPattern.test(String.fromCharCode(story.text.unitAt(cp)));
}

/** The nearest edge of a word from `cp`, looking no further than a URL can reach. */
function wordEdge(story: Story, cp: number, direction: 1 | -1): number {
  let edge = cp;
  for (let steps = 0; steps <= MAX_URL_LENGTH; steps++, edge += direction) {
    if (direction > 0 ? endsWord(story, edge) : edge === 0 || endsWord(story, edge - 1)) break;
  }
  return edge;
}

/** The URL without the punctuation that closes the sentence round it. */
function trimmed(candidate: string): string {
  let unopened = candidate.split(/[)\]}]/).length - candidate.split(/[([{]/).length;
  let end = candidate.length;
  for (; ".,;:!?'’”…".includes(candidate[end - 1]) || (")]}".includes(candidate[end - 1]) && unopened-- > 0); ) end--;
  return candidate.slice(0, end);
}

const isDetected = (format: CharFormat): boolean => format.linkType >= tomAutoLinkURL;
const undetected = (format: CharFormat): CharFormat => (isDetected(format) ? withoutLink(format) : format);

function detectIn(story: Story, start: number, end: number): void {
  urlPattern ??= new RegExp(`\\b((?:https?|ftps?|file)://|mailto:|www\\.)[^${STOPS}]+`, "gi");
  let done = start;
  for (const match of story.text.slice(start, end).matchAll(urlPattern)) {
    const link = match[0].length > MAX_URL_LENGTH ? "" : trimmed(match[0]);
    const span = { start: start + match.index, end: start + match.index + link.length };
    const isNamed = story.chars.some(span.start, span.end, (format) => format.link !== "" && !isDetected(format));
    if (link.length <= match[1].length || isNamed) continue;
    const linkType = /^mailto:/i.test(link) ? tomAutoLinkEmail : tomAutoLinkURL;
    changeChars(story, [{ start: done, end: span.start }], undetected);
    changeChars(story, [span], (format) => charFormats.with(format, { link, linkType }));
    done = span.end;
  }
  changeChars(story, [{ start: done, end }], undetected);
}

/** Brings the detected links of the words that touch `[start, end]` up to date. `end` is below the story's length. */
export function detectLinks(story: Story, start: number, end: number): void {
  const last = wordEdge(story, end, 1);
  try {
    for (let from = wordEdge(story, start, -1); from < last; ) {
      const to = from + PIECE < last ? Math.min(last, wordEdge(story, from + PIECE, 1)) : last;
      detectIn(story, from, to);
      from = to;
    }
  } catch (error) {
    // The edit is made, and must not fail for want of memory for a link.
    if (!(error instanceof TomError && error.code === "E_OUTOFMEMORY")) throw error;
  }
}
