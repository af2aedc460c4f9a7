// What to write where each anchor starts and ends. Anchors may lie in any way, while elements and fields must nest.

import { firstIndex } from "../../../bisect.js";
import { tomCommentsStory } from "../../../constants.js";
import {
  type Anchor,
  type Comment,
  type Field,
  type Marker,
  type PlacedAnchor,
  placedAnchors,
  type SectionBreak,
} from "../../../model/anchor.js";
import { type CharFormat, withoutLink, withoutObject } from "../../../model/char-format.js";
import type { Fragment } from "../../../model/fragment.js";
import { bearsScript, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { linkOfCode } from "../field-code.js";
import { type ContentLevel, keptAs } from "../kept.js";
import { escaped } from "../xml/serialize.js";
import type { Paragraph } from "./blocks.js";
import type { DocumentContext, Place } from "./context.js";
import { controlTags } from "./controls.js";
import { fieldMarkup } from "./fields.js";
import type { OpenRevisions } from "./revisions.js";
import type { RunWriter, Tags } from "./runs.js";

export const SECTION_LOSS = "Section breaks that have no paragraph of the main text to themselves are left out.";
const CONTROL_LOSS = "Content controls in comments are left out; their text is kept.";
const COMMENT_LOSS = "Comments on comments are left out.";
/** No form field's value is longer. */
const MAX_VALUE_LENGTH = 1024;
// biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
const NOT_A_MARK = /[^\r\n\u2029\ufff9\ufffb\u0007]/;

interface OpenField {
  readonly field: Field;
  /** Its last run; `""` for a `fldSimple`. */
  readonly end: string;
  readonly isInLink: boolean;
  readonly outerLink: string;
}

export class AnchorWriter {
  readonly anchors: readonly PlacedAnchor[];
  /** The anchors that are written around whole paragraphs, cells or rows, and so not here. */
  readonly enclosing = new Set<Anchor>();
  readonly sectionEnds = new Set<number>();
  /** The break that waits for the mark of a paragraph outside tables. */
  section: SectionBreak | undefined = undefined;
  /** What goes after the last paragraph. */
  trailer = "";
  /** Text before this position is not written, as a field's head says it. */
  derivedEnd = 0;
  readonly #fragment: Fragment;
  readonly #markers: readonly Marker[];
  readonly #context: DocumentContext;
  readonly #place: Place;
  readonly #runs: RunWriter;
  readonly #revisions: OpenRevisions;
  readonly #ends = new Map<Anchor, number>();
  readonly #points = new Set<Anchor>();
  /** The id of each range that has started. */
  readonly #ids = new Map<Anchor, number>();
  readonly #fields: OpenField[] = [];
  readonly #openFields = new Set<Anchor>();
  /** Markers between rows that only a paragraph can hold. */
  #deferred: Marker[] = [];
  #next = 0;
  #runEnds: number[] | undefined;

  constructor(fragment: Fragment, context: DocumentContext, place: Place, runs: RunWriter, revisions: OpenRevisions) {
    this.#fragment = fragment;
    this.#markers = fragment.markers ?? [];
    this.#context = context;
    this.#place = place;
    this.#runs = runs;
    this.#revisions = revisions;
    this.anchors = placedAnchors(this.#markers);
    for (const { anchor, start, end } of this.anchors) {
      if (start === end) this.#points.add(anchor);
      this.#ends.set(anchor, end);
      if (anchor.kind === "section") this.sectionEnds.add(end);
      context.loseForeign(anchor.retained);
    }
  }

  /** The position of the next marker. */
  get nextCp(): number {
    return this.#next < this.#markers.length ? this.#markers[this.#next].cp : Infinity;
  }

  /** The element for an anchor that encloses content, if it is of such a kind. `isSplit` says that it needs several. */
  enclosureOf({ anchor, start, end }: PlacedAnchor, isSplit = false): Tags | undefined {
    const { target, ids } = this.#context;
    const wrapper = keptAs("wrapper", anchor.retained);
    if (wrapper) return { start: ids.unique(target.adopt(wrapper.start)), end: wrapper.end };
    if (anchor.kind !== "contentControl") return undefined;
    if (this.#place.type === tomCommentsStory) {
      this.#context.lose(CONTROL_LOSS);
      return undefined;
    }
    return controlTags(anchor, this.shownText(start, end), isSplit, this.#context, this.#place);
  }

  /** The markup for the markers up to `cp`, where an element of this level may stand. */
  between(cp: number, level: ContentLevel): string {
    let xml = "";
    for (; this.nextCp <= cp; this.#next++) {
      const marker = this.#markers[this.#next];
      const { anchor, isEnd } = marker;
      const point = keptAs("point", anchor.retained);
      if (anchor.kind === "revision") this.#revisions.pass(anchor, isEnd);
      else if (point?.level === level) xml += isEnd ? "" : this.#pointXml(anchor);
      else if (anchor.kind === "section") this.#passSection(anchor, isEnd);
      else {
        const range = this.#rangeXml(marker);
        xml += range ?? "";
        if (range === undefined || (anchor.kind === "comment" && isEnd)) this.#deferred.push(marker);
      }
    }
    return xml;
  }

  startParagraph(paragraph: Paragraph): void {
    if (this.#deferred.length === 0) return;
    for (const marker of this.#deferred.splice(0)) {
      if (marker.anchor.kind === "comment") this.#addReference(marker.anchor);
      else this.#write(marker, paragraph.start, paragraph);
    }
  }

  /** Writes the markers up to `cp` in a paragraph. */
  writeUpTo(cp: number, paragraph: Paragraph): void {
    for (; this.nextCp <= cp; this.#next++) {
      const marker = this.#markers[this.#next];
      const { anchor, isEnd } = marker;
      // What ends after the final mark has to end before it, but still applies to it.
      if (marker.cp >= paragraph.end && (anchor.kind === "revision" || anchor.kind === "section")) continue;
      if (anchor.kind === "revision") this.#revisions.pass(anchor, isEnd);
      else if (anchor.kind === "bookmark" && isEnd && marker.cp >= paragraph.end)
        this.trailer += this.#rangeXml(marker);
      else if (anchor.kind === "section") this.#passSection(anchor, isEnd);
      else this.#write(marker, Math.min(marker.cp, paragraph.markStart), paragraph);
    }
  }

  /** The text between two positions, less what tracked changes deleted, unless they deleted all of it. */
  shownText(start: number, end: number): string {
    const { text } = this.#fragment;
    let shown = "";
    let from = start;
    for (let i = this.#markerIndexAt(start); i < this.#markers.length && this.#markers[i].cp < end; i++) {
      const { anchor, isEnd, cp } = this.#markers[i];
      if (isEnd || anchor.kind !== "revision" || anchor.type !== "deletion" || anchor === this.#revisions.deletion)
        continue;
      shown += text.slice(from, cp);
      from = this.#ends.get(anchor) as number;
    }
    return shown + text.slice(from, Math.max(from, end));
  }

  #passSection(section: SectionBreak, isEnd: boolean): void {
    if (isEnd) return;
    if (this.section) this.#context.lose(SECTION_LOSS);
    this.section = section;
  }

  #markerIndexAt(cp: number): number {
    return firstIndex(this.#markers.length, (i) => this.#markers[i].cp >= cp);
  }

  #write(marker: Marker, cp: number, paragraph: Paragraph): void {
    const runs = this.#runs;
    const { anchor, isEnd } = marker;
    const end = this.#ends.get(anchor) as number;
    const range = this.#rangeXml(marker);
    if (range !== undefined) {
      // As Word does, a bookmark that ends with a paragraph's mark ends between the paragraphs.
      const endsBefore = isEnd && anchor.kind === "bookmark" && cp === paragraph.start && !this.#points.has(anchor);
      if (endsBefore) runs.addBlock(range);
      else runs.addMarker(range);
      if (anchor.kind === "comment" && isEnd) this.#addReference(anchor);
    } else if (anchor.kind === "field") {
      if (isEnd) this.#endField(anchor);
      else this.#startField(anchor, cp, Math.max(cp, end), paragraph);
    } else if (keptAs("point", anchor.retained)) {
      if (!isEnd) this.#addPoint(anchor);
    } else if (keptAs("dropCap", anchor.retained)) {
      this.#passDropCap(marker, cp === paragraph.start && cp < end && end <= paragraph.markStart);
    } else if (isEnd) runs.close(anchor);
    else if (!this.enclosing.has(anchor)) {
      const enclosure = this.enclosureOf({ anchor, start: cp, end }, end > paragraph.markStart);
      if (enclosure && keptAs("wrapper", anchor.retained)?.level !== "run") runs.openWrapper(anchor, enclosure);
      else if (enclosure && cp < end) {
        runs.setLink(runs.linkOf(this.#formatAt(cp)), this.#formatAt(cp));
        runs.openGuide(anchor, enclosure);
      }
    }
  }

  /** The element for one end of a bookmark, a comment or their like; undefined for an anchor of another kind. */
  #rangeXml({ anchor, isEnd }: Marker): string | undefined {
    const context = this.#context;
    const kept = keptAs("range", anchor.retained);
    const name = anchor.kind === "comment" ? "commentRange" : anchor.kind === "bookmark" ? "bookmark" : kept?.name;
    if (!name) return undefined;
    if (isEnd) return this.#ids.has(anchor) ? `<w:${name}End w:id="${this.#ids.get(anchor)}"/>` : "";
    if (this.#place.isRepeat) return "";
    if (anchor.kind === "comment" && this.#place.type === tomCommentsStory) {
      context.lose(COMMENT_LOSS);
      return "";
    }
    const id = anchor.kind === "comment" ? context.addComment(anchor) : context.ids.annotations.fresh();
    this.#ids.set(anchor, id);
    const xml = `<w:${name}Start w:id="${id}"${anchor.kind === "bookmark" ? ` w:name="${escaped(anchor.name)}"` : ""}`;
    return kept ? context.target.adopt(`${xml}${kept.attributes}/>`) : `${xml}/>`;
  }

  #addReference(comment: Comment): void {
    const { target, ids } = this.#context;
    if (!this.#ids.has(comment)) return;
    const properties = ids.unique(target.adopt(keptAs("comment", comment.retained)?.runProperties ?? ""));
    const reference = `<w:commentReference w:id="${this.#ids.get(comment)}"/>`;
    // LibreOffice 7.4 cannot open a file with a comment in a note or a header. It passes over this choice, which Word takes.
    const choice = () =>
      target.adopt(`<mc:AlternateContent><mc:Choice Requires="w15">${reference}</mc:Choice></mc:AlternateContent>`);
    this.#runs.addRuns(`<w:r>${properties}${this.#place.type === 0 ? reference : choice()}</w:r>`);
  }

  #pointXml({ retained }: Anchor): string {
    const { target, ids } = this.#context;
    const markup = keptAs("point", retained)?.markup;
    return markup ? ids.unique(target.adoptWithParts(markup, this.#place.part)) : "";
  }

  #addPoint(anchor: Anchor): void {
    const level = keptAs("point", anchor.retained)?.level;
    const xml = this.#pointXml(anchor);
    if (level === "run") this.#runs.addRuns(`<w:r>${xml}</w:r>`);
    else if (level === "inline") this.#runs.addInline(xml);
    else this.#runs.addBlock(xml);
  }

  #passDropCap({ anchor, isEnd }: Marker, startsParagraph: boolean): void {
    const runs = this.#runs;
    const { paragraphProperties = "", runProperties = "" } = keptAs("dropCap", anchor.retained) ?? {};
    const { target, ids } = this.#context;
    if (!isEnd && startsParagraph) runs.fixedProperties = ids.unique(target.adopt(runProperties));
    else if (isEnd && runs.fixedProperties !== undefined) {
      runs.fixedProperties = undefined;
      runs.breakParagraph(ids.unique(target.adopt(paragraphProperties)));
    }
  }

  #startField(field: Field, start: number, end: number, paragraph: Paragraph): void {
    const runs = this.#runs;
    const context = this.#context;
    const link = linkOfCode(field.code);
    // A field that ends here would take this one with it, if its end came after this start.
    while (start < end && this.#fields.length > 0) {
      const last = this.#fields[this.#fields.length - 1].field;
      if ((this.#ends.get(last) as number) > start) break;
      this.#endField(last);
    }
    if (bearsScript(link)) context.lose(SCRIPT_LINK_LOSS);
    // A link whose URL has been changed is no longer this field.
    if (link && (bearsScript(link) || !this.#isAllLinked(start, end, link))) return;
    const first = this.#formatAt(start);
    const isInParagraph = end <= paragraph.markStart;
    const url = start === end ? runs.link : runs.linkOf(first);
    const isInLink = !link && url !== "" && isInParagraph && this.#isAllLinked(start, end, url);
    const kept = keptAs("field", field.retained);
    const { insertion, deletion } = this.#revisions;
    let last = "";
    if (kept?.simpleStart && kept.code === field.code && isInParagraph && !isInLink && !insertion && !deletion) {
      runs.openWrapper(field, { start: context.target.adopt(kept.simpleStart), end: "</w:fldSimple>" });
    } else {
      const text = isInParagraph && this.#canBeValue(start, end) ? this.#fragment.text.slice(start, end) : undefined;
      const markup = fieldMarkup(
        field,
        text,
        () => this.shownText(start, end),
        () => runs.propertiesOf(withoutObject(withoutLink(first))),
        context,
        this.#place,
      );
      if (!markup) return;
      runs.setLink(isInLink ? url : "", first);
      for (const [i, head] of markup.head.entries()) {
        if (i > 0) runs.breakParagraph(markup.paragraphs[i - 1]);
        runs.addRuns(head);
      }
      if (markup.isDerived) this.derivedEnd = end;
      last = markup.end;
    }
    this.#fields.push({ field, end: last, isInLink, outerLink: runs.fieldLink });
    this.#openFields.add(field);
    runs.fieldLink = link || runs.fieldLink;
  }

  /** Whether a field's head could say this text, which it cannot if the text has anchors or several formats. */
  #canBeValue(start: number, end: number): boolean {
    if (end - start < 2) return true;
    const hasMarker = this.#markers[this.#markerIndexAt(start + 1)].cp < end;
    return end - start <= MAX_VALUE_LENGTH && !hasMarker && this.#runIndexAt(start) === this.#runIndexAt(end - 1);
  }

  /** Ends a field, and with it those that started inside it. */
  #endField(ended: Field): void {
    while (this.#openFields.has(ended)) {
      const { field, end, isInLink, outerLink } = this.#fields.pop() as OpenField;
      this.#openFields.delete(field);
      if (!isInLink) this.#runs.setLink("");
      if (end) this.#runs.addRuns(end);
      else this.#runs.close(field);
      this.#runs.fieldLink = outerLink;
    }
  }

  #runIndexAt(cp: number): number {
    let total = 0;
    this.#runEnds ??= this.#fragment.chars.lengths.map((length) => (total += length));
    const ends = this.#runEnds;
    return Math.min(
      ends.length - 1,
      firstIndex(ends.length, (i) => ends[i] > cp),
    );
  }

  #formatAt(cp: number): CharFormat {
    return this.#fragment.chars.formats[this.#runIndexAt(cp)];
  }

  /** Whether all the text between two positions, apart from paragraph marks, leads to `url`. */
  #isAllLinked(start: number, end: number, url: string): boolean {
    const { text, chars } = this.#fragment;
    for (let i = this.#runIndexAt(start), cp = start; cp < end; i++) {
      const runEnd = (this.#runEnds as number[])[i];
      if (chars.formats[i].link !== url && NOT_A_MARK.test(text.slice(cp, Math.min(end, runEnd)))) return false;
      cp = runEnd;
    }
    return true;
  }
}
