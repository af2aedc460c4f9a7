// The numbering part: what each level of each list looks like.
import { tomListBullet, tomListNoNumber, tomListNone, tomListNumberAsArabic } from "../../../constants.js";
import type { ListDefinition, ListLevel } from "../../../model/definitions.js";
import { KIND_NUMERALS } from "../../../model/lists.js";
import { bulletKind, suffixOf } from "../../markup/list-starts.js";
import { memoized, roundWithin } from "../../markup/values.js";
import { fromSymbolFont, isMappedSymbolFont } from "../../symbol-fonts.js";
import { retain } from "../kept.js";
import { childOf, contentOf, descendantOf, element, expanded, valOf, type XmlNode } from "../xml/node.js";
import { alignmentOf, type ParagraphProperties, readParagraphProperties } from "./paragraph.js";
import { fontOf, readRunProperties } from "./run.js";
import type { Styles } from "./styles.js";
import { Theme } from "./theme.js";
import { integerOf, isOn, KIND_CODE, LIST_LEVELS, NUMBER_FORMATS } from "./vocabulary.js";

const MAX_START = 2 ** 31 - 1;

export class Level {
  readonly list: List;
  readonly index: number;
  /** Its `lvl` element. */
  readonly node: XmlNode;
  readonly #theme: Theme;
  #paragraph: ParagraphProperties | undefined;

  constructor(list: List, index: number, node: XmlNode, theme: Theme) {
    this.list = list;
    this.index = index;
    this.node = node;
    this.#theme = theme;
  }

  /** The indents that it gives a paragraph, and the list's own properties. Most levels have no paragraph. */
  get paragraph(): ParagraphProperties {
    if (this.#paragraph) return this.#paragraph;
    const { node, index } = this;
    const paragraph = readParagraphProperties(contentOf(node, "pPr"), this.#theme);
    paragraph.listType = listTypeOf(node);
    paragraph.listLevelIndex = paragraph.listType === tomListNone && index === 0 ? 0 : index + 1;
    paragraph.listAlignment = roundWithin(alignmentOf(valOf(node, "lvlJc")), 0, 2);
    paragraph.listId = this.list.definition.id;
    this.#paragraph = paragraph;
    return paragraph;
  }
}

export interface List {
  readonly definition: ListDefinition;
  /** Its `num` element. */
  readonly node: XmlNode;
  readonly levels: (Level | undefined)[];
}

/** What a level that the file leaves out comes to. */
export function blankLevel(index: number): ListLevel {
  return { numerals: "none", template: "", start: 1, restartsAfter: index, isLegal: false, suffix: "tab", font: {} };
}

/** The format of a level's numbers. One that came after the standard is an alternative beside a plain one. */
export function numeralsOf(parent: XmlNode | undefined): string | undefined {
  const { val, format } = descendantOf(parent, "numFmt")?.attributes ?? {};
  return val === "custom" ? (format ?? "decimal") : val;
}

function kindOf(level: XmlNode): number {
  const numerals = numeralsOf(level) ?? "decimal";
  const { tplc = "" } = level.attributes;
  const stated = tplc.startsWith(KIND_CODE) ? Number.parseInt(tplc.slice(KIND_CODE.length), 16) : -1;
  if (KIND_NUMERALS[stated] === numerals) return stated;
  const kind = (NUMBER_FORMATS.includes(numerals) ? NUMBER_FORMATS : KIND_NUMERALS).indexOf(numerals);
  return kind < 0 ? tomListNumberAsArabic : kind;
}

function fontNameOf(level: XmlNode): string {
  const { ascii = "", hAnsi = ascii } = childOf(childOf(level, "rPr"), "rFonts")?.attributes ?? {};
  return hAnsi;
}

/** The nearest of TOM's list types. */
function listTypeOf(level: XmlNode): number {
  const text = valOf(level, "lvlText") ?? "";
  const kind = kindOf(level);
  // LibreOffice puts every heading in a list that shows nothing.
  if (kind === tomListNone) return tomListNone;
  if (!text.trim()) return kind | tomListNoNumber;
  if (kind === tomListBullet || !text.includes("%")) return bulletKind(text, fontNameOf(level));
  return kind | suffixOf(text[0] === "(", text.trimEnd().slice(-1));
}

function withoutName({ name, ...look }: ListLevel["font"]): ListLevel["font"] {
  return look;
}

function listLevelOf(level: XmlNode, index: number, theme: Theme): ListLevel {
  const numerals = numeralsOf(level) ?? "decimal";
  const suffix = valOf(level, "suff");
  const fontName = fontNameOf(level);
  const font = fontOf(readRunProperties(contentOf(level, "rPr"), theme));
  const { name } = font;
  let template = valOf(level, "lvlText") ?? "";
  let isOwnFont = name !== undefined && !isMappedSymbolFont(name);
  if (numerals === "bullet" && template.length === 1) {
    const kind = bulletKind(template, fontName);
    const shown = kind === tomListBullet ? "•" : String.fromCharCode(kind);
    isOwnFont &&= shown === template;
    template = shown;
  } else if (numerals === "bullet" && isMappedSymbolFont(fontName)) {
    template = template.replace(/[!-\xff\uf020-\uf0ff]/g, (code) => fromSymbolFont(fontName, code.charCodeAt(0)));
  }
  return {
    numerals,
    template,
    start: roundWithin(integerOf(valOf(level, "start")), 0, MAX_START),
    restartsAfter: roundWithin(integerOf(valOf(level, "lvlRestart"), index), 0, index),
    isLegal: isOn(childOf(level, "isLgl") ? valOf(level, "isLgl") : "0"),
    suffix: suffix === "space" || suffix === "nothing" ? suffix : "tab",
    font: name === undefined || isOwnFont ? font : withoutName(font),
  };
}

/** The first child for each level, by its `ilvl`. */
function byLevel({ children }: XmlNode): (XmlNode | undefined)[] {
  const nodes: (XmlNode | undefined)[] = [];
  for (const child of children) {
    const { ilvl } = child.attributes;
    if (ilvl?.length === 1 && ilvl >= "0" && ilvl <= "9") nodes[Number(ilvl)] ??= child;
  }
  return nodes;
}

/** An instance, to keep its shape alive. */
export function idleLevel(): object {
  const definition = { id: 0, counter: 0, levels: [], startOverrides: [], retained: null };
  return new Level({ definition, node: element(""), levels: [] }, 0, element(""), new Theme(undefined));
}

export class Numbering {
  readonly root: XmlNode | undefined;
  /** The lists that have been asked for. The others are never parsed. */
  readonly used = new Map<number, List>();
  readonly #theme: Theme;
  readonly #styles: Styles;
  readonly #fileId: number;
  readonly #abstracts = new Map<string | undefined, XmlNode>();
  readonly #nums = new Map<number, XmlNode>();
  /** Lists with one abstract definition count together. */
  readonly #counters = new Map<XmlNode, number>();
  readonly #listLevelOf = memoized((node: XmlNode) => listLevelOf(node, integerOf(node.attributes.ilvl), this.#theme));

  constructor(root: XmlNode | undefined, styles: Styles, theme: Theme, fileId: number) {
    this.root = root;
    this.#theme = theme;
    this.#styles = styles;
    this.#fileId = fileId;
    for (const node of root?.children ?? []) {
      const id = integerOf(node.attributes.numId);
      if (node.name === "abstractNum") this.#abstracts.set(node.attributes.abstractNumId, node);
      else if (node.name === "num" && id > 0) this.#nums.set(id, node);
    }
  }

  list(id: number): List | undefined {
    const list = this.used.get(id) ?? this.#readList(id);
    if (list) this.used.set(id, list);
    return list;
  }

  /** A paragraph's level: that of this index, or else the one tied to its style, or else the first. */
  level(id: string | undefined, index: number | undefined, styleId: string | undefined): Level | undefined {
    const levels = id ? this.list(integerOf(id))?.levels : undefined;
    return levels?.[index ?? levels.find((level) => styleId && valOf(level?.node, "pStyle") === styleId)?.index ?? 0];
  }

  #abstractOf(num: XmlNode | undefined): XmlNode | undefined {
    return num && expanded(this.#abstracts.get(valOf(num, "abstractNumId")));
  }

  #readList(id: number): List | undefined {
    const num = this.#nums.get(id);
    const own = this.#abstractOf(num);
    if (!num) return undefined;
    const link = valOf(own, "numStyleLink");
    const linked = link
      ? this.#nums.get(integerOf(this.#styles.get("numbering", link).paragraph.numberingId))
      : undefined;
    const abstract = this.#abstractOf(linked) ?? own ?? num;
    const counter = this.#counters.get(abstract) ?? id;
    this.#counters.set(abstract, counter);
    const levels: ListLevel[] = [];
    const startOverrides: (number | null)[] = [];
    const retained = retain("list", { fileId: this.#fileId, id, counter });
    const list: List = { definition: { id, counter, levels, startOverrides, retained }, node: num, levels: [] };
    const overrides = byLevel(num);
    const shared = abstract === num ? [] : byLevel(abstract);
    for (let index = 0; index < LIST_LEVELS; index++) {
      const override = childOf(overrides[index], "lvl");
      const node = override?.attributes.ilvl === `${index}` ? override : shared[index];
      const restart = valOf(overrides[index], "startOverride");
      levels.push(node ? this.#listLevelOf(node) : blankLevel(index));
      startOverrides.push(restart === undefined ? null : roundWithin(integerOf(restart), 0, MAX_START));
      list.levels.push(node && new Level(list, index, node, this.#theme));
    }
    return list;
  }
}
