// From the properties written on a paragraph or run to its format, through every layer of styles and numbering.
import { tomAutoColor } from "../../constants.js";
import type { CharFormat } from "../../model/char-format.js";
import type { ParaFormat } from "../../model/para-format.js";
import { memoized } from "../markup/values.js";
import type { Level, Numbering } from "./numbering.js";
import { mergeParagraphProperties, paragraphFormatOf, readParagraphProperties } from "./read-paragraph-properties.js";
import { type RunFormats, readRunProperties, runFormatsOf } from "./read-run-properties.js";
import { mergeStyles, type Style, type Styles } from "./styles.js";
import type { Theme } from "./theme.js";
import { childOf, valOf, type XmlNode } from "./xml.js";

export interface ParagraphFormats {
  readonly format: ParaFormat;
  readonly markFormat: CharFormat;
  readonly style: Style;
  readonly level: Level | undefined;
  readonly isContextual: boolean;
  /** Whether it has no mark of its own, as a drop cap and a paragraph whose mark was deleted have not. */
  readonly joinsNext: boolean;
  /** The formats of one of its runs, given the run's `rPr`. */
  readonly run: (rPr: XmlNode | undefined) => RunFormats;
}

/** Remembers a function's result for each element of properties, for as long as the parser shares that element. */
function byElement<Value>(compute: (node: XmlNode | undefined) => Value): (node: XmlNode | undefined) => Value {
  const known = new WeakMap<object, Value>();
  return (node) => {
    let value = known.get(node ?? known);
    if (!value) {
      value = compute(node);
      known.set(node ?? known, value);
    }
    return value;
  };
}

export class Formatter {
  readonly #styles: Styles;
  readonly theme: Theme;
  readonly #numbering: Numbering;
  readonly #base: CharFormat;
  readonly #paragraphs = memoized((table: Style | undefined) => byElement((pPr) => this.#paragraph(pPr, table)));
  readonly #runs = memoized((table: Style | undefined) =>
    memoized((style: Style) => memoized((fill: number) => byElement((rPr) => this.#run(rPr, table, style, fill)))),
  );

  /** For a table's style, what it gives a cell that is in these regions, which are separated by spaces. */
  readonly tableStyle = memoized((id: string | undefined) =>
    memoized((regions: string) => {
      const layers = ["", "wholeTable", ...(regions ? regions.split(" ") : [])];
      return mergeStyles(layers.map((region) => this.#styles.get("table", id, region)));
    }),
  );

  constructor(styles: Styles, numbering: Numbering, theme: Theme, base: CharFormat) {
    this.#styles = styles;
    this.theme = theme;
    this.#numbering = numbering;
    this.#base = base;
  }

  /** `table` is what a table style gives the paragraph's cell. */
  paragraph(pPr: XmlNode | undefined, table: Style | undefined): ParagraphFormats {
    return this.#paragraphs(table)(pPr);
  }

  #paragraph(pPr: XmlNode | undefined, table: Style | undefined): ParagraphFormats {
    const styleId = valOf(pPr, "pStyle");
    const style = this.#styles.get("paragraph", styleId);
    const own = readParagraphProperties(pPr, this.theme);
    const { numberingId = style.paragraph.numberingId, numberingLevel = style.paragraph.numberingLevel } = own;
    const level = numberingId ? this.#numbering.level(numberingId, numberingLevel, styleId) : undefined;
    // A list's indents give way to those of the layer that asks for the list.
    const list = level?.paragraph ?? {};
    const middle = own.numberingId ? [style.paragraph, list] : [list, style.paragraph];
    const merged = mergeParagraphProperties(this.#styles.defaults.paragraph, table?.paragraph ?? {}, ...middle, own);
    const run = this.#runs(table)(style)(merged.fill ?? tomAutoColor);
    const mark = childOf(pPr, "rPr");
    return {
      format: paragraphFormatOf(merged),
      markFormat: run(mark).main,
      style,
      level,
      isContextual: Boolean(merged.isContextual),
      joinsNext: Boolean(merged.isDropCap || childOf(mark, "del") || childOf(mark, "moveFrom")),
      // A drop cap's size and position would be wrong in the line.
      run: merged.isDropCap ? () => run(undefined) : run,
    };
  }

  #run(rPr: XmlNode | undefined, table: Style | undefined, paragraph: Style, fill: number): RunFormats {
    const character = this.#styles.get("character", valOf(rPr, "rStyle"));
    // A paragraph's shading goes behind its text, which may need it to be legible.
    const shading = fill === tomAutoColor || fill === 0xffffff ? {} : { backColor: fill };
    const layers = [shading, table?.run ?? {}, paragraph.run, character.run];
    return runFormatsOf(this.#base, this.#styles.defaults.run, layers, readRunProperties(rPr, this.theme));
  }
}
