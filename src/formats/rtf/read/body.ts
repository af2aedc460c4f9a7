// One story as it is read. RTF says what a paragraph is, even whether it is in a table, by the state at its end. So a
// paragraph's content waits here until then, and only then goes to the fragment.

import { tomFriendlyLinkName } from "../../../constants.js";
import type { Anchor, Revision } from "../../../model/anchor.js";
import { type CharFormat, charFormats, withoutObject } from "../../../model/char-format.js";
import { hardMarkPattern, OBJECT_TEXT } from "../../../model/characters.js";
import { DELETED_TEXT } from "../../../model/document-content.js";
import {
  appendRun,
  appendRuns,
  emptyRuns,
  type Fragment,
  mapRuns,
  type Runs,
  withMarkers,
} from "../../../model/fragment.js";
import { FragmentBuilder } from "../../../model/fragment-builder.js";
import type { InlineObject } from "../../../model/inline-object.js";
import { DEFAULT_ROW, type ParaFormat, paraFormats, type RowFormat, sameContent } from "../../../model/para-format.js";
import { overridesOf } from "../../../model/styles.js";
import type { DocumentDraft, Draft } from "./document-draft.js";
import { withFrame } from "./frames.js";
import { type Change, Group } from "./group.js";
import { Markers, type Place } from "./markers.js";
import { ItemNumbering } from "./numbering.js";

interface Paragraph extends Place {
  text: string;
  readonly chars: Runs<CharFormat>;
  /** What the file offers, in place of its number or bullet, to readers that know no lists. */
  label: string;
}

const HARD_MARKS = hardMarkPattern();
const newParagraph = (): Paragraph => ({ text: "", chars: emptyRuns(), label: "", start: 0, markers: undefined });

export class Body {
  /** How many stories are around it. */
  readonly depth: number;
  /** The definition in force for the rows at each depth. */
  readonly rows: (RowFormat | undefined)[] = [];
  /** How many pieces of text, objects and marks have been added. */
  additions = 0;
  /** The `additions` after the last `\tommark`, a mark that only we see. */
  impliedMark = -1;
  /** 1 if the next marker lies between the two units of a row's delimiter. */
  markerShift = 0;
  /** Takes unknown words while they belong to the document, a section or a row: that is, until content follows. */
  onUnknown: ((tape: string) => void) | undefined;
  readonly #document: DocumentDraft;
  readonly #numbering: ItemNumbering;
  readonly #builder = new FragmentBuilder();
  readonly #markers = new Markers();
  #paragraph = newParagraph();
  /** The state at the last text, which is that of a last paragraph with no mark. */
  readonly #lastGroup = new Group();
  /** Paragraphs that claim to be in a table. They are, if a cell ends before an ordinary paragraph does. */
  #undecided: [Paragraph, Group][] = [];
  #outerCells = 0;
  /** The mark of a paragraph with contextual spacing, which waits to see if the next is of its style. */
  #waitingMark: { format: ParaFormat; char: CharFormat; style: number } | undefined;
  /** Whether the last thing built is a paragraph that may yet end a section. */
  #endsWithMark = false;
  #isDeleted = false;
  /** The tracked deletions, each with its text and the `additions` at its place. */
  readonly #deletions: { anchor: Draft<Revision>; insertion: Revision | null; body: Body; at: number }[] = [];

  constructor(document: DocumentDraft, outer?: Body) {
    this.#document = document;
    this.#numbering = new ItemNumbering(document);
    this.depth = outer ? outer.depth + 1 : 0;
  }

  get tableDepth(): number {
    return this.#builder.tableDepth;
  }

  /** Whether the last thing read was a `\par`. */
  get endsWithPar(): boolean {
    return this.text === "" && this.#endsWithMark && this.impliedMark !== this.additions;
  }

  /** The text of the current paragraph so far. */
  get text(): string {
    return this.#paragraph.text;
  }

  /** Whether nothing so far bears on the next paragraph, so that `addParagraphs` may be called. */
  get isBetweenParagraphs(): boolean {
    return this.text === "" && this.tableDepth === 0 && this.#undecided.length === 0 && !this.#paragraph.label;
  }

  /** Where the text of a group goes: here, or to the story of a tracked deletion here. */
  storyFor({ charChange: change }: Group): Body {
    if (!change?.isDeleted) return this;
    const anchor = this.#document.revision("deletion", change.deletedBy, change.deletedAt);
    const insertion = this.#insertionOf(change);
    const last = this.#deletions.at(-1);
    if (last?.at === this.additions && sameContent(last.anchor, anchor) && sameContent(last.insertion, insertion))
      return last.body;
    const body = new Body(this.#document, this);
    body.#isDeleted = true;
    // Text that was inserted and then deleted is a deletion inside an insertion. Any other parts two insertions.
    for (const isEnd of [false, true]) {
      const step = this.additions++;
      if (isEnd) this.mark(anchor, true);
      if (insertion) this.#markers.extend(this.#paragraph, this.text.length, 0, insertion, step);
      if (!isEnd) this.mark(anchor, false);
    }
    this.#deletions.push({ anchor, insertion, body, at: this.additions });
    return body;
  }

  /** Starts or ends an anchor here. */
  mark(anchor: Anchor, isEnd: boolean): void {
    this.#markers.add(this.#paragraph, this.text.length + (this.text ? 0 : this.markerShift), anchor, isEnd);
    this.markerShift = 0;
  }

  /** Adds whole paragraphs that are in no list or table. */
  addParagraphs(paragraphs: Fragment): void {
    this.additions++;
    this.pinMarkers();
    this.#numbering.interrupt();
    this.#builder.addParagraphs(paragraphs);
    this.#endsWithMark = true;
  }

  /** Adds text without marks to the current paragraph. */
  addRuns(text: string, chars: Runs<CharFormat>, group: Group, link: string): void {
    this.#add(text, group, false);
    appendRuns(this.#paragraph.chars, link ? mapRuns(chars, (char) => this.#linked(char, link)) : chars);
  }

  /** Only a control word ends a paragraph, so a mark given as a character breaks the line. */
  addText(text: string, group: Group): void {
    const line = text.replace(HARD_MARKS, "\v");
    this.#add(line, group, true);
    appendRun(this.#paragraph.chars, line.length, this.#linked(group.char, group.link));
  }

  addObject(object: InlineObject, group: Group): void {
    this.#add(OBJECT_TEXT, group, true);
    appendRun(this.#paragraph.chars, 1, charFormats.set(this.#linked(group.char, group.link), "object", object));
  }

  /** Takes the last units of the current paragraph back, and returns the format of the very last. */
  takeBack(length: number): CharFormat {
    const paragraph = this.#paragraph;
    const { lengths, formats } = paragraph.chars;
    const format = formats[formats.length - 1];
    paragraph.text = paragraph.text.slice(0, -length);
    for (let left = length; left > 0; left--) {
      if (--lengths[lengths.length - 1] === 0) formats.length = --lengths.length;
    }
    this.#markers.cutBack(paragraph, paragraph.text.length);
    return format;
  }

  setLabel(label: string): void {
    this.#paragraph.label = label;
  }

  endParagraph(group: Group): void {
    const paragraph = this.#takeMarked(group);
    if (group.tableDepth > 0 && this.tableDepth === 0) {
      this.#undecided.push([paragraph, group.inner()]);
      return;
    }
    this.#settle(false);
    // Some writers leave \intbl out after a row's first cell.
    const rowGoesOn = this.tableDepth > 0 && this.#outerCells < (this.rows[1]?.cells.length ?? 0);
    this.#emit(paragraph, group, group.tableDepth || +rowGoesOn, false);
  }

  endCell(group: Group, depth: number): void {
    this.#settle(true);
    this.#emit(this.#takeMarked(group), group, depth, true);
    if (depth === 1) this.#outerCells++;
  }

  /** Ends the row at `depth`, if one is open. */
  endRow(group: Group, depth: number): void {
    if (this.tableDepth < depth) return;
    if (this.text.trim()) this.#emit(this.#takeMarked(group), group, depth, true);
    else this.pinMarkers();
    this.#moveToDepth(depth - 1);
  }

  /** Ends a section with the current paragraph or, if that is empty, with the one before. */
  endSection(anchor: Anchor, group: Group): void {
    this.#settle(false);
    if (this.text || !this.#endsWithMark) this.#emit(this.#takeMarked(group), group, 0, false);
    this.#endWaiting();
    this.#markers.addOnMark(this.#builder.length - 1, anchor);
    this.#endsWithMark = false;
  }

  /** Gives the markers since the last paragraph this very place, before any row that starts or ends here. */
  pinMarkers(): void {
    if (this.#undecided.length > 0) return;
    this.#endWaiting();
    if (this.text) this.#markers.cutBack(this.#paragraph, 0);
    this.#takeParagraph().start = this.#builder.length;
  }

  /** The same where a nested row is about to start, in a row that may have no cell yet. */
  pinMarkersAt(depth: number): void {
    this.#settle(true);
    this.#moveToDepth(depth);
    this.pinMarkers();
  }

  /** `emptyFormat` is for the mark of a story that has no content. `lastSection` goes on a final mark that has none. */
  finish(emptyFormat: CharFormat, lastSection?: Anchor): Fragment {
    const group = this.#lastGroup;
    if (this.text) {
      group.char = withoutObject(this.#paragraph.chars.formats.at(-1) ?? group.char);
      if (group.tableDepth > 0 && this.tableDepth > 0) this.endCell(group, group.tableDepth);
      else this.endParagraph(group);
    }
    this.#settle(false);
    this.#moveToDepth(0);
    this.pinMarkers();
    for (const { anchor, body } of this.#deletions) {
      if (body.additions === 0) continue;
      body.endParagraph(new Group());
      anchor.stories = [this.#document.addStory(DELETED_TEXT, body.finish(charFormats.default))];
    }
    const { length } = this.#builder;
    const fragment = this.#builder.finish(paraFormats.default, emptyFormat);
    const last = fragment.text.length - 1;
    if (lastSection && (this.#endsWithMark || last === length)) this.#markers.addOnMark(last, lastSection);
    return withMarkers(fragment, this.#markers.finish(last));
  }

  /** Word and LibreOffice show a link as the file formats it. The Mac gives links a look of its own. */
  #linked(char: CharFormat, link: string): CharFormat {
    if (!link) return char;
    const { isOwn, isCocoa } = this.#document;
    const shown = isOwn || isCocoa ? char : charFormats.set(char, "hasOwnLinkLook", true);
    return charFormats.set(charFormats.set(shown, "linkType", char.linkType || tomFriendlyLinkName), "link", link);
  }

  #add(text: string, group: Group, isTracked: boolean): void {
    this.#count(text.length, isTracked ? group : undefined);
    this.#paragraph.text += text;
    this.#lastGroup.takeParaState(group);
  }

  /** Notes that `length` units are about to be added, and puts them in the tracked changes of their group. */
  #count(length: number, group: Group | undefined): void {
    const step = this.additions++;
    this.onUnknown = undefined;
    const change = group?.charChange;
    if (!change) return;
    const span = (anchor: Revision) => this.#markers.extend(this.#paragraph, this.text.length, length, anchor, step);
    const insertion = !this.#isDeleted && this.#insertionOf(change);
    if (insertion) span(insertion);
    if (change.old) {
      const revision = this.#document.revision("format", change.formattedBy, change.formattedAt);
      span({ ...revision, oldFont: overridesOf(change.old.char, group.char) });
    }
  }

  #insertionOf({ isInserted, insertedBy, insertedAt }: Change): Revision | null {
    return isInserted ? this.#document.revision("insertion", insertedBy, insertedAt) : null;
  }

  /** Takes the current paragraph, as its mark is read. */
  #takeMarked(group: Group): Paragraph {
    const change = group.paraChange;
    this.#count(1, group);
    if (change?.old) {
      const anchor = this.#document.revision("format", change.formattedBy, change.formattedAt);
      anchor.oldPara = overridesOf(change.old.para, group.para);
      this.#markers.add(this.#paragraph, 0, anchor, false);
      this.#markers.add(this.#paragraph, this.text.length + 1, anchor, true);
    }
    return this.#takeParagraph();
  }

  #takeParagraph(): Paragraph {
    const paragraph = this.#paragraph;
    this.#paragraph = newParagraph();
    return paragraph;
  }

  #settle(inTable: boolean): void {
    if (this.#undecided.length === 0) return;
    for (const [paragraph, group] of this.#undecided)
      this.#emit(paragraph, group, inTable ? group.tableDepth : 0, false);
    this.#undecided = [];
  }

  #endWaiting(): void {
    if (this.#waitingMark) this.#builder.endParagraph(this.#waitingMark.format, this.#waitingMark.char);
    this.#waitingMark = undefined;
  }

  #moveToDepth(depth: number): void {
    if (depth === this.tableDepth) return;
    this.#endWaiting();
    if (this.tableDepth === 0) this.#outerCells = 0;
    this.#numbering.interrupt();
    while (this.tableDepth > depth) this.#builder.endRow(this.rows[this.tableDepth] ?? DEFAULT_ROW);
    while (this.tableDepth < depth) this.#builder.startRow();
  }

  #emit(paragraph: Paragraph, group: Group, depth: number, endsCell: boolean): void {
    const builder = this.#builder;
    this.#moveToDepth(depth);
    let format = withFrame(this.#numbering.formatOf(group, paragraph.label));
    const { char, style } = group;
    const isContextual = group.isContextual && !this.#document.isOwn;
    if (isContextual && this.#waitingMark?.style === style) {
      this.#waitingMark.format = paraFormats.set(this.#waitingMark.format, "spaceAfter", 0);
      format = paraFormats.set(format, "spaceBefore", 0);
    }
    this.#endWaiting();
    paragraph.start = builder.length;
    builder.addRuns(paragraph.text, paragraph.chars);
    this.#endsWithMark = depth === 0;
    if (endsCell) builder.endCell(format, char);
    else if (isContextual) this.#waitingMark = { format, char, style };
    else builder.endParagraph(format, char);
  }
}
