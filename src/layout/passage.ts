// A passage is what is measured and fitted at once: paragraphs of one format, or a slice of a long one.

import { firstIndex } from "../bisect.js";
import { tomAlignBar, tomAlignCenter, tomAlignRight, tomCluster, tomMainTextStory } from "../constants.js";
import { type CharFormat, charFormats, withoutObject } from "../model/char-format.js";
import { FF, SPACE } from "../model/characters.js";
import type { ListLevel } from "../model/definitions.js";
import { listLevel } from "../model/lists.js";
import type { ListItem } from "../model/numbering.js";
import type { ParaFormat } from "../model/para-format.js";
import { clamp } from "../numbers.js";
import { listItemAt } from "../story/list-numbers.js";
import type { Story } from "../story/story.js";
import { nextBoundary } from "../wasm/units.js";
import type { BidiParagraph } from "./bidi.js";
import { hasBox, LEFT, RIGHT, reachOf, shareBox } from "./borders.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import type { Measurer } from "./measurer.js";
import type { NoteLabels } from "./note-labels.js";
import { masked, onOneLine, shown, shownPart } from "./shown.js";
import { type RunStyle, snap, styleOf, withLabel } from "./styles.js";
import type { LayoutOptions } from "./types.js";

/** No unit below this continues a cluster. */
const FIRST_EXTENDER = 0x300;
const IDEOGRAPHIC_SPACE = 0x3000;

/** What is being laid out, and how. */
export interface Source {
  readonly story: Story;
  readonly measurer: Measurer;
  readonly notes: Pick<NoteLabels, "at" | "all">;
  options: LayoutOptions;
}

/** A source that follows edits. */
export interface LiveSource extends Source {
  readonly notes: NoteLabels;
}

export interface StyleRun {
  readonly end: number;
  readonly style: RunStyle;
}

export interface ListMarker {
  readonly text: string;
  readonly style: RunStyle;
  /** The height that it needs above and below the baseline. */
  readonly above: number;
  readonly below: number;
  /** From the leading margin. */
  readonly indent: number;
  readonly width: number;
}

/** Of a paragraph with borders or shading: where they start, and whether those before and after share their box. */
interface ParagraphBox {
  readonly indent: number;
  readonly continues: boolean;
  readonly goesOn: boolean;
}

/**
 * Nothing in it depends on the width, or on where it is in the story. Offsets count from its start. It does not change
 * once it is measured.
 */
export class Passage {
  text = "";
  /** Whether the values of fields have taken the place of some of the story's text. */
  isRewritten = false;
  runs: readonly StyleRun[] = [];
  /** Whether all the runs need the same room above and below the baseline, and none is an object. */
  isEven = false;
  readonly para: ParaFormat;
  /** Whether it starts a paragraph, and whether it ends the story. */
  readonly opens: boolean;
  readonly closesStory: boolean;
  /** Of a list item, which is a passage to itself. */
  marker: ListMarker | null = null;
  /** From the leading margin to the text of a paragraph's first line and its others; from the trailing margin. */
  firstIndent = Number.NaN;
  otherIndent = Number.NaN;
  trailingIndent = Number.NaN;
  box: ParagraphBox | null = null;
  lastResolved: BidiParagraph | null = null;

  constructor(para: ParaFormat, opens: boolean, closesStory: boolean) {
    this.para = para;
    this.opens = opens;
    this.closesStory = closesStory;
  }
}

export function paraFormatAt({ story, options }: Source, cp: number): ParaFormat {
  const format = story.paras.at(cp);
  return options.shownFormats?.para(format) ?? format;
}

export function charFormatAt({ story, options }: Source, cp: number): CharFormat {
  const format = story.chars.at(cp);
  return options.shownFormats?.char(format) ?? format;
}

type GrowingRuns = { end: number; readonly style: RunStyle }[];

function addRun(runs: GrowingRuns, end: number, style: RunStyle): void {
  const last = runs.length > 0 ? runs[runs.length - 1] : null;
  if (last?.style === style) last.end = end;
  else if (end > (last?.end ?? 0)) runs.push({ end, style });
}

/** Adds the runs of some text in small capitals, up to its last lower-case letter. */
function addSmallCapitals(runs: GrowingRuns, text: string, from: number, style: RunStyle, small: RunStyle): void {
  for (const { index, 0: letters } of text.matchAll(/\p{Ll}[\p{Ll}\p{M}]*/gu)) {
    addRun(runs, from + index, style);
    addRun(runs, from + index + letters.length, small);
  }
}

function runsOf(source: Source, start: number, text: string): StyleRun[] {
  const runs: GrowingRuns = [];
  for (let at = 0; at < text.length; ) {
    const format = charFormatAt(source, start + at);
    let end = Math.min(source.story.chars.runEnd - start, text.length);
    // A cluster is shaped as a whole, so it takes the format of its first character.
    if (end < text.length && text.charCodeAt(end) >= FIRST_EXTENDER && !format.object && !format.hidden) {
      end = Math.min(nextBoundary(source.story.text, tomCluster, start + end - 1) - start, text.length);
    }
    let style = styleOf(source.measurer, source.options.password ? withoutObject(format) : format);
    if (style.role === "note") {
      style = withLabel(source.measurer, style, source.notes.at(start + at));
      end = at + 1;
    }
    if (style.small && !format.object) addSmallCapitals(runs, text.slice(at, end), at, style, style.small);
    addRun(runs, end, style);
    at = end;
  }
  return runs;
}

function areEven(runs: readonly StyleRun[]): boolean {
  const { above, below } = runs[0].style;
  for (let index = 0; index < runs.length; index++) {
    const { style } = runs[index];
    if (style.above !== above || style.below !== below || style.role !== "text") return false;
  }
  return above + below > 0;
}

const NO_LEVEL = {};
/** The formats of markers, by the level of their list and the format of their paragraph's mark. */
const markerFormats = new WeakMap<object, WeakMap<CharFormat, CharFormat>>();

/** A marker takes the font and colour of its paragraph's mark, unless its level has its own. */
function markerFormat(mark: CharFormat, level: ListLevel | null): CharFormat {
  const known = markerFormats.get(level ?? NO_LEVEL) ?? new WeakMap<CharFormat, CharFormat>();
  let format = known.get(mark);
  if (format) return format;
  const { name, size, weight, italic, foreColor, allCaps } = { ...mark, ...level?.font };
  format = charFormats.with(charFormats.default, {
    name,
    size,
    weight,
    italic,
    foreColor,
    allCaps: allCaps && level !== null,
  });
  markerFormats.set(level ?? NO_LEVEL, known.set(mark, format));
  return format;
}

/** The Symbol font's ascent and its bullet's width, and the height of a bullet's middle, in ems. */
const SYMBOL_ASCENT = 2059 / 2048;
const BULLET_WIDTH = 0.46;
const BULLET_MIDDLE = 0.35;

/** A format in which a narrower bullet is as wide as Symbol's, and no higher for it. */
function enlarged({ format, font }: RunStyle, width: number): CharFormat {
  const growth = Math.round(format.size * clamp((font.size * BULLET_WIDTH) / width - 1, 0, 1) || 0);
  return charFormats.set(charFormats.set(format, "size", format.size + growth), "position", -growth * BULLET_MIDDLE);
}

function markerOf(source: Source, start: number, item: ListItem, para: ParaFormat, indent: number): ListMarker | null {
  const { label, level } = item;
  if (label === "" || level?.font.hidden) return null;
  const { story, measurer } = source;
  const mark = charFormatAt(source, story.text.paragraphEnd(start, true) - 1);
  const style = styleOf(measurer, markerFormat(mark, level));
  const { font, above, below } = style;
  const text = shown(font, label);
  // Word's usual bullet is Symbol's, though it is read as plain text.
  const isSymbol = measurer.isPaper && label === "•" && level !== null && level.font.name === undefined;
  const ownWidth = measurer.width(font, text);
  const width = isSymbol ? font.size * BULLET_WIDTH : ownWidth;
  const share = para.listAlignment === tomAlignRight ? 1 : para.listAlignment === tomAlignCenter ? 0.5 : 0;
  return {
    text,
    style: isSymbol ? styleOf(measurer, enlarged(style, ownWidth)) : style,
    above: isSymbol ? Math.max(above, snap(font.size * SYMBOL_ASCENT)) : above,
    below,
    width,
    indent: Math.max(source.options.page?.hasMargins ? -Infinity : 0, indent - width * share),
  };
}

/** Where the text of an item's first line starts, if its marker is aligned on `indent`. */
function itemIndent(
  { story }: Source,
  para: ParaFormat,
  level: ListLevel | null,
  marker: ListMarker | null,
  indent: number,
): number {
  const end = marker ? marker.indent + marker.width : indent;
  const afterSpace = end + (marker?.style.font.space ?? 0);
  const listStop = para.listTab > 0 ? indent + para.listTab / TWIPS_PER_PIXEL : 0;
  if (!level) return Math.max(afterSpace, listStop || para.leftIndent / TWIPS_PER_PIXEL);
  if (level.suffix !== "tab") return level.suffix === "space" ? afterSpace : end;
  // As in Word, it is a real tab, for which the list's own stop and the left indent are two more stops.
  const stop = para.tabs.find(({ pos, align }) => align !== tomAlignBar && pos / TWIPS_PER_PIXEL > end);
  const ifAhead = (x: number) => (x > end ? x : Infinity);
  const next = Math.min(
    (stop?.pos ?? Infinity) / TWIPS_PER_PIXEL,
    ifAhead(para.leftIndent / TWIPS_PER_PIXEL),
    ifAhead(listStop),
  );
  const step = Math.max(1, story.defaultTabStop) / TWIPS_PER_PIXEL;
  return next < Infinity ? next : (Math.floor(end / step) + 1) * step;
}

/** Whether the paragraph at `start` is a page break and then text. On paper, the whole paragraph follows that break. */
export function leadsWithBreak({ story, options }: Source, start: number): boolean {
  if (!options.page?.hasMargins || story.text.unitAt(start) !== FF || story.type !== tomMainTextStory) return false;
  const hasText = start + 2 < story.text.paragraphEnd(start, true) && story.text.unitAt(start + 1) !== FF;
  return hasText && story.paras.at(start).tableDepth === 0 && !story.chars.at(start).hidden;
}

/** Whether the first line of the paragraph at `paragraphStart` starts at `cp`. */
export function opensAt(source: Source, paragraphStart: number, cp: number): boolean {
  return cp === paragraphStart || (cp === paragraphStart + 1 && leadsWithBreak(source, paragraphStart));
}

export function readPassage(source: Source, start: number, end: number): Passage {
  const { story, options } = source;
  let text = story.text.slice(start, end);
  if (options.singleLine) text = onOneLine(text);
  if (options.password) text = masked(text, options.password);
  const para = paraFormatAt(source, start);
  const paragraphStart = story.text.paragraphStart(start, true);
  const opens = opensAt(source, paragraphStart, start);
  // A view has no margin for a border to stand in, so the text makes way.
  const hasMargins = options.page?.hasMargins;
  const leading = hasMargins ? -Infinity : reachOf(para.borders?.[para.rtl ? RIGHT : LEFT]).outer;
  const trailing = hasMargins ? -Infinity : reachOf(para.borders?.[para.rtl ? LEFT : RIGHT]).outer;
  const leftIndent = (hasMargins ? para.leftIndent : Math.max(0, para.leftIndent)) / TWIPS_PER_PIXEL;
  const otherIndent = Math.max(leading, leftIndent);
  const hanging = Math.max(leading, leftIndent + para.firstLineIndent / TWIPS_PER_PIXEL);
  const passage = new Passage(para, opens, end === story.length);
  passage.text = text;
  passage.firstIndent = hanging;
  passage.otherIndent = otherIndent;
  passage.trailingIndent = Math.max(trailing, para.rightIndent / TWIPS_PER_PIXEL);
  if (listLevel(para) > 0) {
    const item = opens ? listItemAt(story, paragraphStart) : null;
    passage.marker = item && markerOf(source, start, item, para, hanging);
    passage.firstIndent = itemIndent(source, para, item?.level ?? null, passage.marker, hanging);
  }
  passage.runs = runsOf(source, start, text);
  passage.isEven = areEven(passage.runs);
  if (hasBox(para)) {
    passage.box = {
      indent: Math.min(hanging, otherIndent),
      continues: start > 0 && !(opens && start > paragraphStart) && shareBox(paraFormatAt(source, start - 1), para),
      goesOn: end < story.length && shareBox(para, paraFormatAt(source, end)),
    };
  }
  return passage;
}

export function runIndexAt({ runs }: Passage, offset: number): number {
  return firstIndex(runs.length - 1, (index) => runs[index].end > offset);
}

/** The width of `[from, to)`, which has no tab. */
export function widthOfPart(measurer: Measurer, passage: Passage, from: number, to: number): number {
  let width = 0;
  for (let at = from, index = runIndexAt(passage, from); at < to; index++) {
    const { style, end: runEnd } = passage.runs[index];
    const end = Math.min(to, runEnd);
    if (style.format.object) width += style.width * (end - at);
    else if (!style.format.hidden) width += measurer.width(style.font, shownPart(style.font, passage.text, at, end));
    at = end;
  }
  return width;
}

/** `end` moved back over the white space that may hang past a line's end. */
export function beforeSpaces(text: string, start: number, end: number): number {
  let at = end;
  while (at > start && (text.charCodeAt(at - 1) === SPACE || text.charCodeAt(at - 1) === IDEOGRAPHIC_SPACE)) at--;
  return at;
}

/** `end` moved back over a mark that ends a line. */
export function beforeMark(text: string, start: number, end: number): number {
  if (end - start > 1 && text.startsWith("\r\n", end - 2)) return end - 2;
  return "\r\n\v\f\u0007\u2028\u2029".includes(text[end - 1]) ? end - 1 : end;
}
