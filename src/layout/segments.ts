// A passage's measured segments, kept in the core. The records are those of assembly/layout/records.ts.
import { allocate, core, heapF32, heapI32, outOfMemory } from "../wasm/core.js";
import { writeString } from "../wasm/strings.js";
import { dictionaryBreaks } from "./dictionary.js";
import { type MeasuredFont, type Measurer, sumOfLetters } from "./measurer.js";
import type { Passage, Source } from "./passage.js";
import { kerningAmongIdeographs, SHARED_BRACKET, widthAmongIdeographs } from "./punctuation.js";
import { isSimple, joinsAt, shown } from "./shown.js";
import type { RunStyle } from "./styles.js";

const BREAK = 1;
export const MARK = 2;
export const HARD = 4;
const JOINED = 16;
const FIXED = 32;
const KERNED = 64;
const HIDDEN = FIXED | 128;

const JOINS_BEFORE = 1;
const JOINS_AFTER = 2;
const PAIR = 4;
const TWICE = 8;
const AMONG_IDEOGRAPHS = 16;

/** As in assembly/layout/segments.ts. */
export const LONGEST_WORD = 64;
const RUN_WORDS = 5;
const MISS_WORDS = 5;
const SEGMENT_BYTES = 16;
const WORD_JOINER = "\u2060";
const JOB = "lay out text";

/** To be given back with `core.release`. */
export interface Segments {
  readonly address: number;
  readonly count: number;
}

interface FontRun {
  end: number;
  flags: number;
  readonly style: RunStyle;
}

function kindOf({ format, font }: RunStyle): number {
  if (format.hidden) return HIDDEN;
  return format.object ? FIXED : font.kerning ? KERNED : 0;
}

/** Runs that measure alike are merged; each picture, and each word that a dictionary finds, ends one. */
function fontRunsOf({ text, runs }: Passage): FontRun[] {
  const found: FontRun[] = [];
  const breaks = dictionaryBreaks(text);
  let start = 0;
  let next = 0;
  for (let index = 0; index < runs.length; index++) {
    const { end, style } = runs[index];
    const kind = kindOf(style);
    const last = found.length > 0 ? found[found.length - 1] : null;
    if (last?.flags === kind && last.style.font === style.font && kind !== FIXED) found.pop();
    else if (last && joinsAt(text, start)) last.flags |= JOINED;
    if (kind === FIXED) while (++start < end) found.push({ end: start, flags: kind, style });
    for (; next < breaks.length && breaks[next] < end; next++) {
      if (!(kind & FIXED)) found.push({ end: breaks[next], flags: kind | BREAK, style });
    }
    const endsWord = next < breaks.length && breaks[next] === end;
    if (endsWord) next++;
    found.push({ end, flags: endsWord ? kind | BREAK : kind, style });
    start = end;
  }
  return found;
}

function writeRuns(address: number, runs: FontRun[]): void {
  for (let index = 0, at = address >>> 2; index < runs.length; index++, at += RUN_WORDS) {
    const { end, flags, style } = runs[index];
    heapI32[at] = end;
    heapI32[at + 1] = flags;
    heapI32[at + 2] = style.font.id;
    heapF32[at + 3] = flags & FIXED ? style.width : style.font.space;
    heapF32[at + 4] = style.font.hyphen;
  }
}

/** A line may break before any other object, but a note's mark stays with its word. */
function joinNotes(textAt: number, runs: FontRun[]): void {
  for (let index = 0; index < runs.length; index++)
    if (runs[index].style.role === "note") writeString(textAt + 2 * (runs[index].end - 1), WORD_JOINER);
}

/** Words that `PairWidths` may measure together, and where their widths go. */
type SimpleWords = Map<MeasuredFont, { words: string[]; targets: number[] }>;

/** Gives a width to a miss whose letters do not add up, or leaves it in `simple`. */
function measureShaped(measurer: Measurer, font: MeasuredFont, text: string, at: number, simple: SimpleWords): void {
  const kind = heapI32[at + 4];
  const target = heapI32[at] >>> 2;
  const part = text.slice(heapI32[at + 1], heapI32[at + 2]).repeat(kind & TWICE ? 2 : 1);
  if (kind === 0 && !font.capitals && (font.kerning || font.ligatures) && isSimple(part)) {
    const group = simple.get(font) ?? { words: [], targets: [] };
    group.words.push(part);
    group.targets.push(target);
    simple.set(font, group);
  } else if (kind & PAIR && SHARED_BRACKET.test(part)) heapF32[target] = kerningAmongIdeographs(measurer, font, part);
  else {
    const visible = shown(font, part, (kind & JOINS_BEFORE) > 0, (kind & JOINS_AFTER) > 0);
    let width =
      kind & AMONG_IDEOGRAPHS ? widthAmongIdeographs(measurer, font, visible) : measurer.measure(font, visible);
    if (kind & PAIR) for (const character of part) width -= measurer.width(font, shown(font, character));
    heapF32[target] = width;
  }
}

function measureTogether(measurer: Measurer, simple: SimpleWords): void {
  for (const [font, { words, targets }] of simple) {
    const widths = measurer.pairWidthsOf(font).widthsOf(words);
    for (let index = 0; index < words.length; index++) heapF32[targets[index]] = widths[index];
  }
}

function measureMisses(measurer: Measurer, text: string, runs: FontRun[], count: number): void {
  let simple: SimpleWords | null = null;
  for (let at = core.missesAddress() >>> 2, left = count; left > 0; left--, at += MISS_WORDS) {
    const { font } = runs[heapI32[at + 3]].style;
    const isPlain = heapI32[at + 4] === 0 && !font.capitals;
    const sum = isPlain ? sumOfLetters(font, text, heapI32[at + 1], heapI32[at + 2]) : Number.NaN;
    if (sum >= 0) heapF32[heapI32[at] >>> 2] = sum;
    else {
      simple ??= new Map();
      measureShaped(measurer, font, text, at, simple);
    }
  }
  if (simple) measureTogether(measurer, simple);
}

/** Finds the segments of the passage at `start` and gives them widths. Only new text reaches the canvas. */
export function measurePassage({ story, measurer, options }: Source, passage: Passage, start: number): Segments {
  const { text } = passage;
  const { length } = text;
  const runs = fontRunsOf(passage);
  const runBytes = runs.length * RUN_WORDS * 4;
  // The scratch holds the segments, the runs, the breaks, and the text with room for a vector load past it.
  const scratch = allocate(length * (SEGMENT_BYTES + 6) + runBytes + 80, JOB);
  const runsAt = scratch + length * SEGMENT_BYTES;
  const breaksAt = runsAt + runBytes;
  const textAt = breaksAt + (length + 1) * 4;
  let isTableSound = true;
  try {
    writeRuns(runsAt, runs);
    if (options.password || options.singleLine || passage.isRewritten) writeString(textAt, text);
    else core.readText(story.text.handle, start, start + length, textAt);
    if (!passage.isEven) joinNotes(textAt, runs);
    const count = core.findSegments(textAt, length, runsAt, breaksAt, scratch);
    for (let from = 0, batch = core.widthBatch(); from < count; from += batch) {
      const to = Math.min(count, from + batch);
      const misses = core.lookUpWidths(textAt, runsAt, scratch, from, to, 0);
      if (misses < 0) throw outOfMemory(JOB);
      if (misses === 0) continue;
      isTableSound = false;
      measureMisses(measurer, text, runs, misses);
      isTableSound = true;
      core.lookUpWidths(textAt, runsAt, scratch, from, to, 1);
    }
    const address = allocate(core.summedBytes(count), JOB);
    core.sumSegments(scratch, count, address);
    return { address, count };
  } finally {
    // A context that throws leaves entries without widths.
    if (!isTableSound) core.forgetWidths();
    core.release(scratch);
  }
}

/** Where a segment ends; 0 for the one before the first. */
export function segmentEnd({ address }: Segments, index: number): number {
  return index < 0 ? 0 : heapI32[(address + index * SEGMENT_BYTES) >>> 2];
}

export function segmentWidth({ address }: Segments, index: number): number {
  return heapF32[((address + index * SEGMENT_BYTES) >>> 2) + 2];
}
