// The words of the page, for the document and for each section.
import type { SectionBreak } from "../../../model/anchor.js";
import { DEFAULT_SECTION, type SectionFormat } from "../../../model/section.js";
import type { KeptSection } from "../common/kept.js";
import { PAGE_NUMERALS, PAGE_SIZES, SECTION_STARTS, wordFor } from "../common/vocabulary.js";
import { flag, type Output } from "./output.js";

/** The first section's page is the document's, which is all that some programs read. */
export function pageWords(out: Output, formats: readonly SectionFormat[]): string {
  const isUnsaid = (key: keyof SectionFormat) => formats.every((format) => format[key] === out.kept?.unsaid[key]);
  // A file with no size at all has other margins than one with some.
  const gainsSizes =
    PAGE_SIZES.every(([key]) => key in (out.kept?.unsaid ?? {})) && !PAGE_SIZES.every(([key]) => isUnsaid(key));
  const sizes = PAGE_SIZES.map(([key, , shared]) =>
    flag(`${shared}${formats[0][key]}`, shared && (gainsSizes || !isUnsaid(key))),
  );
  const isLandscape = formats.every((format) => format.isLandscape);
  return sizes.join("") + flag("landscape", isLandscape);
}

/** For a section that no RTF file gave its own words. */
function pagingWords(out: Output, format: SectionFormat): string {
  const { pageNumberStart: start, pageNumerals, verticalAlignment, linePitch } = format;
  const numerals = wordFor(PAGE_NUMERALS, pageNumerals);
  if (pageNumerals && !numerals) out.lose("Page numbers of an unusual kind become decimal.");
  return (
    flag(`pgnrestart\\pgnstarts${start}`, start !== undefined) +
    flag(numerals, true) +
    flag(`vertal${verticalAlignment?.[0]}`, verticalAlignment) +
    flag(`sectlinegrid${linePitch}\\sectspecifyl`, linePitch) +
    flag("linebetcol", format.hasColumnRule)
  );
}

/** `page` is what the document says. `isOnly` is whether the document has no other section. */
export function sectionWords(out: Output, anchor: SectionBreak | undefined, page: string, isOnly: boolean): string {
  const format = anchor?.format ?? DEFAULT_SECTION;
  const kept = anchor && out.keptIn<KeptSection>(anchor.retained);
  const columns = format.columns.map(
    ({ width, spaceAfter }, i) => `\\colno${i + 1}\\colw${width}${flag(`colsr${spaceAfter}`, spaceAfter)}`,
  );
  const sizes = PAGE_SIZES.map(([key, own, shared]) => {
    const usual = out.kept ? out.kept.unsaid[key] : DEFAULT_SECTION[key];
    return flag(`${own}${format[key]}`, shared ? !isOnly && page.includes(shared) : format[key] !== usual);
  });
  const words =
    flag(wordFor(SECTION_STARTS, format.start), format.start !== "newPage") +
    flag("lndscpsxn", format.isLandscape) +
    sizes.join("") +
    columns.join("") +
    flag("titlepg", format.differentFirstPage) +
    (kept ? out.play(kept.words) : pagingWords(out, format));
  return words || !isOnly ? `\\sectd${words}\n` : "";
}
