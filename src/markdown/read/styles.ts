// The formats of what is read, and the styles and lists that they refer to.
import { tomAutoColor, tomListNoNumber, tomParaStyleNormal } from "../../constants.js";
import { NAMED_STYLES } from "../../formats/html/read/named-styles.js";
import { memoized } from "../../formats/markup/values.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import type { ListDefinition, ListLevel, NamedStyle } from "../../model/definitions.js";
import { listProperties } from "../../model/numbering.js";
import { type Borders, MAX_TWIPS, type ParaFormat, paraFormats } from "../../model/para-format.js";
import { INLINE_CODE, QUOTE_INDENT, SPACING } from "../dialect.js";

export const MAX_LIST_LEVELS = 9;
/** Lengths are twips. */
const ITEM_INDENT = 480;
const HANGING = 360;
const HEADING_SIZES = [480, 360, 280, 240, 220, 200];
const BULLETS = ["•", "◦", "▪"];

export const [QUOTE, CODE_BLOCK] = NAMED_STYLES;

export const HEADINGS: readonly NamedStyle[] = HEADING_SIZES.map((size, i) => ({
  ...QUOTE,
  id: `Heading${i + 1}`,
  name: `heading ${i + 1}`,
  font: { size, weight: 700 },
  para: {
    style: tomParaStyleNormal - 1 - i,
    spaceBefore: SPACING.heading,
    spaceAfter: SPACING.block,
    keepWithNext: true,
  },
}));

export const RULE: Borders = [null, null, null, { style: "single", width: 15, color: tomAutoColor, space: 0 }, null];

const levelsOf = memoized((isNumbered: boolean): ListLevel[] =>
  Array.from({ length: MAX_LIST_LEVELS }, (_, i) => ({
    numerals: isNumbered ? "decimal" : "bullet",
    template: isNumbered ? `%${i + 1}.` : BULLETS[i % BULLETS.length],
    start: 1,
    restartsAfter: i,
    isLegal: false,
    suffix: "tab",
    font: {},
  })),
);

/** The quotes and the item that a block lies in. */
export interface Place {
  readonly quotes: number;
  /** 0 outside a list. */
  readonly level: number;
  readonly item?: { readonly list: ListDefinition; isLabelled: boolean; readonly isTight: boolean };
}

export const TOP: Place = { quotes: 0, level: 0 };

export function indentOf({ quotes, level }: Place): number {
  return Math.min(MAX_TWIPS, quotes * QUOTE_INDENT + level * ITEM_INDENT);
}

export class Styles {
  readonly lists: ListDefinition[] = [];
  readonly #used = new Set<NamedStyle>();
  readonly #defaultChar: CharFormat;
  #bullets: ListDefinition | undefined;

  constructor(defaultChar: CharFormat) {
    this.#defaultChar = defaultChar;
  }

  get used(): NamedStyle[] {
    return [...this.#used];
  }

  /** The list for items at a level. Each numbered one counts by itself; `start` is undefined for bullets. */
  list(level: number, start: number | undefined): ListDefinition {
    if (start === undefined && this.#bullets) return this.#bullets;
    const id = this.lists.length + 1;
    const levels = levelsOf(start !== undefined);
    const startOverrides = levels.map((_, i) => (i === level - 1 && start !== 1 ? (start ?? null) : null));
    const list = { id, counter: id, levels, startOverrides, retained: null };
    this.lists.push(list);
    if (start === undefined) this.#bullets = list;
    return list;
  }

  /** The format of plain text in a paragraph of a style. */
  text(style?: NamedStyle): CharFormat {
    return style ? charFormats.with(this.#defaultChar, style.font) : this.#defaultChar;
  }

  inlineCode(format: CharFormat): CharFormat {
    this.#used.add(INLINE_CODE);
    return charFormats.with(format, { ...INLINE_CODE.font, styleId: INLINE_CODE.id });
  }

  /** The format of a paragraph that was read as HTML, once it is in a place. */
  adopt(format: ParaFormat, place: Place): ParaFormat {
    const style = NAMED_STYLES.find(({ id }) => id === format.styleId);
    if (style) this.#used.add(style);
    if (format.tableDepth > 0 || format.listType !== 0 || (place.quotes === 0 && place.level === 0)) return format;
    return this.paragraph(place, style, { alignment: format.alignment, style: format.style });
  }

  /** The format of the next paragraph in a place. The first in an item takes its label. */
  paragraph(place: Place, ownStyle?: NamedStyle, changes?: Partial<ParaFormat>): ParaFormat {
    const { quotes, level, item } = place;
    const style = quotes > 0 && ownStyle !== CODE_BLOCK ? QUOTE : ownStyle;
    if (style) this.#used.add(style);
    const list = item && listProperties(item.list, level);
    if (list && item.isLabelled) Object.assign(list, { listType: (list.listType & 0xffff) | tomListNoNumber });
    const firstLineIndent = item && !item.isLabelled ? -HANGING : 0;
    if (item) item.isLabelled = true;
    return paraFormats.with(paraFormats.default, {
      spaceAfter: item?.isTight ? 0 : SPACING.block,
      ...ownStyle?.para,
      ...changes,
      ...list,
      styleId: style?.id ?? "",
      leftIndent: indentOf(place),
      rightIndent: indentOf({ quotes, level: 0 }),
      firstLineIndent,
    });
  }
}
