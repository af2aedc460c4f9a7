// What a Word file defines outside its stories. The reader starts from it, and the writer compares with it.
import type { CharFormat } from "../../model/char-format.js";
import { type Definitions, NO_DEFINITIONS, type NoteNumbering, type StyleSheet } from "../../model/definitions.js";
import type { StoryContent } from "../../model/document-content.js";
import { roundWithin } from "../markup/values.js";
import type { Package, PackageData } from "./package/package.js";
import { Formatter } from "./properties/formatter.js";
import { readCustomProperties, readProperties } from "./properties/metadata.js";
import { Numbering, numeralsOf } from "./properties/numbering.js";
import { styleSheetOf } from "./properties/style-sheet.js";
import { Styles } from "./properties/styles.js";
import { Theme } from "./properties/theme.js";
import { integerOf, isOn, twipsOf } from "./properties/vocabulary.js";
import { childOf, named, valOf, type XmlNode } from "./xml/node.js";

/** The stories that were read from one part beside the main one. While they are unchanged, the part is copied. */
export interface PartStories {
  /** By index, those inside others too. */
  readonly all: Map<number, StoryContent>;
  /** The indexes of the outermost ones. */
  readonly outermost: Set<number>;
  /** The part's elements that have an id, which what is written beside it must keep clear of. */
  readonly identified: XmlNode[];
  /** Whether it refers to a note or a comment, which only writing it would find again. */
  refersToOthers: boolean;
}

/** Given a `footnotePr` or an `endnotePr`. */
export function noteNumberingOf(properties: XmlNode | undefined, otherwise: NoteNumbering): NoteNumbering {
  if (!properties) return otherwise;
  const start = roundWithin(integerOf(valOf(properties, "numStart"), otherwise.start), 0, 2 ** 31 - 1);
  const said = valOf(properties, "numRestart");
  const restart = said === "eachPage" ? "page" : said === "eachSect" ? "section" : !said && otherwise.restart;
  return { numerals: numeralsOf(properties) ?? otherwise.numerals, start, ...(restart && { restart }) };
}

export class SourceFile {
  readonly package: Package;
  readonly formatter: Formatter;
  readonly styleSheet: StyleSheet;
  readonly settings: XmlNode | undefined;
  /** By the name of the part. */
  readonly partStories = new Map<string, PartStories>();
  /** What the reader gave the document. While it has these very ones, none has been changed. */
  definitions: Definitions | undefined = undefined;
  #properties: Definitions["properties"] | undefined;
  #customProperties: Definitions["customProperties"] | undefined;

  /** `base` is the format of text that the file does not format. */
  constructor(source: Package, base: CharFormat) {
    this.settings = source.parseOptional(source.related("settings"));
    const language = childOf(this.settings, "themeFontLang")?.attributes.eastAsia;
    const theme = new Theme(source.parse(source.related("theme"), { last: "a:fontScheme" }), language);
    const styles = new Styles(source.parse(source.related("styles")), theme);
    const numbering = new Numbering(source.parse(source.related("numbering")), styles, theme, source.id);
    this.package = source;
    this.formatter = new Formatter(styles, numbering, theme, base);
    this.styleSheet = styleSheetOf(this.formatter);
  }

  /** Few programs look at these, so their parts are parsed when one does. */
  get properties(): Definitions["properties"] {
    this.#properties ??= readProperties(this.package);
    return this.#properties;
  }

  get customProperties(): Definitions["customProperties"] {
    this.#customProperties ??= readCustomProperties(this.package);
    return this.#customProperties;
  }

  get defaultTabStop(): number | undefined {
    const twips = twipsOf(valOf(this.settings, "defaultTabStop"));
    return twips ? roundWithin(twips, 1) : undefined;
  }

  get differentEvenPages(): boolean {
    return this.#isSet("evenAndOddHeaders");
  }

  get binding(): Definitions["binding"] {
    return this.#isSet("mirrorMargins") ? "mirrored" : this.#isSet("gutterAtTop") ? "top" : undefined;
  }

  #isSet(name: string): boolean {
    const setting = childOf(this.settings, name);
    return setting !== undefined && isOn(setting.attributes.val);
  }

  /** How notes are numbered, given the children of the first section's `sectPr`. */
  noteNumberings(section: readonly XmlNode[] = []): Pick<Definitions, "footnoteNumbering" | "endnoteNumbering"> {
    const numbering = (kind: "footnote" | "endnote") =>
      noteNumberingOf(named(section, `${kind}Pr`), this.noteNumbering(kind));
    return { footnoteNumbering: numbering("footnote"), endnoteNumbering: numbering("endnote") };
  }

  /** What the settings say. A section may say otherwise. */
  noteNumbering(kind: "footnote" | "endnote"): NoteNumbering {
    return noteNumberingOf(childOf(this.settings, `${kind}Pr`), NO_DEFINITIONS[`${kind}Numbering`]);
  }
}

/** What the reader worked out, so that the writer need not again. */
export const sourceFiles = new WeakMap<PackageData, SourceFile>();
