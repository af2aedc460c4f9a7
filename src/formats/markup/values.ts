// Values as HTML and DOCX both spell them.
import { tomAutoColor, tomFriendlyLinkName } from "../../constants.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import type { Fragment } from "../../model/fragment.js";
import { type CellFormat, MAX_TABS, MAX_TWIPS, type TabStop } from "../../model/para-format.js";
import { clamp } from "../../numbers.js";

/** The width that shares of a page are taken of, in twips: 6.5 inches. */
export const PAGE_WIDTH = 9360;
export const HIMETRIC_PER_TWIP = 2540 / 1440;
export const EMU_PER_HIMETRIC = 360;

/** In the order of a cell's `Sides`. */
export const SIDES = ["left", "top", "right", "bottom"] as const;

/** Word's names for the underline styles, by their numbers here. */
// biome-ignore format: a list of words
export const UNDERLINE_NAMES = ["none", "single", "words", "double", "dotted", "dash", "dotDash", "dotDotDash", "wave",
  "thick", "hair", "wavyDouble", "wavyHeavy", "dashLong", "dashedHeavy", "dashDotHeavy", "dashDotDotHeavy",
  "dottedHeavy", "dashLongHeavy"];

/** Word's names for the alignments of a tab stop, by their numbers here. */
export const TAB_ALIGNMENTS = ["left", "center", "right", "decimal", "bar"];

/** Twips in each absolute unit of length. */
export const TWIPS_PER_UNIT: ReadonlyMap<string, number> = new Map([
  ["pt", 20],
  ["px", 15],
  ["in", 1440],
  ["pc", 240],
  ["pi", 240],
  ["cm", 1440 / 2.54],
  ["mm", 144 / 2.54],
]);

/** The nearest whole number from `low` to `high`; by default, any length that a format holds. NaN counts as 0. */
export function roundWithin(value: number, low = -MAX_TWIPS, high = MAX_TWIPS): number {
  return clamp(Math.round(value) || 0, low, high);
}

/** Stops as a format holds them: sorted, past the margin, the last of any that share a position. */
export function sortedTabs(stops: Iterable<TabStop>): TabStop[] {
  const byPosition = new Map([...stops].map((stop) => [stop.pos, stop]));
  return [...byPosition.values()]
    .filter((stop) => stop.pos > 0)
    .sort((a, b) => a.pos - b.pos)
    .slice(0, MAX_TABS);
}

export function rgb([red, green, blue]: readonly number[]): number {
  return roundWithin(red, 0, 255) | (roundWithin(green, 0, 255) << 8) | (roundWithin(blue, 0, 255) << 16);
}

export function channelsOf(color: number): number[] {
  return [color & 0xff, (color >> 8) & 0xff, (color >> 16) & 0xff];
}

/** The colour that `RRGGBB` spells. */
export function colorOfHex(hex: string): number {
  return rgb(channelsOf(Number.parseInt(hex, 16)).reverse());
}

export function hexOfColor(color: number): string {
  return rgb(channelsOf(color).reverse()).toString(16).padStart(6, "0");
}

/** The colour that lies `share` (0 to 1) of the way from one to another. */
export function blend(from: number, to: number, share: number): number {
  const ends = channelsOf(to);
  return rgb(channelsOf(from).map((channel, i) => channel + (ends[i] - channel) * share));
}

/** The one colour that a background and its shading come to. */
export function fillOf({
  colorBack,
  colorFore,
  shading,
}: Pick<CellFormat, "colorBack" | "colorFore" | "shading">): number {
  if (shading === 0) return colorBack;
  const back = colorBack === tomAutoColor ? 0xffffff : colorBack;
  return blend(back, colorFore === tomAutoColor ? 0 : colorFore, shading / 10000);
}

export { bearsScript } from "../../model/urls.js";

/** `format` in a link to `link`, unless that is empty. */
export function linked(format: CharFormat, link: string): CharFormat {
  return link ? charFormats.set(charFormats.set(format, "linkType", tomFriendlyLinkName), "link", link) : format;
}

export const SCRIPT_LINK_LOSS = "Links that run script are left out; their text is kept.";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text or an attribute's value, safe in HTML and XML. What one of them forbids becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what has to be replaced
  return text.replace(/[&<>"\0-\x1f\ufffe\uffff\p{Cs}]/gu, (character) => {
    return ESCAPES[character] ?? ("\t\n\r".includes(character) ? `&#${character.charCodeAt(0)};` : "\ufffd");
  });
}

/** Remembers a function's result for each argument. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value);
    }
    return value;
  };
}

/** How many entries a map of `remember` holds before starting afresh. */
const MAX_REMEMBERED = 4096;

export function remember<Key, Value>(known: Map<Key, Value>, key: Key, value: Value): Value {
  if (known.size === MAX_REMEMBERED) known.clear();
  known.set(key, value);
  return value;
}

/** As `memoized`, for arguments that may be without number. */
export function memoizedRecently<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => known.get(key) ?? remember(known, key, compute(key));
}

/** The default format, with the font and size of most of a fragment's text. */
export function commonestFont({ chars }: Fragment): CharFormat {
  const fontOf = memoized(({ name, size }: CharFormat) => charFormats.with(charFormats.default, { name, size }));
  const totals = new Map([[charFormats.default, 0]]);
  chars.formats.forEach((format, i) => {
    totals.set(fontOf(format), (totals.get(fontOf(format)) ?? 0) + chars.lengths[i]);
  });
  return [...totals].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}
