// The parts that list notes and comments.
import { tomCommentsStory, tomEndnotesStory, tomFootnotesStory } from "../../../constants.js";
import type { Comment } from "../../../model/anchor.js";
import type { NoteMark } from "../../../model/inline-object.js";
import { keptAs } from "../kept.js";
import { markupOf } from "../package/markup.js";
import type { Part } from "../package/package.js";
import type { PartWriter } from "../package/package-writer.js";
import { NOTE_MARK_STYLE } from "../properties/vocabulary.js";
import type { PartStories } from "../source.js";
import { element, type XmlNode } from "../xml/node.js";
import { attributesXml, escaped, isStamp, serializeAll } from "../xml/serialize.js";
import { type DocumentContext, dateAttribute } from "./context.js";
import { IdPool } from "./ids.js";
import { holdsContent, prunePart, UNREFERENCED_LOSS } from "./unreferenced.js";

/** What the writers of these parts need to know of the source. */
export interface SourceEntries {
  /** The notes and comments that became stories, by kind and id. */
  readonly adopted: ReadonlySet<string>;
  /** The stories of a part, if none has changed. */
  unchanged(part: Part | undefined): PartStories | undefined;
}

/** Whether an entry is a separator or a notice. */
const isSpecial = ({ attributes: { type = "normal" } }: XmlNode) => type !== "normal";

/** The source's part of one kind. */
class EntryPart {
  readonly part: Part | undefined;
  readonly #kind: string;
  readonly #context: DocumentContext;
  readonly #source: SourceEntries;
  #nodes: readonly XmlNode[] | undefined;

  constructor(kind: string, context: DocumentContext, source: SourceEntries) {
    this.#kind = kind;
    this.#context = context;
    this.#source = source;
    this.part = context.target.source.related(`${kind}s`);
  }

  get nodes(): readonly XmlNode[] {
    this.#nodes ??= this.#context.target.source.parseOptional(this.part)?.children ?? [];
    return this.#nodes;
  }

  get hadStories(): boolean {
    for (const key of this.#source.adopted) if (key.startsWith(this.#kind)) return true;
    return false;
  }

  isAdopted({ attributes }: XmlNode): boolean {
    return this.#source.adopted.has(`${this.#kind} ${attributes.id}`);
  }

  /** Whether an entry holds what nothing in the document shows. */
  #isUnreferenced(node: XmlNode): boolean {
    const isReferenced =
      this.isAdopted(node) || this.#context.ids.referenced.has(`${this.#kind} ${node.attributes.id}`);
    return !isReferenced && !isSpecial(node) && holdsContent(node);
  }

  /** Whether the part says just what these stories do, each of which `isAsRead` finds under its old id. */
  servesFor(indexes: readonly number[], isAsRead: (node: XmlNode, at: number) => boolean): boolean {
    if (this.nodes.some((node) => this.#isUnreferenced(node))) return false;
    if (indexes.length === 0) return !this.hadStories;
    const outermost = [...(this.#source.unchanged(this.part)?.outermost ?? [])];
    const adopted = this.nodes.filter((node) => this.isAdopted(node));
    if (outermost.length !== indexes.length || adopted.length !== indexes.length) return false;
    return indexes.every((index, at) => index === outermost[at] && isAsRead(adopted[at], at));
  }

  /** Writes the part: the source's separators, the entries, and then those that only kept markup refers to. */
  write(main: PartWriter, entries: (part: PartWriter) => string): void {
    const { target } = this.#context;
    const name = `${this.#kind}s`;
    const part = target.writeRelated(main, name, `word/${name}.xml`);
    const kept = (areSpecial: boolean) => {
      const others = this.nodes.filter((node) => !this.isAdopted(node) && isSpecial(node) === areSpecial);
      const nodes = others.filter((node) => !this.#isUnreferenced(node));
      if (nodes.length < others.length) this.#context.lose(UNREFERENCED_LOSS);
      const xml = this.part ? target.adoptWithParts(markupOf(serializeAll(nodes), this.part, target.source), part) : "";
      return this.#context.ids.unique(xml);
    };
    target.setRoot(part, name, kept(true) + entries(part) + kept(false));
  }
}

export class NotesWriter {
  readonly #kind: "footnote" | "endnote";
  readonly #context: DocumentContext;
  readonly #old: EntryPart;
  readonly #notes: { id: number; note: NoteMark }[] = [];
  #ids: IdPool | undefined;

  constructor(kind: "footnote" | "endnote", context: DocumentContext, source: SourceEntries) {
    this.#kind = kind;
    this.#context = context;
    this.#old = new EntryPart(kind, context, source);
  }

  /** Notes are numbered in order, as Word numbers them, because LibreOffice takes them in the order of their ids. */
  add(note: NoteMark): number {
    if (!this.#ids) {
      const old = this.#old;
      this.#ids = new IdPool(old.nodes.some((node) => old.isAdopted(node) && node.attributes.id === "0") ? 0 : 1);
      for (const node of old.nodes) if (!old.isAdopted(node)) this.#ids.reserve(node.attributes.id);
    }
    const id = this.#ids.fresh();
    this.#notes.push({ id, note });
    return id;
  }

  finish(main: PartWriter): void {
    const kind = this.#kind;
    const notes = this.#notes;
    const indexes = notes.map(({ note }) => note.stories[0]);
    const isAsRead = (node: XmlNode, at: number) =>
      node.attributes.id === `${notes[at].id}` &&
      keptAs("note", notes[at].note.retained)?.customMark === notes[at].note.customMark;
    if (this.#old.servesFor(indexes, isAsRead)) return;
    const separator = (type: string, id: number) =>
      `<w:${kind} w:type="${type}" w:id="${id}"><w:p><w:r><w:${type}/></w:r></w:p></w:${kind}>`;
    this.#old.write(main, (part) => {
      const place = { part, type: kind === "footnote" ? tomFootnotesStory : tomEndnotesStory, isRepeat: false };
      let xml = this.#old.nodes.length > 0 ? "" : separator("separator", -1) + separator("continuationSeparator", 0);
      for (const { id, note } of notes) {
        xml += `<w:${kind} w:id="${id}">${this.#context.writeStory(note.stories[0], place, { lead: this.#leadOf(note) })}</w:${kind}>`;
      }
      return xml;
    });
  }

  #leadOf({ customMark, retained }: NoteMark): string {
    const { target, ids, formats } = this.#context;
    const kept = keptAs("note", retained);
    if (kept?.customMark === customMark) {
      if (kept.hasUsualLook) formats.styles.automatic(NOTE_MARK_STYLE);
      return ids.unique(target.adopt(kept.lead.replace(/(?:foot|end)noteRef\//, `${this.#kind}Ref/`)));
    }
    const mark = customMark ? `<w:t xml:space="preserve">${escaped(customMark)}</w:t>` : `<w:${this.#kind}Ref/>`;
    const style = `<w:rPr><w:rStyle w:val="${formats.styles.automatic(NOTE_MARK_STYLE)}"/></w:rPr>`;
    return `<w:r>${style}${mark}</w:r><w:r><w:t xml:space="preserve"> </w:t></w:r>`;
  }
}

export class CommentsWriter {
  readonly #context: DocumentContext;
  readonly #old: EntryPart;
  /** `node` is the source's element, for the first comment that was read from it. */
  readonly #comments: { id: number; comment: Comment; node: XmlNode | undefined }[] = [];
  #unclaimed: Map<string | undefined, XmlNode> | undefined;

  constructor(context: DocumentContext, source: SourceEntries) {
    this.#context = context;
    this.#old = new EntryPart("comment", context, source);
    for (const { attributes } of this.#old.nodes) context.ids.annotations.reserve(attributes.id);
  }

  add(comment: Comment): number {
    const { target, ids } = this.#context;
    const kept = keptAs("comment", comment.retained);
    this.#unclaimed ??= new Map(this.#old.nodes.map((node) => [node.attributes.id, node]));
    const node =
      kept?.fileId === target.source.id && /^\d{1,9}$/.test(kept.id) ? this.#unclaimed.get(kept.id) : undefined;
    if (node) this.#unclaimed.delete(kept?.id);
    const id = node ? Number(kept?.id) : ids.annotations.fresh();
    this.#comments.push({ id, comment, node });
    return id;
  }

  finish(main: PartWriter): void {
    const { target } = this.#context;
    const comments = this.#comments;
    const isAsRead = (_: XmlNode, at: number) => {
      const { comment, node } = comments[at];
      return (
        node !== undefined &&
        (["author", "initials", "date"] as const).every((key) => (node.attributes[key] ?? "") === comment[key])
      );
    };
    if (
      this.#old.servesFor(
        comments.map(({ comment }) => comment.stories[0]),
        isAsRead,
      )
    )
      return;
    const paragraphIds = new Set<string>();
    this.#old.write(main, (part) =>
      comments
        .map(({ id, comment, node }) => {
          const kept = keptAs("comment", comment.retained);
          const paragraphId = node && kept?.paragraphId;
          const lastAttributes = paragraphId ? target.adopt(` w14:paraId="${escaped(paragraphId)}"`) : "";
          const lead = kept ? this.#context.ids.unique(target.adopt(kept.lead)) : "<w:r><w:annotationRef/></w:r>";
          const blocks = this.#context.writeStory(
            comment.stories[0],
            { part, type: tomCommentsStory, isRepeat: false },
            { lead, lastAttributes },
          );
          const others = Object.entries(node?.attributes ?? {}).filter(
            ([key]) => !/^(id|author|date|initials)$/.test(key) && !isStamp(key),
          );
          const own = element("comment", {
            id,
            author: comment.author,
            initials: comment.initials || undefined,
            ...Object.fromEntries(others),
          });
          if (paragraphId) paragraphIds.add(paragraphId);
          return `${target.adopt(`<w:comment${attributesXml(own)}${dateAttribute(comment.date)}>`)}${blocks}</w:comment>`;
        })
        .join(""),
    );
    for (const kind of ["commentsExtended", "commentsIds"]) {
      prunePart(this.#context, kind, (xml) =>
        xml
          .replace(/<\w+:comment\w+ [^<>]*?:paraId="(\w*)"[^<>]*\/>/g, (entry, id) =>
            paragraphIds.has(id) ? entry : "",
          )
          .replace(/ \w+:paraIdParent="(\w*)"/g, (attribute, id) => (paragraphIds.has(id) ? attribute : "")),
      );
    }
  }
}
