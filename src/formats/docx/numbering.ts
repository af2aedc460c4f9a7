// The numbering part: what each level of each list looks like, and how far it has counted.
import { tomListBullet, tomListNoNumber, tomListNone, tomListNumberAsArabic } from "../../constants.js";
import { bulletKind, suffixOf } from "../markup/list-starts.js";
import { clamp, memoized } from "../markup/values.js";
import { alignmentOf, type ParagraphProperties, readParagraphProperties } from "./read-paragraph-properties.js";
import type { Styles } from "./styles.js";
import type { Theme } from "./theme.js";
import { integerOf, LIST_LEVELS, NUMBER_FORMATS } from "./vocabulary.js";
import { childOf, expanded, valOf, type XmlNode } from "./xml.js";

export interface Level {
  readonly index: number;
  /** The indents that it gives a paragraph, and the list's own properties. */
  readonly paragraph: ParagraphProperties;
  /** The paragraph style that is tied to it. */
  readonly styleId: string | undefined;
  /** Whether its marker is more than one number and a suffix, which is all that a story can show. */
  readonly isCompound: boolean;
  readonly start: number;
  /** An item at a level below this index starts it again. */
  readonly restartsBelow: number;
  /** Whether its list has yet to start it afresh, as an override asks. */
  mustRestart: boolean;
  /** Its list's levels, and the last number at each. Lists with one definition count together. */
  readonly siblings: readonly (Level | undefined)[];
  readonly counts: (number | undefined)[];
}

function markerOf(level: XmlNode): { listType: number; isCompound: boolean } {
  const text = valOf(level, "lvlText") ?? "";
  const kind = NUMBER_FORMATS.indexOf(valOf(level, "numFmt") ?? "decimal");
  const numberedKind = kind < 0 ? tomListNumberAsArabic : kind;
  // LibreOffice puts every heading in a list that shows nothing.
  if (kind === tomListNone) return { listType: tomListNone, isCompound: /[^%\d\s]/.test(text) };
  if (!text.trim()) return { listType: numberedKind | tomListNoNumber, isCompound: false };
  if (kind === tomListBullet || !text.includes("%")) {
    const { ascii = "", hAnsi = ascii } = childOf(childOf(level, "rPr"), "rFonts")?.attributes ?? {};
    return { listType: bulletKind(text, hAnsi), isCompound: [...text.trim()].length > 1 };
  }
  const suffix = suffixOf(text[0] === "(", text.trimEnd().slice(-1));
  return { listType: numberedKind | suffix, isCompound: !/^(\(%\d\)|%\d[.)-]?)$/.test(text.trim()) };
}

/** Counts an item, and returns its number. */
export function countItem(level: Level): number {
  const { index, counts, siblings, start } = level;
  const number = level.mustRestart ? start : (counts[index] ?? start - 1) + 1;
  level.mustRestart = false;
  counts[index] = number;
  for (const other of siblings) {
    if (other && other.index < index) counts[other.index] ??= other.start;
    else if (other && other.index > index && index < other.restartsBelow) counts[other.index] = undefined;
  }
  return number;
}

export class Numbering {
  readonly #theme: Theme;
  readonly #styles: Styles;
  readonly #definitions = new Map<string | undefined, XmlNode>();
  readonly #lists = new Map<string | undefined, XmlNode>();
  readonly #counts = memoized((_definition: XmlNode | undefined): (number | undefined)[] => []);
  readonly #levels = memoized((id: string) => this.#readList(this.#lists.get(id)));

  constructor(root: XmlNode | undefined, styles: Styles, theme: Theme) {
    this.#theme = theme;
    this.#styles = styles;
    for (const node of root?.children ?? []) {
      if (node.name === "abstractNum") this.#definitions.set(node.attributes.abstractNumId, node);
      else if (node.name === "num") this.#lists.set(node.attributes.numId, node);
    }
  }

  /** A paragraph's level: that of this index, or else the one tied to its style, or else the first. */
  level(id: string, index: number | undefined, styleId: string | undefined): Level | undefined {
    const levels = this.#levels(id);
    return levels[index ?? levels.find((level) => styleId && level?.styleId === styleId)?.index ?? 0];
  }

  #definitionOf(list: XmlNode | undefined): XmlNode | undefined {
    return list && expanded(this.#definitions.get(valOf(list, "abstractNumId")));
  }

  #readList(list: XmlNode | undefined): (Level | undefined)[] {
    const own = this.#definitionOf(list);
    const link = valOf(own, "numStyleLink");
    const linked = link ? this.#lists.get(this.#styles.get("numbering", link).paragraph.numberingId) : undefined;
    const definition = this.#definitionOf(linked) ?? own;
    const siblings: (Level | undefined)[] = [];
    for (let index = 0; index < LIST_LEVELS; index++) {
      const at = (parent: XmlNode | undefined) =>
        parent?.children.find((child) => child.attributes.ilvl === `${index}`);
      const node = childOf(at(list), "lvl") ?? at(definition);
      if (!node) continue;
      const restart = valOf(at(list), "startOverride");
      const { listType, isCompound } = markerOf(node);
      siblings[index] = {
        index,
        paragraph: {
          ...readParagraphProperties(childOf(node, "pPr"), this.#theme),
          listType,
          listLevelIndex: listType === tomListNone ? 0 : index + 1,
          listAlignment: clamp(alignmentOf(valOf(node, "lvlJc")), 0, 2),
        },
        styleId: valOf(node, "pStyle"),
        isCompound,
        start: integerOf(restart ?? valOf(node, "start")),
        restartsBelow: integerOf(valOf(node, "lvlRestart"), index),
        mustRestart: restart !== undefined,
        siblings,
        counts: this.#counts(definition),
      };
    }
    return siblings;
  }
}
