// A first pass over a page, for what an element cannot tell until later ones have been seen: whether a link leads to
// it, where its note is, how many items it has, and which way its text runs.
import type { Job } from "../../converter.js";
import { parseHtml } from "../parse/parser.js";
import { joinedAttributes, LISTS, RAW_TEXT, type Tag } from "../parse/tags.js";
import type { Close, Sink } from "../parse/tree.js";

export interface Note {
  readonly isEndnote: boolean;
  readonly customMark: string;
}

/** One of Word's comments. */
export interface Annotation {
  author: string;
  date: string;
}

/** What an element is to the document, beyond its content. */
export type Role =
  | { readonly kind: "noteMark" | "noteText"; readonly note: Note }
  | { readonly kind: "commentedText" | "commentMark" | "commentText"; readonly annotation: Annotation }
  /** It only repeats or decorates what a note or a comment holds. */
  | { readonly kind: "omitted" };

interface Reference {
  readonly tag: Tag;
  label: string;
}

/** An element with a direction of its own. */
interface DirectionScope {
  isRtl?: boolean;
}

/** A page with none of these needs no parse, unless one of its links spells its target with escapes. */
const CLUES = /\sreversed|dir\s*=\s*["']?auto|bidi:\s*plaintext|doc-noteref|note-id:|mso-?com|mso-element:\s*comment/i;
const INNER_LINK = /href\s*=\s*(?:"\s*#([^"]*)|'\s*#([^']*)|#([^\s>]*))/gi;
/** Longer text is no mark of a note, whatever its element says. */
const MAX_MARK_LENGTH = 24;
const NOTE_HOLDERS = new Set(["aside", "div", "li", "p", "section"]);
const STRONG = /[\p{L}\u200e\u200f]/u;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u200f\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const OMITTED: Role = { kind: "omitted" };

/** The value of one of Word's properties in a `style` attribute, without quotes. */
function wordProperty({ attributes: { style } }: Tag, name: string): string | undefined {
  const at = style?.indexOf(`mso-${name}:`) ?? -1;
  return at < 0 ? undefined : /:\s*["']?([^"';]*)/.exec((style as string).slice(at))?.[1].trim();
}

function hasAutoDirection({ attributes: { dir, style } }: Tag): boolean {
  return dir?.toLowerCase() === "auto" || /bidi:\s*plaintext/.test(style ?? "");
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export class Survey implements Sink<Tag> {
  /** By the tag's offset. */
  readonly roles = new Map<number, Role>();
  /** The ids that links in the page lead to. */
  readonly targets = new Set<string>();
  readonly #addedAttributes = new Map<number, Tag["attributes"]>();
  readonly #ids = new Set<string>();
  readonly #links: Tag[] = [];
  /** The references whose notes have not come yet, by the note's id. */
  readonly #references = new Map<string, Reference>();
  #openReference: Reference | undefined;
  /** By Word's number for the comment. */
  readonly #annotations = new Map<string, Annotation>();
  #commentCount = 0;
  /** The note or comment whose text is open. */
  #story: { author?: string; number?: string } | undefined;
  #isInNoteList = false;
  #list = { length: 0 };
  readonly #pageDirection: DirectionScope = {};
  #direction = this.#pageDirection;

  /** Most pages only have links, which a search finds far sooner than a parse. */
  *run(html: string): Job<void> {
    const linked = Array.from(html.matchAll(INNER_LINK), (match) => (match[1] ?? match[2] ?? match[3]).trim());
    if (!CLUES.test(html) && !linked.some((id) => /[%&]/.test(id))) {
      for (const id of linked) this.targets.add(id);
      return;
    }
    yield* parseHtml(html, this);
    for (const { attributes, offset } of this.#links) {
      const written = (attributes.href as string).trim().slice(1);
      const id = this.#ids.has(written) ? written : percentDecoded(written);
      if (this.roles.has(offset) || !this.#ids.has(id)) continue;
      this.targets.add(id);
      if (id !== written) this.#addedAttributes.set(offset, { href: `#${id}` });
    }
  }

  /** The tag with the attributes that its content implies. */
  complete(tag: Tag): Tag {
    const isPage = tag.name === "html" || tag.name === "body";
    const isRtlPage = isPage && this.#pageDirection.isRtl && hasAutoDirection(tag);
    const added = isRtlPage ? { dir: "rtl" } : this.#addedAttributes.get(tag.offset);
    return added ? { ...tag, attributes: joinedAttributes(tag.attributes, added) } : tag;
  }

  create(tag: Tag): Tag {
    return tag;
  }

  open(tag: Tag): Close {
    const { name, attributes } = tag;
    for (const id of [attributes.id, name === "a" && attributes.name]) if (id) this.#ids.add(id);
    if (name === "a" && attributes.href?.trim()[0] === "#") this.#links.push(tag);
    if (name === "li") this.#list.length++;
    const closers = [this.#openList(tag), this.#openDirection(tag), this.#openNote(tag), this.#openComment(tag)];
    return closers.some(Boolean) ? () => closers.map((close) => close?.()) : undefined;
  }

  text(text: string, { name }: Tag): void {
    if (this.#openReference) this.#openReference.label += text.trim().slice(0, MAX_MARK_LENGTH + 1);
    if (this.#direction.isRtl !== undefined || RAW_TEXT.has(name) || name === "title" || name === "textarea") return;
    const letter = STRONG.exec(text)?.[0];
    if (letter) this.#direction.isRtl = RIGHT_TO_LEFT.test(letter);
  }

  comment(): void {}

  #addAttribute({ offset }: Tag, name: string, value: string): void {
    this.#addedAttributes.set(offset, { ...this.#addedAttributes.get(offset), [name]: value });
  }

  #openList(tag: Tag): Close {
    if (!LISTS.has(tag.name)) return undefined;
    const outer = this.#list;
    this.#list = { length: 0 };
    return () => {
      const { reversed, start = "" } = tag.attributes;
      if (reversed !== undefined && Number.isNaN(Number.parseInt(start, 10)))
        this.#addAttribute(tag, "start", `${this.#list.length}`);
      this.#list = outer;
    };
  }

  #openDirection(tag: Tag): Close {
    const isAuto = hasAutoDirection(tag);
    if (!isAuto && tag.attributes.dir === undefined && tag.name !== "bdi") return undefined;
    const outer = this.#direction;
    this.#direction = {};
    return () => {
      if (isAuto && this.#direction.isRtl) this.#addAttribute(tag, "dir", "rtl");
      this.#direction = outer;
    };
  }

  /** Notes are marked with the roles of DPUB-ARIA, as we and pandoc write them, or with Word's properties. */
  #openNote(tag: Tag): Close {
    const { name, attributes, offset } = tag;
    const { role = "", href = "", id = "" } = attributes;
    const wordId = name === "a" && (wordProperty(tag, "footnote-id") ?? wordProperty(tag, "endnote-id"));
    if (this.#story) {
      if (role === "doc-backlink" || wordId) this.roles.set(offset, OMITTED);
      return undefined;
    }
    if (this.#isInNoteList && (name === "hr" || name === "br")) this.roles.set(offset, OMITTED);
    if ((wordId || (role === "doc-noteref" && href[0] === "#")) && !this.#openReference) {
      this.#openReference = { tag, label: "" };
      const noteId = wordId || href.slice(1);
      if (!this.#references.has(noteId)) this.#references.set(noteId, this.#openReference);
      return () => {
        this.#openReference = undefined;
      };
    }
    const reference = NOTE_HOLDERS.has(name) && !this.#openReference && this.#references.get(id);
    if (reference && reference.label.length <= MAX_MARK_LENGTH) {
      const given = reference.tag.attributes;
      const isEndnote = "data-endnote" in given || wordProperty(reference.tag, "endnote-id") !== undefined;
      const note = { isEndnote, customMark: "data-custom-mark" in given ? reference.label : "" };
      this.#references.delete(id);
      this.roles.set(reference.tag.offset, { kind: "noteMark", note }).set(offset, { kind: "noteText", note });
      this.#story = {};
      return () => {
        this.#story = undefined;
      };
    }
    if (this.#isInNoteList || (role !== "doc-endnotes" && !wordProperty(tag, "element")?.endsWith("-list")))
      return undefined;
    this.#isInNoteList = true;
    return () => {
      this.#isInNoteList = false;
    };
  }

  /** Word numbers a comment at the text that it is on, at a mark after that, and in its text after the body. */
  #openComment(tag: Tag): Close {
    const { class: classes = "", href, name } = tag.attributes;
    const numberIn = (text: string | undefined) => /_(\d{1,9})$/.exec(text ?? "")?.[1];
    const commented = numberIn(wordProperty(tag, "comment-reference"));
    if (commented) {
      const annotation = this.#annotation(commented);
      const date = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)$/.exec(wordProperty(tag, "comment-date") ?? "");
      if (date) annotation.date = `${date[1]}-${date[2]}-${date[3]}T${date[4]}:${date[5]}:00Z`;
      this.roles.set(tag.offset, { kind: "commentedText", annotation });
    } else if (classes.includes("msocomanchor")) {
      this.roles.set(tag.offset, { kind: "commentMark", annotation: this.#annotation(numberIn(href) ?? "") });
    } else if (classes.includes("msocomoff") || wordProperty(tag, "special-character") === "comment") {
      this.roles.set(tag.offset, OMITTED);
    } else if (this.#story) {
      this.#story.author ??= wordProperty(tag, "comment-author");
      if (name?.startsWith("_msocom_")) this.#story.number ??= numberIn(name);
    } else if (tag.name === "div" && (classes.includes("msocomtxt") || wordProperty(tag, "element") === "comment")) {
      this.#story = {};
      this.#commentCount++;
      return () => {
        const annotation = this.#annotation(this.#story?.number ?? `${this.#commentCount}`);
        annotation.author = this.#story?.author ?? "";
        this.roles.set(tag.offset, { kind: "commentText", annotation });
        this.#story = undefined;
      };
    }
    return undefined;
  }

  #annotation(number: string): Annotation {
    const annotation = this.#annotations.get(number) ?? { author: "", date: "" };
    this.#annotations.set(number, annotation);
    return annotation;
  }
}
