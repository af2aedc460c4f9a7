// A document as the parts of a DOCX file. What it kept of a Word file is the starting point.
import { tomFirstPageFooterStory, tomScratchStory, tomWordDocument } from "../../../constants.js";
import { TomError } from "../../../error.js";
import { shapeKeeper } from "../../../keep-shapes.js";
import type { Comment, SectionBreak } from "../../../model/anchor.js";
import { charFormats } from "../../../model/char-format.js";
import { NO_DEFINITIONS } from "../../../model/definitions.js";
import type { DocumentContent, StoryContent } from "../../../model/document-content.js";
import { plainFragment } from "../../../model/fragment.js";
import type { NoteMark } from "../../../model/inline-object.js";
import { paraFormats } from "../../../model/para-format.js";
import type { Retained } from "../../../model/retained.js";
import type { WriteOptions } from "../../converter.js";
import { commonestFont } from "../../markup/values.js";
import { isSameFragment } from "../equality.js";
import { type Kept, keptPackage, NO_PACKAGE } from "../kept.js";
import { kindOf, Package, type Part } from "../package/package.js";
import { PackageWriter, type PartWriter, wordContentType } from "../package/package-writer.js";
import { Formatter } from "../properties/formatter.js";
import { sourceFileOf } from "../read/document.js";
import type { PartStories, SourceFile } from "../source.js";
import type { DocumentContext, Place, StoryOptions } from "./context.js";
import { DataParts } from "./data-parts.js";
import { FormatWriter } from "./formats.js";
import { Ids } from "./ids.js";
import { CommentsWriter, NotesWriter, type SourceEntries } from "./notes.js";
import { NumberingWriter } from "./numbering.js";
import { SectionWriter } from "./sections.js";
import { StoryWriter } from "./story.js";
import { completedSheet, StylesWriter } from "./styles.js";
import { emptyUnreferencedHeaders, pruneReviewers } from "./unreferenced.js";

const MAIN_TYPES = new Map([
  [".docx", wordContentType("document.main")],
  [".dotx", wordContentType("template.main")],
  [".docm", "application/vnd.ms-word.document.macroEnabled.main+xml"],
  [".dotm", "application/vnd.ms-word.template.macroEnabledTemplate.main+xml"],
]);
const MACRO_LOSS = "Macros are left out.";
const OWN_STORY_LOSS = "Stories that are no header, footer, note, comment or text box are left out.";

class DocumentWriter implements DocumentContext, SourceEntries {
  readonly target: PackageWriter;
  readonly formats: FormatWriter;
  readonly ids = new Ids();
  readonly data: DataParts;
  readonly stories: ReadonlyMap<number, StoryContent>;
  readonly writtenObjects = new Set<object>();
  readonly adopted: ReadonlySet<string>;
  readonly #content: DocumentContent;
  readonly #options: WriteOptions;
  readonly #kept: Kept<"package">;
  readonly #main: PartWriter;
  readonly #sections: SectionWriter;
  readonly #notes: Record<"footnote" | "endnote", NotesWriter>;
  readonly #comments: CommentsWriter;
  readonly #unchanged = new Map<Part | undefined, PartStories>();
  readonly #losses = new Set<string>();

  constructor(content: DocumentContent, options: WriteOptions) {
    const { definitions = NO_DEFINITIONS, stories = new Map() } = content;
    const kept = keptPackage(definitions);
    const source = new Package(kept);
    const file = sourceFileOf(kept);
    const { theme, numbering: oldNumbering } = file.formatter;
    this.#content = content;
    this.#options = options;
    this.#kept = kept;
    this.stories = stories;
    this.adopted = new Set(kept.adopted);
    this.target = new PackageWriter(source);
    this.#main = this.#startMain();
    const numbering = new NumberingWriter(definitions.lists, oldNumbering, source.id);
    const sheet =
      kept === NO_PACKAGE
        ? completedSheet(definitions.styleSheet, commonestFont(content.fragment))
        : definitions.styleSheet;
    const styles = new StylesWriter(sheet, file, numbering);
    const isAsRead = styles.styles === file.formatter.styles && file.formatter.base === charFormats.default;
    const formatter = isAsRead
      ? file.formatter
      : new Formatter(styles.styles, oldNumbering, theme, charFormats.default);
    this.formats = new FormatWriter(formatter, styles, numbering, this.target, (loss) => this.lose(loss));
    this.data = new DataParts(this.target);
    if (definitions !== file.definitions) this.data.setProperties(definitions, file);
    this.#findUnchanged(file);
    this.#sections = new SectionWriter(this, definitions, file, this, this.#main);
    this.#notes = {
      footnote: new NotesWriter("footnote", this, this),
      endnote: new NotesWriter("endnote", this, this),
    };
    this.#comments = new CommentsWriter(this, this);
    for (const retained of definitions.retained) this.loseForeign(retained);
    const newStyles = sheet === file.styleSheet ? [] : sheet.styles;
    for (const { retained } of [...newStyles, ...definitions.lists]) this.loseForeign(retained);
  }

  newBodyWriter(): StoryWriter {
    return new StoryWriter(this.#content.fragment, this, { part: this.#main, type: 0, isRepeat: false }, {}, true);
  }

  write(): Uint8Array {
    const { target, formats } = this;
    const main = this.#main;
    const background = target.adoptWithParts(this.#kept.background, main);
    const body = this.newBodyWriter();
    const xml = `${background}<w:body>${body.write()}${this.writeSection(body.lastSection)}</w:body>`;
    target.setRoot(main, "document", xml, this.#kept.isStrict ? ' w:conformance="strict"' : "");
    this.#notes.footnote.finish(main);
    this.#notes.endnote.finish(main);
    this.#comments.finish(main);
    emptyUnreferencedHeaders(this);
    formats.styles.finish(target, main);
    formats.numbering.finish(target, main);
    pruneReviewers(this, main, this.#kept.authors);
    this.#sections.finish(this.#content.defaultTabStop ?? 720, this.#kept === NO_PACKAGE);
    for (const { type, fragment } of this.stories.values()) {
      const isOwn = type === 0 || (type > tomFirstPageFooterStory && type !== tomScratchStory);
      if (isOwn && fragment.text.length > 1) this.lose(OWN_STORY_LOSS);
    }
    return target.finish();
  }

  lose(loss: string): void {
    if (!this.#losses.has(loss)) this.#options.onLoss?.(loss);
    this.#losses.add(loss);
  }

  loseForeign(retained: Retained | null): void {
    if (retained?.loss && retained.format !== tomWordDocument) this.lose(retained.loss);
  }

  writeStory(index: number | undefined, place: Place, options: StoryOptions = {}): string {
    const fragment = this.stories.get(index as number)?.fragment ?? emptyStory();
    return new StoryWriter(fragment, this, place, options, false).write();
  }

  addNote(kind: "footnote" | "endnote", note: NoteMark): number {
    return this.#notes[kind].add(note);
  }

  addComment(comment: Comment): number {
    return this.#comments.add(comment);
  }

  writeSection(section: SectionBreak | undefined): string {
    return this.#sections.write(section);
  }

  unchanged(part: Part | undefined): PartStories | undefined {
    return this.#unchanged.get(part);
  }

  #startMain(): PartWriter {
    const { target } = this;
    const oldType = target.source.main?.contentType ?? "";
    const ownType = [...MAIN_TYPES.values()].includes(oldType) ? oldType : wordContentType("document.main");
    const type = MAIN_TYPES.get(this.#options.extension ?? "") ?? ownType;
    const main = target.write(this.#kept.mainName, type);
    target.root.relate(target.relationshipType("officeDocument"), main.name);
    for (const relationship of main.relationships) {
      if (kindOf(relationship) !== "vbaProject" || type.includes("macroEnabled") || type === oldType) continue;
      main.relationships.delete(relationship);
      this.lose(MACRO_LOSS);
    }
    return main;
  }

  /** Finds the parts whose stories are all as they were read. What is written must keep clear of their ids. */
  #findUnchanged({ partStories }: SourceFile): void {
    const { source } = this.target;
    for (const [name, stories] of partStories) {
      const part = source.find(name) as Part;
      const isAsRead = ([index, { type, fragment }]: [number, StoryContent]) => {
        const now = this.stories.get(index);
        return now?.type === type && isSameFragment(now.fragment, fragment);
      };
      if (stories.refersToOthers || ![...stories.all].every(isAsRead)) continue;
      this.#unchanged.set(part, stories);
      this.ids.reserve(stories.identified);
      this.target.copy(part);
    }
  }
}

function emptyStory() {
  return plainFragment("\r", charFormats.default, paraFormats.default);
}

const keepShapes = shapeKeeper(() => {
  const writer = new DocumentWriter({ fragment: emptyStory() }, { codePage: 0, bom: false });
  return [writer, writer.newBodyWriter()];
});

export function writeDocx(content: DocumentContent, options: WriteOptions): Uint8Array {
  keepShapes();
  try {
    return new DocumentWriter(content, options).write();
  } catch (cause) {
    // What was kept may have come through JSON or from a peer, and only this writer can tell what it should look like.
    if (!(cause instanceof TypeError) || !content.definitions?.retained.length) throw cause;
    throw new TomError("E_INVALIDARG", "what the document keeps of its Word file is malformed", { cause });
  }
}
