// The control words of bookmarks, comments, and the anchors that only we read.
import { tomCommentsStory } from "../../../../constants.js";
import { type Anchor, CONTROL_TYPES, type Comment, type FormControl } from "../../../../model/anchor.js";
import { unpackDate } from "../../common/dates.js";
import { EXACT_ANCHOR, type ExactAnchor, parseExact } from "../../common/exact.js";
import { retain, textOf } from "../../common/tape.js";
import type { Body } from "../body.js";
import type { Draft } from "../document-draft.js";
import type { Handler, Parser, Words } from "../parser.js";
import { beginsInStory, each } from "../word-lists.js";

const newComment = (): Draft<Comment> => ({
  kind: "comment",
  author: "",
  initials: "",
  date: "",
  stories: [],
  retained: null,
});

class Anchors {
  /** Those that have started and not ended, by a letter for their kind and then their name. */
  readonly open = new Map<string, { anchor: Anchor; body: Body }>();
  readonly bookmarkNames = new Set<string>();
  /** The spans that wait for a comment's text. */
  readonly spans = new Map<string, Draft<Comment>>();
  /** The author of the comment that comes next. */
  signature = { author: "", initials: "" };
  /** The innermost comment that is open: its date, and the name of its span. */
  comment = { date: "", span: "" };
}

function start(parser: Parser, key: string, anchor: Anchor): void {
  const { body } = parser;
  end(parser, key);
  parser.part(Anchors).open.set(key, { anchor, body });
  body.mark(anchor, false);
}

function end(parser: Parser, key: string): boolean {
  const { open } = parser.part(Anchors);
  const started = open.get(key);
  started?.body.mark(started.anchor, true);
  return open.delete(key);
}

/** Tells of the anchors that the file never ends. */
export function checkAnchors(parser: Parser): void {
  if (parser.part(Anchors).open.size > 0) parser.losses.add("Bookmarks that never end run to the end of their text.");
}

/** A group in a story, whose text and tape go to `act`. */
function named(act: (parser: Parser, name: string, tape: string) => void): Handler {
  return (parser) => parser.record((tape) => parser.group.destination || act(parser, textOf(tape).trim(), tape));
}

function detail(act: (anchors: Anchors, text: string) => void): Handler {
  return (parser) => parser.capture((text) => act(parser.part(Anchors), text));
}

function openComment(parser: Parser): void {
  const anchors = parser.part(Anchors);
  const { document, group } = parser;
  const host = parser.body;
  const { spans, signature, comment: outer } = anchors;
  anchors.signature = { author: "", initials: "" };
  anchors.comment = { date: "", span: "" };
  parser.openStory((body) => {
    const { date, span } = anchors.comment;
    const anchor = Object.assign(spans.get(span) ?? newComment(), signature, { date });
    anchor.stories = [document.addStory(tomCommentsStory, body.finish(group.char))];
    if (spans.delete(span)) end(parser, `c${span}`);
    else for (const isEnd of [false, true]) host.mark(anchor, isEnd);
    anchors.comment = outer;
  });
}

function readOwnAnchor(parser: Parser, members: string): void {
  const exact = parseExact<ExactAnchor>(EXACT_ANCHOR, members);
  const { id, date, code, tag = "", placeholder = "", name = "", texts = [], values = [] } = exact;
  const type = CONTROL_TYPES.find((known) => known === exact.type);
  const choices = texts.map((text, i) => ({ text, value: values[i] ?? text }));
  const form: FormControl | null = type ? { type, name, choices } : null;
  const base = { stories: [], retained: null };
  if (date) parser.part(Anchors).comment.date = date;
  else if (code !== undefined) start(parser, `o${id}`, { kind: "field", code, form, ...base });
  else if (form) start(parser, `o${id}`, { kind: "contentControl", form, tag, placeholder, ...base });
}

function keptPoint(loss: string): Handler {
  return named((parser, _, tape) => {
    const anchor: Anchor = {
      kind: "retained",
      isOnMark: false,
      stories: [],
      retained: retain(parser.portable(tape), loss),
    };
    for (const isEnd of [false, true]) parser.body.mark(anchor, isEnd);
  });
}

export const anchorWords = (): Words => ({
  bkmkstart: named((parser, name, tape) => {
    const { bookmarkNames } = parser.part(Anchors);
    const columns = tape.match(/\\bkmkcol\S+ /g)?.join("");
    if (bookmarkNames.has(name)) parser.losses.add("Of bookmarks with one name, only the first is kept.");
    else start(parser, `b${name}`, { kind: "bookmark", name, stories: [], retained: columns ? retain(columns) : null });
    bookmarkNames.add(name);
  }),
  bkmkend: named((parser, name) => {
    if (!end(parser, `b${name}`) && !parser.part(Anchors).bookmarkNames.has(name)) {
      parser.losses.add("Bookmarks that never start are left out.");
    }
  }),

  atrfstart: named((parser, name) => {
    const anchor = newComment();
    parser.part(Anchors).spans.set(name, anchor);
    start(parser, `c${name}`, anchor);
  }),
  atrfend: named((parser, name) => end(parser, `c${name}`)),
  atnid: detail(({ signature }, initials) => Object.assign(signature, { initials })),
  atnauthor: detail(({ signature }, author) => Object.assign(signature, { author })),
  atndate: detail(({ comment }, bits) => Object.assign(comment, { date: unpackDate(+bits) })),
  atnref: detail(({ comment }, span) => Object.assign(comment, { span: span.trim() })),
  annotation: beginsInStory(openComment),

  tomshift({ story }) {
    story.markerShift = 1;
  },
  tomanchor: named(readOwnAnchor),
  tomend: named((parser, id) => end(parser, `o${id}`)),

  ...each(["xe", "tc", "tcn"], keptPoint("Index and contents entries are left out.")),
  ...each(["protstart", "protend"], keptPoint("The document's protection is left out.")),
});
