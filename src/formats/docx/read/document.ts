// A whole Word file. The body is read as it is scanned, and each other story when something refers to it.

import {
  tomCommentsStory,
  tomEndnotesStory,
  tomEvenPagesHeaderStory,
  tomFootnotesStory,
  tomTextFrameStory,
} from "../../../constants.js";
import { shapeKeeper } from "../../../keep-shapes.js";
import type { Comment, SectionBreak } from "../../../model/anchor.js";
import { charFormats } from "../../../model/char-format.js";
import type { Definitions } from "../../../model/definitions.js";
import { DELETED_TEXT, type StoryContent } from "../../../model/document-content.js";
import { type Fragment, withMarkers } from "../../../model/fragment.js";
import { BLANK_OBJECT, type NoteMark } from "../../../model/inline-object.js";
import { FIRST_HIDDEN_INDEX } from "../../../story/document-model.js";
import type { Job, ReadOptions, ReadResult } from "../../converter.js";
import { pastLimit } from "../../markup/limits.js";
import { bearsScript, memoized, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { notWord } from "../errors.js";
import { type Kept, keptAs, NO_PACKAGE, type Reading, retain } from "../kept.js";
import { type Markup, markupOf, relationshipOf } from "../package/markup.js";
import { kindOf, openPackage, Package, type Part } from "../package/package.js";
import { idleStreams } from "../package/zlib.js";
import { idleLevel } from "../properties/numbering.js";
import { defaultSectionNodes, pageSettingsOf, readSection } from "../properties/section.js";
import { idleLayers, TableResolver } from "../properties/table.js";
import { MARGIN_STORIES } from "../properties/vocabulary.js";
import { type PartStories, SourceFile, sourceFiles } from "../source.js";
import { childOf, childrenOf, element, valOf, withChildren, type XmlNode } from "../xml/node.js";
import { idleScanner } from "../xml/parse.js";
import { serialize, serializeAll } from "../xml/serialize.js";
import type { StoryContext } from "./context.js";
import { FormatReader } from "./formats.js";
import { withoutLead } from "./leads.js";
import { CHECKSUM_LOSS, CIRCLE_LOSS, foreignLosses, MISSING_LOSS, STRAY_LOSS, TRACKED_FORMAT_LOSS } from "./losses.js";
import { StoryReader } from "./story.js";

/** How many elements and units of text may be read again, for headers and notes that several places share. */
const MAX_REPEATED_CONTENT = 16_000_000;
/** The parts without which a document is not what it was. */
const NEEDED_KINDS = /^(styles|numbering|theme|settings|header|footer|footnotes|endnotes|comments)$/;

const ENTRY_KINDS = new Map([
  [tomFootnotesStory, "footnote"],
  [tomEndnotesStory, "endnote"],
  [tomCommentsStory, "comment"],
]);

function weightOf({ text, children }: XmlNode): number {
  return children.reduce((sum, child) => sum + weightOf(child), 1 + text.length);
}

/** Adds, without their content, the elements inside `node` that have the id of an annotation, a drawing or a control. */
function addIdentified(node: XmlNode, found: XmlNode[]): void {
  for (const child of node.children) {
    const { name, attributesXml = "" } = child;
    const isAnnotation = attributesXml.includes(' w:id="') && !/^(foot|end)note/.test(name);
    if (isAnnotation || name === "id" || name === "wp:docPr") found.push(element(name, child.attributes));
    addIdentified(child, found);
  }
}

function authorsOf(stories: readonly Pick<StoryContent, "fragment">[]): string[] {
  const markers = stories.flatMap(({ fragment }) => fragment.markers ?? []);
  return [...new Set(markers.flatMap(({ anchor }) => ("author" in anchor && anchor.author) || []))];
}

class DocumentReader {
  /** Whether a field's code took all the rest of a story. */
  hasEndlessCode = false;
  readonly #file: SourceFile;
  readonly #endsCodesEarly: boolean;
  readonly #formats: FormatReader;
  readonly #losses = new Set<string>();
  readonly #stories = new Map<number, StoryContent>();
  readonly #adopted: string[] = [];
  readonly #readNodes = new Set<XmlNode>();
  readonly #readings: Reading[] = [];
  /** How many headers, notes and comments are being read, one from another. */
  #depth = 0;
  #repeatedContent = 0;
  // Stories are numbered as a document numbers them, so that the writer finds them again.
  #lastIndex = 0;
  #lastHiddenIndex = FIRST_HIDDEN_INDEX;
  #firstSection: XmlNode | undefined;
  readonly #imageData = memoized((part: Part) => this.#file.package.unpacker.read(part));
  readonly #identifiedIn = memoized((_part: Part): XmlNode[] => []);
  readonly #rootOf = memoized((part: Part) => {
    const keepsStamps = part === this.#file.package.related("comments");
    const root = this.#file.package.parseOptional(part, { keepsStamps });
    if (root) addIdentified(root, this.#identifiedIn(part));
    return root ?? null;
  });
  /** The part of notes or of comments, and its elements by id. */
  readonly #entriesOf = memoized((kind: string) => {
    const part = this.#file.package.related(`${kind}s`);
    const nodes = childrenOf((part && this.#rootOf(part)) ?? undefined, kind);
    return { part, byId: new Map(nodes.map((node) => [node.attributes.id, node])) };
  });
  /** The context of a story, by its part and then by its type, or that of the story that it is inside. */
  readonly #contextOf = memoized((part: Part) => memoized((type: number) => this.#newContext(part, type)));

  constructor(file: SourceFile, endsCodesEarly: boolean) {
    this.#file = file;
    this.#endsCodesEarly = endsCodesEarly;
    this.#formats = new FormatReader(file.formatter);
    file.partStories.clear();
  }

  newBodyReader(main: Part): StoryReader {
    return new StoryReader(this.#contextOf(main)(0), true);
  }

  *read(main: Part, lacksParts: boolean): Job<ReadResult> {
    const file = this.#file;
    const source = file.package;
    const body = this.newBodyReader(main);
    const root = yield* source.scan(main, { take: (node, ancestors) => body.take(node, ancestors) });
    if (root.name !== "document") throw notWord();
    const fragment = withoutDefaultSection(body.finish());
    const beforeBody = root.children.filter(({ name }) => name === "background" || /^[^?].*:/.test(name));
    const background = this.#markupOf(this.#formats.keep(beforeBody), main);
    const isStrict = root.attributes.conformance === "strict";
    const { parts, relationships, defaultTypes, mainName } = source.data;
    const foreign = foreignLosses(this.#formats.keptNames, file);
    const knowsAuthors = source.related("people") && !foreign.some(({ loss }) => loss === TRACKED_FORMAT_LOSS);
    const kept: Kept<"package"> = {
      parts,
      relationships,
      defaultTypes,
      mainName,
      background,
      isStrict,
      adopted: this.#adopted,
      readings: this.#readings,
      endsCodesEarly: this.#endsCodesEarly,
      ...(knowsAuthors && { authors: authorsOf([{ fragment }, ...this.#stories.values()]) }),
    };
    sourceFiles.set(kept, file);
    const definitions: Definitions = {
      styleSheet: file.styleSheet,
      lists: Array.from(file.formatter.numbering.used.values(), ({ definition }) => definition),
      get properties() {
        return file.properties;
      },
      get customProperties() {
        return file.customProperties;
      },
      ...file.noteNumberings(this.#firstSection?.children),
      differentEvenPages: file.differentEvenPages,
      ...(file.binding && { binding: file.binding }),
      ...pageSettingsOf(file.settings, childOf(root, "background")),
      collapsesSpacing: !childOf(childOf(file.settings, "compat"), "doNotUseHTMLParagraphAutoSpacing"),
      retained: [retain("package", kept), ...foreign],
    };
    file.definitions = definitions;
    const isDangling = main.relationships.some(
      (each) => !each.partName && !each.isExternal && NEEDED_KINDS.test(kindOf(each)),
    );
    if (lacksParts || isDangling || source.damaged.size > 0) this.#losses.add(MISSING_LOSS);
    // Word would refuse the saved file for a damaged part, so nothing leads to one any longer.
    for (const each of [...source.data.relationships, ...main.relationships])
      each.isOwned ||= source.damaged.has(each.partName);
    if (file.formatter.styles.hasCircle) this.#losses.add(CIRCLE_LOSS);
    if (source.unpacker.isAltered) this.#losses.add(CHECKSUM_LOSS);
    const stories = new Map([...this.#stories].sort(([a], [b]) => a - b));
    const { defaultTabStop } = file;
    return { fragment, stories, definitions, defaultTabStop, losses: [...this.#losses], codePage: 0, bom: false };
  }

  /** Reads a header, a note or a comment as it was read before, and gives it the same index. */
  repeat({ partName, type, id, customMark, lastIndex, lastHiddenIndex }: Reading): void {
    const part = this.#file.package.find(partName);
    const kind = ENTRY_KINDS.get(type);
    const node = kind ? this.#entriesOf(kind).byId.get(id) : part && this.#rootOf(part);
    if (!part || !node) return;
    this.#lastIndex = lastIndex;
    this.#lastHiddenIndex = lastHiddenIndex;
    this.#readOutermost(node, kind ? withoutLead(node.children, customMark)[1] : node.children, type, part);
  }

  #newContext(part: Part, type: number): StoryContext {
    const source = this.#file.package;
    const context: StoryContext = {
      formats: this.#formats,
      losses: this.#losses,
      fileId: source.id,
      endsCodesEarly: this.#endsCodesEarly,
      onEndlessCode: () => {
        this.hasEndlessCode = true;
      },
      markupOf: (xml) => this.#markupOf(xml, part),
      urlOf: (id) => this.#urlOf(id, part),
      partOf: (id) => source.find(relationshipOf(part, id)?.partName),
      imageData: this.#imageData,
      readTextBox: (content) => this.#readStory(content.children, tomTextFrameStory, part, context),
      addDeletedText: (fragment) => this.#addStory(++this.#lastHiddenIndex, { type: DELETED_TEXT, fragment }, part),
      readNote: (...note) => {
        this.#storiesOf(part).refersToOthers = true;
        return type === 0 ? this.#readNote(...note) : this.#leaveOut();
      },
      readComment: (id) => {
        this.#storiesOf(part).refersToOthers = true;
        return type === tomCommentsStory ? this.#leaveOut() : this.#readComment(id);
      },
      readSection: (sectPr) => this.#readSection(sectPr, part),
    };
    return context;
  }

  #leaveOut(loss = STRAY_LOSS): undefined {
    this.#losses.add(loss);
    return undefined;
  }

  #markupOf(xml: string, part: Part): Markup {
    const markup = markupOf(xml, part, this.#file.package);
    if (markup.relationships.length === 0) return markup;
    for (const relationship of markup.relationships) relationship.isOwned = true;
    const relationships = markup.relationships.filter(
      (each) => kindOf(each) !== "hyperlink" || this.#urlOf(each.id, part),
    );
    return { ...markup, relationships };
  }

  #urlOf(id: string | undefined, part: Part): string {
    const relationship = relationshipOf(part, id);
    if (!relationship) return (id && this.#leaveOut(MISSING_LOSS)) ?? "";
    relationship.isOwned = true;
    return bearsScript(relationship.target) ? (this.#leaveOut(SCRIPT_LINK_LOSS) ?? "") : relationship.target;
  }

  #storiesOf(part: Part): PartStories {
    const stories = this.#file.partStories.get(part.name) ?? {
      all: new Map(),
      outermost: new Set(),
      identified: this.#identifiedIn(part),
      refersToOthers: false,
    };
    this.#file.partStories.set(part.name, stories);
    return stories;
  }

  #addStory(index: number, story: StoryContent, part: Part): number {
    this.#stories.set(index, story);
    if (part.name !== this.#file.package.data.mainName) this.#storiesOf(part).all.set(index, story);
    return index;
  }

  #readStory(blocks: readonly XmlNode[], type: number, part: Part, context: StoryContext): number {
    const index = ++this.#lastIndex;
    const reader = new StoryReader(context, false);
    reader.readBlocks(blocks, undefined);
    return this.#addStory(index, { type, fragment: reader.finish() }, part);
  }

  /** Reads a header, a note or a comment, whose element is `node`. */
  #readOutermost(node: XmlNode, blocks: readonly XmlNode[], type: number, part: Part, customMark = ""): number {
    if (this.#readNodes.has(node)) this.#repeatedContent += weightOf(node);
    if (this.#repeatedContent > MAX_REPEATED_CONTENT)
      throw pastLimit("too many places share its headers, notes or comments");
    this.#readNodes.add(node);
    const indexes = { lastIndex: this.#lastIndex, lastHiddenIndex: this.#lastHiddenIndex };
    const { id = "" } = node.attributes;
    if (this.#depth++ === 0) this.#readings.push({ partName: part.name, type, id, customMark, ...indexes });
    const index = this.#readStory(blocks, type, part, this.#contextOf(part)(type));
    this.#depth--;
    this.#storiesOf(part).outermost.add(index);
    return index;
  }

  #readNote(
    { name, attributes: { id = "" } }: XmlNode,
    customMark: string,
    hasUsualLook: boolean,
  ): NoteMark | undefined {
    const kind = name.replace("Reference", "");
    const { part, byId } = this.#entriesOf(kind);
    const node = byId.get(id);
    if (!part || !node) return this.#leaveOut(MISSING_LOSS);
    const [lead, blocks] = withoutLead(node.children, customMark);
    const index = this.#readOutermost(
      node,
      blocks,
      kind === "footnote" ? tomFootnotesStory : tomEndnotesStory,
      part,
      customMark,
    );
    if ((node.attributes.type ?? "normal") === "normal") this.#adopted.push(`${kind} ${id}`);
    const retained = retain("note", { lead, customMark, hasUsualLook });
    return { ...BLANK_OBJECT, kind: "note", customMark, stories: [index], retained };
  }

  #readComment(id: string | undefined): Comment | undefined {
    const { part, byId } = this.#entriesOf("comment");
    const node = byId.get(id);
    if (!part || !node || id === undefined) return this.#leaveOut(MISSING_LOSS);
    const { author = "", initials = "", date = "" } = node.attributes;
    const [lead, blocks] = withoutLead(node.children, "");
    const paragraphId = childrenOf(node, "p").at(-1)?.attributes["w14:paraId"] ?? "";
    const retained = retain("comment", { fileId: this.#file.package.id, id, lead, paragraphId, runProperties: "" });
    this.#adopted.push(`comment ${id}`);
    const stories = [this.#readOutermost(node, blocks, tomCommentsStory, part)];
    return { kind: "comment", author, initials, date, stories, retained };
  }

  #readSection(sectPr: XmlNode, main: Part): SectionBreak {
    this.#firstSection ??= sectPr;
    const stories: number[] = [];
    const partNames: [number, string][] = [];
    for (const [i, [kind, type]] of MARGIN_STORIES.entries()) {
      const reference = childrenOf(sectPr, `${kind}Reference`).findLast(
        (node) => (node.attributes.type ?? "default") === type,
      );
      if (!reference) continue;
      const relationship = relationshipOf(main, reference.attributes["r:id"]);
      const part = this.#file.package.find(relationship?.partName);
      const root = part && kindOf(relationship ?? { type: "" }) === kind && this.#rootOf(part);
      if (!relationship || !part || !root) {
        this.#leaveOut(MISSING_LOSS);
        continue;
      }
      relationship.isOwned = true;
      stories.push(this.#readOutermost(root, root.children, tomEvenPagesHeaderStory + i, part));
      partNames.push([tomEvenPagesHeaderStory + i, part.name]);
    }
    const nodes = sectPr.children.filter(({ name }) => !/^(header|footer)Reference$/.test(name));
    for (const node of nodes) {
      const { name, attributes } = node;
      if (/^each(Page|Sect)$/.test(valOf(node, "numRestart") ?? "")) this.#formats.keptNames.add("numRestart");
      const isPlain =
        name === "pgNumType" && (attributes.fmt ?? "decimal") === "decimal" && (attributes.start ?? "1") === "1";
      if (!isPlain) this.#formats.keptNames.add(name);
      if (name === "textDirection" && !/^(lrTb|tb)$/.test(attributes.val ?? ""))
        this.#formats.keptNames.add("verticalSection");
    }
    const markup = this.#markupOf(serialize(withChildren(sectPr, nodes)), main);
    return { kind: "section", format: readSection(nodes), stories, retained: retain("section", { markup, partNames }) };
  }
}

/** A story needs no anchor to say that it is one section with the default format, and is quicker to edit without. */
function withoutDefaultSection(fragment: Fragment): Fragment {
  const { markers = [], text } = fragment;
  const anchor = markers.find((marker) => marker.anchor.kind === "section")?.anchor;
  const isLast = markers.some((marker) => marker.anchor === anchor && marker.cp === text.length);
  const xml = anchor && isLast && anchor.stories.length === 0 && keptAs("section", anchor.retained)?.markup.xml;
  if (!xml || xml !== serializeAll([element("sectPr", undefined, defaultSectionNodes())])) return fragment;
  return withMarkers(
    fragment,
    markers.filter((marker) => marker.anchor !== anchor),
  );
}

const keepShapes = shapeKeeper(() => {
  const main: Part = {
    name: "",
    method: 0,
    checksum: 0,
    size: 0,
    packed: new Uint8Array(0),
    contentType: "",
    relationships: [],
  };
  const source = new Package(NO_PACKAGE);
  const file = new SourceFile(source, charFormats.default);
  const reader = new DocumentReader(file, false);
  return [
    reader,
    reader.newBodyReader(main),
    new TableResolver([], [], file.formatter),
    idleLayers(),
    idleLevel(),
    idleScanner(),
    idleStreams(),
  ];
});

/** What the reader worked out from a kept package. For a copy of that, as JSON gives, it is worked out again. */
export function sourceFileOf(kept: Kept<"package">): SourceFile {
  let file = sourceFiles.get(kept);
  if (file) return file;
  file = new SourceFile(new Package(kept), charFormats.default);
  const reader = new DocumentReader(file, kept.endsCodesEarly);
  for (const reading of kept.readings) reader.repeat(reading);
  if (kept.parts.length > 0) sourceFiles.set(kept, file);
  return file;
}

/** Reads a DOCX file. */
export function* readDocx(bytes: Uint8Array, { defaultChar }: ReadOptions): Job<ReadResult> {
  keepShapes();
  const { source, main, misplaced } = openPackage(bytes);
  const file = new SourceFile(source, defaultChar);
  const reader = new DocumentReader(file, false);
  const result = yield* reader.read(main, misplaced.length > 0);
  if (!reader.hasEndlessCode) return result;
  // Only the end of a story shows that a field has none, and then what was taken for its code is text.
  const again = new DocumentReader(file, true).read(main, misplaced.length > 0);
  for (let step = again.next(); ; step = again.next()) {
    if (step.done) return step.value;
    yield 1;
  }
}
