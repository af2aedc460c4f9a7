// Builds a story as the file has it, deleted text included. A paragraph's mark waits, since what follows decides its
// spacing, whether it ends a cell, and whether it can be deleted.

import type { Anchor, Revision, SectionBreak } from "../../../model/anchor.js";
import type { CharFormat } from "../../../model/char-format.js";
import type { Fragment } from "../../../model/fragment.js";
import { FragmentBuilder } from "../../../model/fragment-builder.js";
import type { InlineObject } from "../../../model/inline-object.js";
import { IMPLIED_PARAGRAPH, type ParaFormat, paraFormats, type RowFormat } from "../../../model/para-format.js";
import { isEqual } from "../equality.js";
import { retain } from "../kept.js";
import { element } from "../xml/node.js";
import { attributesXml } from "../xml/serialize.js";
import { type Change, type Changes, NO_CHANGES, type ParagraphFormats } from "./formats.js";

export interface WaitingMark {
  readonly formats: ParagraphFormats | undefined;
  format: ParaFormat;
  section: SectionBreak | undefined;
  endsCell: boolean;
}

function isSameChange(a: Change, b: Change, ignoresDate: boolean): boolean {
  const [first, second] = [a.node.attributes, b.node.attributes];
  if (a.node.name !== b.node.name || first.author !== second.author) return false;
  const olds = (change: Change) => change.oldFont ?? change.oldPara;
  return (ignoresDate || first.date === second.date) && isEqual(olds(a), olds(b));
}

function revisionOf({ node, oldFont, oldPara }: Change, type: Revision["type"]): Revision {
  const { id, author = "", date = "", ...others } = node.attributes;
  const kept = { isMove: node.name.startsWith("move"), attributes: attributesXml(element(node.name, others)) };
  const retained = kept.isMove || kept.attributes ? retain("revision", kept) : null;
  return {
    kind: "revision",
    type,
    author,
    date,
    oldFont: oldFont ?? null,
    oldPara: oldPara ?? null,
    stories: [],
    retained,
  };
}

/** Follows one kind of tracked change. Neighbours by one author at one time are one revision, as Word shows them. */
class Tracker {
  change: Change | undefined = undefined;
  anchor: Revision | undefined = undefined;
  readonly #type: Revision["type"];
  readonly #builder: FragmentBuilder;

  constructor(type: Revision["type"], builder: FragmentBuilder) {
    this.#type = type;
    this.#builder = builder;
  }

  closeUnless(next: Change | undefined, ignoresDate = false): void {
    if (!this.change || !this.anchor || next === this.change || (next && isSameChange(this.change, next, ignoresDate)))
      return;
    this.#builder.closeAnchor(this.anchor);
    this.change = this.anchor = undefined;
  }

  open(change: Change | undefined): void {
    if (!change || this.anchor) return;
    this.change = change;
    this.anchor = revisionOf(change, this.#type);
    this.#builder.openAnchor(this.anchor);
  }
}

export class StoryOutput {
  // Set from the start: a field that came later would give a shape that the kept instance does not have.
  mark: WaitingMark | undefined = undefined;
  hasDeletions = false;
  /** How many fields that began in deleted text are open. Such a field stays in one deletion. */
  deletedFields = 0;
  /** The changes that enclose what is being read: those of `ins` and `del` elements, and of its row. */
  changes: Changes = NO_CHANGES;
  readonly #plain: ParagraphFormats;
  readonly #builder = new FragmentBuilder();
  readonly #insertion = new Tracker("insertion", this.#builder);
  readonly #deletion = new Tracker("deletion", this.#builder);
  readonly #font = new Tracker("format", this.#builder);
  readonly #paragraph = new Tracker("format", this.#builder);
  /** The markers that come after the waiting mark. */
  #queue: [anchor: Anchor, isEnd: boolean][] = [];
  readonly #queuedStarts = new Set<Anchor>();
  /** Whether the paragraph has content that is not deleted. */
  #showsSomething = false;
  #tableEnd = -1;
  /** For each open row, the changes of the row itself and those outside it. */
  readonly #rows: { own: Changes; outer: Changes }[] = [];

  /** `plain` is what a paragraph has that says nothing, and so one that the file leaves out. */
  constructor(plain: ParagraphFormats) {
    this.#plain = plain;
  }

  get length(): number {
    return this.#builder.length;
  }

  get isInTable(): boolean {
    return this.#rows.length > 0;
  }

  /** Starts and ends revisions, so that what is added next is in these changes. */
  track({ insertion, deletion }: Changes, font?: Change): void {
    if (!insertion && !deletion && !font && !this.#insertion.anchor && !this.#deletion.anchor && !this.#font.anchor)
      return;
    this.#font.closeUnless(font);
    this.#insertion.closeUnless(insertion);
    this.#deletion.closeUnless(deletion, this.deletedFields > 0);
    this.#deletion.open(deletion);
    this.#insertion.open(insertion);
    this.#font.open(font);
    this.hasDeletions ||= deletion !== undefined;
  }

  addText(text: string, format: CharFormat, font: Change | undefined): void {
    if (!text) return;
    this.track(this.changes, font);
    this.#showsSomething ||= !this.changes.deletion;
    this.#builder.addText(text, format);
  }

  addObject(object: InlineObject, format: CharFormat, font: Change | undefined): void {
    this.track(this.changes, font);
    this.#showsSomething ||= !this.changes.deletion;
    this.#builder.addObject(object, format);
  }

  open(anchor: Anchor): void {
    if (!this.mark) this.#builder.openAnchor(anchor);
    else {
      this.#queue.push([anchor, false]);
      this.#queuedStarts.add(anchor);
    }
  }

  close(anchor: Anchor): void {
    if (this.mark) this.#queue.push([anchor, true]);
    else this.#builder.closeAnchor(anchor);
  }

  /** Ends an anchor that encloses paragraphs before the last one's mark, so that its text can be replaced. */
  closeBeforeMark(anchor: Anchor): void {
    if (this.#queuedStarts.has(anchor)) this.close(anchor);
    else this.#builder.closeAnchor(anchor);
  }

  /** Starts a paragraph whose format was changed by `change`, if by any. */
  startParagraph(change: Change | undefined): void {
    this.#writeMark(true);
    this.#paragraph.closeUnless(change);
    this.#paragraph.open(change);
  }

  startRow(own: Changes): void {
    // Deleting the mark of a paragraph that has text would join it to the row.
    this.#writeMark(!this.#showsSomething);
    this.#paragraph.closeUnless(undefined);
    const outer = this.changes;
    const deletion = outer.deletion ?? own.deletion;
    this.#rows.push({ own: { insertion: own.insertion ?? outer.insertion, deletion }, outer });
    this.changes = deletion ? { insertion: outer.insertion, deletion } : outer;
    this.track(this.#rows[this.#rows.length - 1].own);
    this.#builder.startRow();
  }

  startCell(): void {
    this.#writeMark(false);
  }

  endCell(): void {
    this.#writeQueue();
    this.mark ??= { formats: undefined, format: this.#plain.format, section: undefined, endsCell: true };
    this.mark.endsCell = true;
  }

  endRow(format: RowFormat): void {
    this.#writeMark(false);
    this.#paragraph.closeUnless(undefined);
    const { own, outer } = this.#rows.pop() as { own: Changes; outer: Changes };
    this.track(own);
    this.#builder.endRow(format);
    this.#tableEnd = this.length;
    this.changes = outer;
  }

  /** Gives the last paragraph a section's break, or adds a paragraph for it. */
  endSection(section: SectionBreak): void {
    if (this.mark?.section) this.startParagraph(undefined);
    this.mark ??= { formats: undefined, format: this.#missingFormat(), section, endsCell: false };
    this.mark.section = section;
  }

  /** `unclosed` are the anchors that end with the story. */
  finish(unclosed: readonly Anchor[]): Fragment {
    // A bookmark may take the final mark in, but nothing starts after it.
    const endsLast = ([anchor]: [Anchor, boolean]) => anchor.kind === "bookmark" && !this.#queuedStarts.has(anchor);
    const last = this.#queue.filter(endsLast);
    this.#queue = this.#queue.filter((marker) => !endsLast(marker));
    this.#writeQueue();
    this.#queue = last;
    if (!this.mark) this.track(NO_CHANGES);
    for (const anchor of unclosed) this.#builder.closeAnchor(anchor);
    this.#writeMark(false);
    this.track(NO_CHANGES);
    this.#paragraph.closeUnless(undefined);
    return this.#builder.finish(this.#missingFormat(), this.#plain.markFormat);
  }

  #writeMark(canBeDeleted: boolean): void {
    const { mark } = this;
    if (!mark) return;
    const { formats, format, section, endsCell } = mark;
    const own = formats?.markChanges ?? NO_CHANGES;
    const row = this.#rows.at(-1)?.own;
    const insertion = own.insertion ?? this.changes.insertion ?? (endsCell ? row?.insertion : undefined);
    const deletion = row?.deletion ?? (canBeDeleted ? (own.deletion ?? this.changes.deletion) : undefined);
    this.track(insertion || deletion ? { insertion, deletion } : NO_CHANGES, formats?.markFontChange);
    if (section) this.#builder.openAnchor(section);
    const { markFormat } = formats ?? this.#plain;
    if (endsCell) this.#builder.endCell(format, markFormat);
    else this.#builder.endParagraph(format, markFormat);
    if (section) this.#builder.closeAnchor(section);
    if (!deletion) this.#showsSomething = false;
    this.mark = undefined;
    this.#writeQueue();
  }

  /** The format of a last paragraph that the file does not have. */
  #missingFormat(): ParaFormat {
    return paraFormats.set(this.#plain.format, "retained", this.length === this.#tableEnd ? IMPLIED_PARAGRAPH : "");
  }

  #writeQueue(): void {
    if (this.#queue.length === 0) return;
    for (const [anchor, isEnd] of this.#queue) this.#builder[isEnd ? "closeAnchor" : "openAnchor"](anchor);
    this.#queue = [];
    this.#queuedStarts.clear();
  }
}
