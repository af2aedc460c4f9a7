// The control words of footnotes and endnotes. `\chftn` is an automatic mark, in the text and again in the note.
import { tomEndnotesStory, tomFootnotesStory } from "../../../../constants.js";
import { type Fragment, sliceFragment, withMarkers } from "../../../../model/fragment.js";
import { BLANK_OBJECT } from "../../../../model/inline-object.js";
import type { KeptNote } from "../../common/kept.js";
import { retain } from "../../common/tape.js";
import type { Body } from "../body.js";
import type { Group } from "../group.js";
import type { Parser, Words } from "../parser.js";
import { beginsInStory } from "../word-lists.js";
import { lookOf } from "./style.js";

const MAX_CUSTOM_MARK = 10;

/** The note that is being read. */
interface OpenNote {
  type: number;
  readonly body: Body;
  /** The state of the `\chftn` that began it. */
  mark?: Group;
  customLength?: number;
  /** Whether its first paragraph is there only to hold its mark. */
  hasLeadParagraph?: boolean;
}

class Notes {
  /** The last `\chftn`: its state, its story, and that story's `additions` then. */
  mark: { group: Group; body: Body; additions: number } | undefined;
  open: OpenNote | undefined;
}

/** Only our own files give a custom mark's `length`, but the text before the note ends with it and the note starts with it. */
function customMarkOf(before: string, { text, chars }: Fragment, length = 0): string {
  const given = length > 0 ? before.slice(-length) : "";
  if (/^[^\p{Cc}\u2029\ufff9-\ufffc]+$/u.test(given)) return given;
  let mark = /^[^\s\ufff9\ufffc]*/.exec(text.slice(0, Math.min(chars.lengths[0], MAX_CUSTOM_MARK)))?.[0] ?? "";
  while (!before.endsWith(mark)) mark = mark.slice(0, -1);
  return mark;
}

function withoutStart(fragment: Fragment, length: number): Fragment {
  const markers = (fragment.markers ?? []).map((marker) => ({ ...marker, cp: Math.max(0, marker.cp - length) }));
  return withMarkers(sliceFragment(fragment, length, fragment.text.length), markers);
}

function openNote(parser: Parser, group: Group): void {
  const notes = parser.part(Notes);
  const { document, lexer } = parser;
  if (notes.open) {
    document.losses.add("Notes inside notes are left out.");
    lexer.skipToClose();
    return;
  }
  const { mark } = notes;
  const isAutomatic = mark?.body === parser.body && mark.additions === parser.body.additions;
  const markGroup = isAutomatic ? mark.group : group.inner();
  const host = parser.story.storyFor(markGroup);
  const body = parser.openStory(() => {
    const { endsWithPar } = body;
    let fragment = body.finish(group.char);
    let font = note.mark?.char;
    const customMark = isAutomatic || font ? "" : customMarkOf(host.text, fragment, note.customLength);
    if (customMark) markGroup.char = host.takeBack(customMark.length);
    if (customMark && fragment.text.startsWith(customMark)) {
      font = fragment.chars.formats[0];
      fragment = withoutStart(fragment, customMark.length);
    }
    if (note.hasLeadParagraph && fragment.text.startsWith("\r\ufff9")) fragment = withoutStart(fragment, 1);
    const kept: KeptNote = { hasMark: isAutomatic, endsWithPar, font: font ? lookOf(font) : null };
    const stories = [document.addStory(note.type, fragment)];
    host.addObject({ ...BLANK_OBJECT, kind: "note", customMark, stories, retained: retain(kept) }, markGroup);
    notes.open = notes.mark = undefined;
  });
  const note: OpenNote = { type: tomFootnotesStory, body };
  notes.open = note;
}

export const noteWords = (): Words => ({
  footnote: beginsInStory(openNote),
  ftnalt: (parser) => Object.assign(parser.part(Notes).open ?? {}, { type: tomEndnotesStory }),
  // These two are our own.
  tomnote: (parser, _, customLength) => Object.assign(parser.part(Notes).open ?? {}, { customLength }),
  tomlead: (parser) => Object.assign(parser.part(Notes).open ?? {}, { hasLeadParagraph: true }),
  chftn(parser, group) {
    const notes = parser.part(Notes);
    if (notes.open) notes.open.mark ??= group.inner();
    else notes.mark = { group: group.inner(), body: parser.body, additions: parser.body.additions };
  },
});
