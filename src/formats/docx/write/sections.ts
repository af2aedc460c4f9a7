// Sections, with their headers and footers, and the settings that go with them.
import { tomEvenPagesHeaderStory } from "../../../constants.js";
import type { SectionBreak } from "../../../model/anchor.js";
import type { Definitions, NoteNumbering } from "../../../model/definitions.js";
import { DEFAULT_SECTION } from "../../../model/section.js";
import { isEqual } from "../equality.js";
import { keptAs } from "../kept.js";
import { plainMarkup } from "../package/markup.js";
import { type PartWriter, wordContentType } from "../package/package-writer.js";
import { defaultSectionNodes, readSection, SECTION_ORDER, SECTION_RULES } from "../properties/section.js";
import { MARGIN_STORIES } from "../properties/vocabulary.js";
import { noteNumberingOf, type SourceFile } from "../source.js";
import { element, named, withNode, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { escaped, serializeAll, startTag } from "../xml/serialize.js";
import type { DocumentContext } from "./context.js";
import type { SourceEntries } from "./notes.js";
import { numberFormatElement } from "./numbering.js";

const NOTE_KINDS = ["footnote", "endnote"] as const;
const NOTE_ORDER = ["pos", "numFmt", "numStart", "numRestart", "footnote", "endnote"];
/** The settings from the first that is ever changed. */
// biome-ignore format: a list of words
const SETTINGS_ORDER = ["defaultTabStop", "autoHyphenation", "consecutiveHyphenLimit", "hyphenationZone",
  "doNotHyphenateCaps", "showEnvelope", "summaryLength", "clickAndTypeStyle", "defaultTableStyle", "evenAndOddHeaders",
  "bookFoldRevPrinting", "bookFoldPrinting", "bookFoldPrintingSheets", "drawingGridHorizontalSpacing",
  "drawingGridVerticalSpacing", "displayHorizontalDrawingGridEvery", "displayVerticalDrawingGridEvery",
  "doNotUseMarginsForDrawingGridOrigin", "drawingGridHorizontalOrigin", "drawingGridVerticalOrigin",
  "doNotShadeFormData", "noPunctuationKerning", "characterSpacingControl", "printTwoOnOne", "strictFirstAndLastChars",
  "noLineBreaksAfter", "noLineBreaksBefore", "savePreviewPicture", "doNotValidateAgainstSchema", "saveInvalidXml",
  "ignoreMixedContent", "alwaysShowPlaceholderText", "doNotDemarcateInvalidXml", "saveXmlDataOnly", "useXSLTWhenSaving",
  "saveThroughXslt", "showXMLTags", "alwaysMergeEmptyNamespace", "updateFields", "hdrShapeDefaults", "footnotePr",
  "endnotePr", "compat", "docVars", "rsids", "m:mathPr", "attachedSchema", "themeFontLang", "clrSchemeMapping",
  "doNotIncludeSubdocsInStats", "doNotAutoCompressPictures", "forceUpgrade", "captions", "readModeInkLockDown",
  "smartTagType", "sl:schemaLibrary", "shapeDefaults", "doNotEmbedSmartTags", "decimalSymbol", "listSeparator"];

function withNoteNumbering(
  nodes: readonly XmlNode[],
  kind: string,
  { numerals, start }: NoteNumbering,
  order: readonly string[],
): XmlNode[] {
  const old = named(nodes, `${kind}Pr`)?.children.filter(({ name }) => name !== "mc:AlternateContent") ?? [];
  const children = withNode(
    withNode(old, numberFormatElement(numerals), NOTE_ORDER),
    element("numStart", start),
    NOTE_ORDER,
  );
  return withNode(nodes, element(`${kind}Pr`, undefined, children), order);
}

export class SectionWriter {
  readonly #context: DocumentContext;
  readonly #definitions: Definitions;
  readonly #file: SourceFile;
  readonly #source: SourceEntries;
  readonly #main: PartWriter;
  readonly #writtenNames = new Set<string>();
  /** The kinds of note whose numbering is not what the file said, which its first section tells. */
  #renumbered: (typeof NOTE_KINDS)[number][] | undefined;

  constructor(
    context: DocumentContext,
    definitions: Definitions,
    file: SourceFile,
    source: SourceEntries,
    main: PartWriter,
  ) {
    this.#context = context;
    this.#definitions = definitions;
    this.#file = file;
    this.#source = source;
    this.#main = main;
  }

  /** The `sectPr` of the next section. */
  write(section: SectionBreak | undefined): string {
    const { target, ids } = this.#context;
    const kept = keptAs("section", section?.retained ?? null);
    const [old = element("sectPr", undefined, defaultSectionNodes())] = parseMarkup(kept?.markup.xml ?? "");
    let nodes = SECTION_RULES.sorted(
      SECTION_RULES.patch(old.children, readSection(old.children), section?.format ?? DEFAULT_SECTION),
    );
    this.#renumbered ??= NOTE_KINDS.filter((kind) => {
      const given = noteNumberingOf(named(nodes, `${kind}Pr`), this.#file.noteNumbering(kind));
      return !isEqual(given, this.#definitions[`${kind}Numbering`]);
    });
    for (const kind of this.#renumbered)
      nodes = withNoteNumbering(nodes, kind, this.#definitions[`${kind}Numbering`], SECTION_ORDER);
    const references = MARGIN_STORIES.map(([kind, type], i) => {
      const storyType = tomEvenPagesHeaderStory + i;
      const index = section?.stories.find((each) => this.#context.stories.get(each)?.type === storyType);
      if (index === undefined) return "";
      const name = this.#writePart(kind, storyType, index, kept?.partNames.find(([each]) => each === storyType)?.[1]);
      return `<w:${kind}Reference w:type="${type}" r:id="${escaped(this.#main.relate(target.relationshipType(kind), name))}"/>`;
    });
    const content = target.adoptWithParts(
      { ...(kept?.markup ?? plainMarkup("")), xml: serializeAll(nodes) },
      this.#main,
    );
    return `${target.adopt(startTag(old))}${references.join("")}${ids.unique(content)}</w:sectPr>`;
  }

  /** Writes the settings, unless the source's serve as they are. `isNew` says that no Word file is behind the document. */
  finish(defaultTabStop: number, isNew: boolean): void {
    const { target } = this.#context;
    const file = this.#file;
    const old = file.settings?.children ?? [];
    let nodes = old;
    if (isNew) {
      // Without this setting Word opens the file in its compatibility mode.
      const mode = { name: "compatibilityMode", uri: "http://schemas.microsoft.com/office/word", val: 15 };
      const addsSpacing = !this.#definitions.collapsesSpacing && element("doNotUseHTMLParagraphAutoSpacing");
      nodes = [element("compat", undefined, [addsSpacing, element("compatSetting", mode)])];
    }
    if (isNew || defaultTabStop !== (file.defaultTabStop ?? 720))
      nodes = withNode(nodes, element("defaultTabStop", defaultTabStop), SETTINGS_ORDER);
    if (this.#definitions.differentEvenPages !== file.differentEvenPages) {
      const setting = element("evenAndOddHeaders");
      nodes = file.differentEvenPages
        ? nodes.filter(({ name }) => name !== setting.name)
        : withNode(nodes, setting, SETTINGS_ORDER);
    }
    for (const kind of this.#renumbered ?? [])
      nodes = withNoteNumbering(nodes, kind, this.#definitions[`${kind}Numbering`], SETTINGS_ORDER);
    if (nodes !== old)
      target.setRoot(
        target.writeRelated(this.#main, "settings", "word/settings.xml"),
        "settings",
        target.adopt(serializeAll(nodes)),
      );
  }

  /** Writes a header or a footer, unless the part that it was read from serves, and returns the name of its part. */
  #writePart(kind: "header" | "footer", type: number, index: number, oldName: string | undefined): string {
    const { target } = this.#context;
    const old = target.source.find(oldName);
    const unchanged = this.#source.unchanged(old);
    if (old && unchanged?.outermost.has(index)) return old.name;
    const isFree = old && !unchanged && this.#main.knows(kind, old.name) && !this.#writtenNames.has(old.name);
    const part = target.write(isFree ? old.name : target.freeName(`word/${kind}1.xml`), wordContentType(kind));
    this.#writtenNames.add(part.name);
    target.setRoot(
      part,
      kind === "header" ? "hdr" : "ftr",
      this.#context.writeStory(index, { part, type, isRepeat: false }),
    );
    return part.name;
  }
}
