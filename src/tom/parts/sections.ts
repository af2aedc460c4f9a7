// Sections, numbered from 0, with their headers and footers. The last one has no break until something is set in it.

import { firstIndex } from "../../bisect.js";
import { tomEvenPagesFooterStory, tomEvenPagesHeaderStory, tomFirstPageHeaderStory } from "../../constants.js";
import type { SectionBreak } from "../../model/anchor.js";
import { sameContent } from "../../model/para-format.js";
import type { SectionFormat } from "../../model/section.js";
import type { AnchorList, LiveAnchor } from "../../story/anchor-list.js";
import { addAnchor } from "../../story/ownership.js";
import { NO_BREAK } from "../../story/section-headers.js";
import type { Story } from "../../story/story.js";

type Breaks = readonly LiveAnchor<SectionBreak>[];

const knownBreaks = new WeakMap<AnchorList, { readonly version: number; readonly breaks: Breaks }>();

/** The ends of a story's sections, in order. */
export function sectionBreaks({ anchors, index }: Story): Breaks {
  if (!anchors || index !== 0) return [];
  let known = knownBreaks.get(anchors);
  if (known?.version !== anchors.version) {
    const breaks = anchors.anchors().filter(({ data }) => data.kind === "section") as LiveAnchor<SectionBreak>[];
    known = { version: anchors.version, breaks };
    knownBreaks.set(anchors, known);
  }
  return known.breaks;
}

/** The section that holds the unit at `cp`. Logarithmic. */
export function sectionIndexAt(story: Story, cp: number): number {
  const breaks = sectionBreaks(story);
  return firstIndex(breaks.length, (index) => breaks[index].end > cp);
}

export function lastSection(main: Story): number {
  return sectionIndexAt(main, main.length - 1);
}

export function sectionAt(main: Story, section: number): SectionBreak {
  return sectionBreaks(main)[section]?.data ?? NO_BREAK;
}

/** Notes the breaks after a change to one of them, which spares a walk over every anchor. */
function remember({ anchors }: Story, breaks: Breaks): void {
  if (anchors) knownBreaks.set(anchors, { version: anchors.version, breaks });
}

/** Ends a section at the paragraph mark before `end`, which ends none yet. */
export function addBreak(main: Story, end: number, data: SectionBreak): void {
  const section = sectionIndexAt(main, end - 1);
  remember(main, sectionBreaks(main).toSpliced(section, 0, addAnchor(main, end - 1, end, { ...data })));
}

export function changeSection(main: Story, section: number, changes: Partial<SectionBreak>): void {
  const breaks = sectionBreaks(main);
  const data = { ...sectionAt(main, section), ...changes };
  if (!breaks[section]) addBreak(main, main.length, data);
  else if (!sameContent(data, breaks[section].data)) {
    main.changeAnchor(breaks[section], data);
    remember(main, breaks);
  }
}

export function formatSection(main: Story, section: number, changes: Partial<SectionFormat>): void {
  changeSection(main, section, { format: { ...sectionAt(main, section).format, ...changes } });
}

/** The header or footer of this type that a section has itself. */
export function ownHeader(main: Story, section: number, type: number): Story | undefined {
  const stories = sectionAt(main, section).stories.map((index) => main.document.storyAt(index));
  return stories.find((story) => story?.type === type);
}

/**
 * Makes `header` a section's header or footer of this type, and turns on the switch that shows it; null leaves it with
 * none. The one that it had stays in the document.
 */
export function setHeader(main: Story, section: number, type: number, header: Story | null): void {
  const { document } = main;
  const old = ownHeader(main, section, type);
  const others = sectionAt(main, section).stories.filter((index) => index !== old?.index);
  changeSection(main, section, { stories: header ? [...others, header.index] : others });
  if (!header) return;
  if (type >= tomFirstPageHeaderStory) formatSection(main, section, { differentFirstPage: true });
  if (type === tomEvenPagesHeaderStory || type === tomEvenPagesFooterStory) {
    document.changeDefinitions({ differentEvenPages: true });
  }
}
