// What all the parts of a writer share: the bytes so far, and the tables that words refer to by number.

import { tomAutoColor, tomRTF } from "../../../constants.js";
import { indexIn } from "../../../index-in.js";
import { charFormats } from "../../../model/char-format.js";
import { type Definitions, type NamedStyle, NO_DEFINITIONS } from "../../../model/definitions.js";
import type { DocumentContent, StoryContent } from "../../../model/document-content.js";
import type { Retained } from "../../../model/retained.js";
import { resolverOf, type StyleResolver } from "../../../model/styles.js";
import type { WriteOptions } from "../../converter.js";
import { exactMembers, type Rules } from "../common/exact.js";
import type { KeptDocument } from "../common/kept.js";
import { noteOf, SYMBOL_FONT, withNumbers } from "../common/tape.js";
import { THEME_FONT } from "../common/vocabulary.js";
import { charsetOf, createEscaper } from "./escape.js";

/** How many units are gathered before they become bytes, so that no string grows with the document. */
export const CHUNK = 1 << 16;

/** A word with its parameter; nothing if that is 0, which is the default of them all. */
export const word = (name: string, value: number): string => (value ? `\\${name}${value}` : "");
export const flag = (name: string | undefined, isOn: unknown): string => (name && isOn ? `\\${name}` : "");
/** The word for `value` in a list whose first word is the default. */
export const choice = (names: readonly string[], value: number): string => flag(names[value], value);

/** The words before the first group, and the rest. */
export function splitAtGroup(rtf: string): [words: string, rest: string] {
  const at = rtf.search(/\{|$/);
  return [rtf.slice(0, at), rtf.slice(at)];
}

export class Output {
  readonly chunks: Uint8Array[] = [];
  readonly codePage: number;
  readonly escape: (text: string) => string;
  readonly lose: (loss: string) => void;
  readonly definitions: Definitions;
  /** What an RTF file that the document came from held. */
  readonly kept: KeptDocument | undefined;
  readonly styles: StyleResolver;
  readonly defaultFont: number;
  /** The stories that have not been written yet. */
  readonly stories: Map<number, StoryContent>;
  /** The number of each list that has a level, by its id. */
  readonly lists = new Map<number, number>();
  /** A number for each comment and each of our own anchors. */
  readonly anchors = new Map<object, number>();
  readonly #styleNumbers = new Map<NamedStyle | undefined, number>();
  readonly #stylesById = new Map<string, NamedStyle>();
  readonly #fonts = new Map<string, number>();
  readonly #colors = new Map([[tomAutoColor, 0]]);
  readonly #authors = new Map<string, number>();
  #pending = "";

  constructor({ definitions = NO_DEFINITIONS, stories }: DocumentContent, codePage: number, { onLoss }: WriteOptions) {
    this.codePage = codePage;
    this.escape = createEscaper(codePage);
    this.lose = (loss) => loss && onLoss?.(loss);
    this.definitions = definitions;
    this.kept = definitions.retained.map((retained) => this.keptIn<KeptDocument>(retained)).find(Boolean);
    this.styles = resolverOf(definitions.styleSheet);
    this.stories = new Map(stories);
    for (const { id, levels } of definitions.lists) if (levels.length > 0) this.lists.set(id, this.lists.size + 1);
    this.#styleNumbers.set(this.styles.style("paragraph", ""), 0);
    for (const style of definitions.styleSheet.styles) {
      indexIn(this.#styleNumbers, style);
      this.#stylesById.set(style.id, style);
    }
    const { font, styles } = definitions.styleSheet;
    // LibreOffice gives the first font to a style that names none.
    const first = styles.length > 0 && this.kept?.fonts[0]?.[0];
    if (first) this.font(first);
    const name = styles.length > 0 ? (font.name ?? charFormats.default.name) : this.kept?.spacedFonts?.default;
    this.defaultFont = name === undefined ? 0 : this.font(name);
  }

  put(rtf: string): void {
    this.#pending += rtf;
    if (this.#pending.length > CHUNK) this.flush();
  }

  flush(): void {
    this.chunks.push(new TextEncoder().encode(this.#pending));
    this.#pending = "";
  }

  /** What our own reader retained. What another format's did is lost. */
  keptIn<Data>(retained: Retained | null): Data | undefined {
    if (retained?.format === tomRTF) return (retained.data as Data | null) ?? undefined;
    this.lose(retained?.loss ?? "");
    return undefined;
  }

  /** A story to write. Each is given out once, so none can be written inside itself. */
  takeStory(index: number): StoryContent | undefined {
    const story = this.stories.get(index);
    this.stories.delete(index);
    return story;
  }

  font(name: string): number {
    return indexIn(this.#fonts, name);
  }

  color(color: number): number {
    return indexIn(this.#colors, color);
  }

  author(name: string): number {
    // Word takes the first entry for nobody.
    indexIn(this.#authors, "Unknown");
    return indexIn(this.#authors, name);
  }

  /** The number of a style of the sheet, or a new number for one that is not. */
  styleNumber(style: NamedStyle): number {
    return indexIn(this.#styleNumbers, style);
  }

  styleById(id: string): NamedStyle | undefined {
    return this.#stylesById.get(id);
  }

  /** A tape as RTF of this file. */
  play(tape: string): string {
    if (!tape) return "";
    const rtf = withNumbers(tape, (table, entry) => {
      if (table === "color") return this.color(+entry);
      if (table === "list") return this.lists.get(+entry);
      if (table !== "style") return this[table](entry);
      const style = this.styleById(entry);
      return style && this.styleNumber(style);
    });
    return rtf.replace(/[^\0-~]+/g, this.escape);
  }

  /** A group of text; nothing if there is no text. */
  group(name: string, text: string): string {
    return text && `{\\${name} ${this.escape(text)}}`;
  }

  /** The text of an entry in a table, with the semicolon that ends it. */
  entry(text: string): string {
    return `${this.escape(text).replaceAll(";", "\\'3b")};`;
  }

  /** One of our own destinations, for what `said` lacks of `format`; nothing if it lacks nothing. */
  exact<Format extends object>(name: string, rules: Rules, format: Format, said: Partial<Format>): string {
    return this.group(`*\\${name}`, exactMembers(rules, format, said));
  }

  /** The font and colour tables, for all the words given out so far. */
  fontsAndColors(): string {
    const kept = new Map(this.kept?.fonts);
    const textCharset = charsetOf(this.codePage) ?? 0;
    const last = this.kept?.spacedFonts?.last;
    if (last !== undefined) this.font(last);
    const entries = [...this.#fonts].sort(([a], [b]) => +(a === last) - +(b === last));
    if (this.kept?.themeFont) entries.push([this.kept.themeFont, THEME_FONT]);
    const fonts = entries.map(([key, i]) => {
      const isSymbol = key.endsWith(SYMBOL_FONT);
      const name = isSymbol ? key.slice(0, -1) : key;
      const tape = kept.get(name) ?? "\\fnil \\fcharset:2 ";
      const charset = isSymbol ? word("fcharset", +(noteOf(tape, "fcharset") ?? 0)) : `\\fcharset${textCharset}`;
      const [words, groups] = splitAtGroup(this.play(tape));
      return `${key === last ? "  " : ""}{\\f${i}${words.replaceAll(" ", "")}${charset}${groups || " "}${this.entry(name)}}`;
    });
    const colors = [...this.#colors.keys()].map((color) =>
      color === tomAutoColor ? ";" : `\\red${color & 0xff}\\green${(color >> 8) & 0xff}\\blue${color >> 16};`,
    );
    return `{\\fonttbl${fonts.join("")}}\n{\\colortbl${colors.join("")}}\n`;
  }

  authorTable(): string {
    const names = [...this.#authors.keys()].map((name) => `{${this.entry(name)}}`);
    return names.length > 0 ? `{\\*\\revtbl${names.join("")}}\n` : "";
  }
}
