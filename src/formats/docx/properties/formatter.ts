// From the properties written on a paragraph or run to its values, through every layer of styles and numbering.
import type { CharFormat } from "../../../model/char-format.js";
import { memoized, memoizedRecently } from "../../markup/values.js";
import { isMappedSymbolFont } from "../../symbol-fonts.js";
import { named, type XmlNode } from "../xml/node.js";
import type { Level, Numbering } from "./numbering.js";
import { mergeParagraphProperties, ParagraphContext, type ParagraphProperties } from "./paragraph.js";
import {
  assignDerivedFont,
  assignPlainFont,
  inheritedRunProperties,
  type ResolvedRun,
  type RunProperties,
} from "./run.js";
import { mergeStyles, type Style, type Styles } from "./styles.js";
import type { Theme } from "./theme.js";

/** The regions of a table that a style may format, weakest first. */
// biome-ignore format: a list of words
export const REGION_NAMES = ["band1Vert", "band2Vert", "band1Horz", "band2Horz", "firstCol", "lastCol", "firstRow",
  "lastRow", "nwCell", "neCell", "swCell", "seCell"];

const isSymbolFont = memoizedRecently(isMappedSymbolFont);

/** What the runs of one character style inherit in paragraphs of one style, in one part of a table. */
export class RunContext {
  readonly #base: CharFormat;
  readonly #properties: RunProperties;
  readonly #ordinaryFont: string;
  #plain: ResolvedRun | undefined;
  #complex: ResolvedRun | undefined;

  constructor(base: CharFormat, defaults: RunProperties, styles: RunProperties[]) {
    this.#base = base;
    this.#properties = inheritedRunProperties(defaults, styles);
    this.#ordinaryFont = defaults.name ?? base.name;
  }

  /** What a run has that sets nothing, but perhaps that it is in a complex script. */
  inherited(isComplex: boolean): ResolvedRun {
    if (isComplex) this.#complex ??= this.resolve({ isComplex });
    else this.#plain ??= this.resolve({});
    return (isComplex ? this.#complex : this.#plain) as ResolvedRun;
  }

  resolve(own: RunProperties): ResolvedRun {
    const inherited = this.#properties;
    const values = { ...this.#base };
    assignPlainFont(values, inherited);
    assignPlainFont(values, own);
    assignDerivedFont(values, own, inherited);
    const isNamed = values.name !== this.#base.name || (own.name ?? inherited.name) !== undefined;
    const symbolFont = isNamed && isSymbolFont(values.name) ? values.name : "";
    if (symbolFont) values.name = this.#ordinaryFont;
    return { values, eastAsianName: own.eastAsianName ?? inherited.eastAsianName ?? values.name, symbolFont };
  }
}

/** Gives the context of a run from the id of its character style. */
export type RunContexts = (styleId: string | undefined) => RunContext;

export function styleIdIn(nodes: readonly XmlNode[], name: "pStyle" | "rStyle" | "tblStyle"): string | undefined {
  return named(nodes, name)?.attributes.val;
}

export class Formatter {
  readonly styles: Styles;
  readonly numbering: Numbering;
  readonly theme: Theme;
  /** The format of text that the file does not format. */
  readonly base: CharFormat;

  /** The contexts of runs, given what a table style gives their cell, and then their paragraph's style. */
  readonly runContexts = memoized((table: Style | undefined) =>
    memoized(
      (paragraph: Style): RunContexts =>
        memoized((styleId: string | undefined) => {
          const layers = [table?.run ?? {}, paragraph.run, this.styles.get("character", styleId).run];
          return new RunContext(this.base, this.styles.defaults.run, layers);
        }),
    ),
  );

  /** For a table's style, what it gives a cell that is in these regions, as bits in the order of `REGION_NAMES`. */
  readonly tableStyle = memoized((id: string | undefined) =>
    memoized((regions: number) => {
      const layers = ["", "wholeTable", ...REGION_NAMES.filter((_, bit) => regions & (1 << bit))];
      return mergeStyles(layers.map((region) => this.styles.get("table", id, region)));
    }),
  );

  /** By what a table's style gives, by the paragraph's style, by its list, and then by whether it asks for that. */
  readonly #paragraphContexts = memoized((_table: Style | undefined) =>
    memoized((_style: Style) => memoized((_list: ParagraphProperties | undefined): ParagraphContext[] => [])),
  );

  constructor(styles: Styles, numbering: Numbering, theme: Theme, base: CharFormat) {
    this.styles = styles;
    this.theme = theme;
    this.numbering = numbering;
    this.base = base;
  }

  /** The level of a list that a paragraph is in, by its own properties or by its style. */
  levelOf(styleId: string | undefined, own: ParagraphProperties): Level | undefined {
    const { paragraph } = this.styles.get("paragraph", styleId);
    const { numberingId = paragraph.numberingId, numberingLevel = paragraph.numberingLevel } = own;
    return this.numbering.level(numberingId, numberingLevel, styleId);
  }

  /** `list` is what the paragraph's level gives it, and `isOwnList` whether the paragraph itself asks for that. */
  paragraphContext(
    table: Style | undefined,
    style: Style,
    list: ParagraphProperties | undefined,
    isOwnList: boolean,
  ): ParagraphContext {
    const known = this.#paragraphContexts(table)(style)(list);
    // A list's indents give way to those of the layer that asks for the list.
    known[Number(isOwnList)] ??= new ParagraphContext(
      mergeParagraphProperties(
        this.styles.defaults.paragraph,
        table?.paragraph,
        isOwnList ? style.paragraph : list,
        isOwnList ? list : style.paragraph,
      ),
    );
    return known[Number(isOwnList)];
  }
}
