// Lists for Word, which counts on through a whole list where a story counts neighbours.
import { tomListNoNumber, tomListNumberAsArabic } from "../../constants.js";
import { isNumberedKind, listKind, listLabel, listLevel, listSuffix } from "../../model/lists.js";
import type { ParaFormat } from "../../model/para-format.js";
import { memoized } from "../markup/values.js";
import { ALIGNMENT_NAMES, LIST_LEVELS, NUMBER_FORMATS } from "./vocabulary.js";
import { element, group, joinParts } from "./write-properties.js";

interface List {
  readonly id: number;
  /** The marker and the first number of each level that is in use. */
  readonly levels: ({ marker: string; start: number } | undefined)[];
  /** The last number that Word will have given at each level. */
  readonly counts: (number | undefined)[];
}

const levelIndexOf = (format: ParaFormat) => Math.min(LIST_LEVELS, listLevel(format)) - 1;

function markerOf(format: ParaFormat): string {
  const kind = listKind(format);
  const isNumbered = isNumberedKind(kind);
  const listType = isNumbered ? tomListNumberAsArabic | listSuffix(format) : format.listType;
  const label = listLabel({ ...format, listType }, 1);
  return joinParts([
    element("numFmt", isNumbered ? (NUMBER_FORMATS[kind] ?? "decimal") : "bullet"),
    !label && element("suff", "nothing"),
    element("lvlText", isNumbered ? label.replace("1", `%${levelIndexOf(format) + 1}`) : label),
    element("lvlJc", ALIGNMENT_NAMES[format.listAlignment]),
  ]);
}

export class NumberingWriter {
  readonly #lists: List[] = [];
  #current: List | undefined;
  readonly #markerOf = memoized(markerOf);
  /** Items with no marker are in lists apart, so that the others count on past them. */
  readonly #unmarked = memoized((_level: number) => memoized((_marker: string) => this.#addList()));

  /** The `numPr` of the next item, which shows `number`. */
  next(format: ParaFormat, number: number): string {
    const index = levelIndexOf(format);
    const marker = this.#markerOf(format);
    const start = isNumberedKind(listKind(format)) ? number : 1;
    let list = this.#current;
    if (listSuffix(format) === tomListNoNumber) list = this.#unmarked(index)(marker);
    else {
      const level = list?.levels[index];
      const counted = level ? (list?.counts[index] ?? level.start - 1) + 1 : number;
      const fits = (level?.marker ?? marker) === marker && (counted === number || !isNumberedKind(listKind(format)));
      // Word counts a level that was skipped as begun.
      if (!list || !fits || (!level && list.counts.length > index)) list = this.#addList();
      list.counts.length = index;
      for (const [outer, used] of list.levels.slice(0, index).entries()) list.counts[outer] ??= used?.start;
      list.counts[index] = number;
      this.#current = list;
    }
    list.levels[index] ??= { marker, start };
    return group("numPr", [element("ilvl", index), element("numId", list.id)]);
  }

  /** The content of the numbering part. Lists that look alike share a definition, and each starts afresh. */
  finish(): string {
    const definitions = new Map<string, number>();
    const lists = this.#lists.map(({ id, levels }) => {
      const definition = Array.from({ length: LIST_LEVELS }, (_, index) => {
        const { marker = element("numFmt", "bullet") + element("lvlText", "•"), start = 1 } = levels[index] ?? {};
        const indent = group("pPr", [element("ind", { left: 720 * (index + 1), hanging: 360 })]);
        return `<w:lvl w:ilvl="${index}">${element("start", start)}${marker}${indent}</w:lvl>`;
      }).join("");
      if (!definitions.has(definition)) definitions.set(definition, definitions.size);
      const restarts = levels.map(
        (level, index) =>
          level && `<w:lvlOverride w:ilvl="${index}">${element("startOverride", level.start)}</w:lvlOverride>`,
      );
      return `<w:num w:numId="${id}">${element("abstractNumId", definitions.get(definition))}${joinParts(restarts)}</w:num>`;
    });
    const abstracts = [...definitions].map(
      ([levels, id]) =>
        `<w:abstractNum w:abstractNumId="${id}">${element("multiLevelType", "multilevel")}${levels}</w:abstractNum>`,
    );
    return abstracts.join("") + lists.join("");
  }

  #addList(): List {
    const list = { id: this.#lists.length + 1, levels: [], counts: [] };
    this.#lists.push(list);
    return list;
  }
}
