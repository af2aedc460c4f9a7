import { tomListBullet, tomListMinus, tomListParentheses, tomListPeriod, tomListPlain } from "../../constants.js";
import { isNumberedKind, LAST_RESERVED_KIND, listKind, listLevel, relationToItem } from "../../model/lists.js";
import { type ParaFormat, paraFormats } from "../../model/para-format.js";
import { fromSymbolFont, isMappedSymbolFont } from "../symbol-fonts.js";
import { roundWithin } from "./values.js";

/** The kind of list whose bullet is the first character of `text`, as the font `fontName` shows it. */
export function bulletKind(text: string, fontName: string): number {
  const code = text.charCodeAt(0);
  const isFontCode = isMappedSymbolFont(fontName) && (code < 0x100 || code >> 8 === 0xf0);
  const bullet = isFontCode ? fromSymbolFont(fontName, code).charCodeAt(0) : code;
  // Word's hollow bullet is a letter o in Courier New.
  if (text === "o") return 0x25e6;
  const isShowable = bullet > LAST_RESERVED_KIND && (bullet < 0xd800 || bullet > 0xf8ff);
  return isShowable && bullet !== 0x2022 ? bullet : tomListBullet;
}

/** The suffix of a list whose markers end with `closing`. */
export function suffixOf(opensParenthesis: boolean, closing: string): number {
  if (closing === ")") return opensParenthesis ? tomListParentheses : 0;
  return closing === "." ? tomListPeriod : closing === "-" ? tomListMinus : tomListPlain;
}

interface OpenItem {
  readonly format: ParaFormat;
  readonly number: number;
}

/**
 * Files give each item its number; a story counts on from `listStart`, and starts again after any interruption.
 * Given every paragraph of one row or body in order, this picks the `listStart` that shows the file's number.
 */
export class ListStarts {
  /** The last item of each list that may yet go on, outermost first. */
  #open: OpenItem[] = [];

  /** `format` with the right start. `number` is undefined for a paragraph that shows none. */
  next(format: ParaFormat, number?: number): ParaFormat {
    if (format.listId === 0) return this.nextAsPlain(format, number);
    // Nothing counts on from an item of a defined list, which has a counter of its own.
    this.#pass(format, number === undefined ? undefined : Number.NaN);
    return format;
  }

  /** As `next`, but an item of a defined list is counted too, as if it were in none. */
  nextAsPlain(format: ParaFormat, number?: number): ParaFormat {
    let item = format;
    if (number !== undefined && isNumberedKind(listKind(format))) {
      const last = this.#lastAt(format);
      const continues = last?.format.listType === format.listType && last.number + 1 === number;
      item = paraFormats.set(format, "listStart", continues ? last.format.listStart : roundWithin(number, 0, 0xffff));
    }
    this.#pass(item, number);
    return item;
  }

  #pass(format: ParaFormat, number: number | undefined): void {
    if (this.#open.length > 0) {
      this.#open = this.#open.filter((open) => relationToItem(format, open.format) === "skipped");
    }
    if (number !== undefined && isNumberedKind(listKind(format))) this.#open.push({ format, number });
  }

  /** Whether an item that starts a list would be counted on from the list just before it, whatever its `listStart`. */
  runsOn(format: ParaFormat, number: number): boolean {
    const last = this.#lastAt(format)?.format;
    return last?.listType === format.listType && last.listStart === number;
  }

  #lastAt(format: ParaFormat): OpenItem | undefined {
    return this.#open.find((open) => listLevel(open.format) === listLevel(format));
  }

  /** Notes a table, or a paragraph that is no item, which no list continues across. */
  interrupt(): void {
    if (this.#open.length > 0) this.#open = [];
  }
}
