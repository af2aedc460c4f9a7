// What may stand among paragraphs, rows, cells or runs without being one: bookmarks, comments, content controls,
// tracked changes, and elements that are only kept.
import type { Anchor, Comment, ContentControl, FormControl, RetainedAnchor } from "../../../model/anchor.js";
import { type Fragment, withMarkers } from "../../../model/fragment.js";
import type { Retained } from "../../../model/retained.js";
import { type ContentLevel, keptAs, retain } from "../kept.js";
import { bindingOf } from "../properties/metadata.js";
import { isOn } from "../properties/vocabulary.js";
import { childOf, childrenOf, element, NO_NODES, TEXT_NODE, valOf, type XmlNode } from "../xml/node.js";
import { attributesXml, endTag, serialize, serializeAll, startTag } from "../xml/serialize.js";
import type { StoryContext } from "./context.js";
import { STRAY_LOSS, UNCLOSED_LOSS, UNKNOWN_LOSS } from "./losses.js";
import type { StoryOutput } from "./output.js";

const WRAPPERS = new Set(["customXml", "smartTag", "dir", "bdo"]);
const CHANGES = new Map<string, "insertion" | "deletion">([
  ["ins", "insertion"],
  ["moveTo", "insertion"],
  ["del", "deletion"],
  ["moveFrom", "deletion"],
]);
/** Properties that their owner reads, and Word's notes on spelling and pages, which it makes afresh. */
// biome-ignore format: a list of words
const PASSED_OVER = new Set(["pPr", "rPr", "tcPr", "trPr", "tblPrEx", "tblPr", "tblGrid", "customXmlPr", "smartTagPr",
  "fldData", "proofErr", "lastRenderedPageBreak", TEXT_NODE]);
const RANGE =
  /^(bookmark|commentRange|perm|move(?:From|To)Range|customXml(?:Ins|Del|MoveFrom|MoveTo)Range)(Start|End)$/;
const CONTROL_TYPES = new Map<string, FormControl["type"]>([
  ["text", "text"],
  ["w14:checkbox", "checkBox"],
  ["dropDownList", "dropDown"],
  ["comboBox", "comboBox"],
  ["date", "date"],
  ...[
    "picture",
    "docPartObj",
    "docPartList",
    "group",
    "citation",
    "bibliography",
    "equation",
    "w15:repeatingSection",
  ].map((name) => [name, "other"] as const),
]);
const LOSSES = new Map([
  ["altChunk", "Embedded documents are left out."],
  ["subDoc", "Embedded documents are left out."],
  ["perm", "Permissions to edit are left out."],
  ["ruby", "Phonetic guides are left out."],
  ["smartTag", "Smart tags and custom XML tags are left out."],
  ["customXml", "Smart tags and custom XML tags are left out."],
  ["dir", "Overrides of the text's direction are left out."],
  ["bdo", "Overrides of the text's direction are left out."],
]);

/** The content of an element that only encloses some; undefined for any other. */
function innerOf(node: XmlNode): readonly XmlNode[] | undefined {
  if (WRAPPERS.has(node.name) || CHANGES.has(node.name)) return node.children;
  if (node.name === "sdt") return childOf(node, "sdtContent")?.children ?? [];
  if (node.name === "mc:AlternateContent") return (childOf(node, "mc:Fallback") ?? node.children[0])?.children ?? [];
  return undefined;
}

/** The elements of this name among `nodes` and in those that enclose others. */
export function unwrapped(nodes: readonly XmlNode[], name: string, found: XmlNode[] = []): XmlNode[] {
  for (const node of nodes) {
    if (node.name === name) found.push(node);
    else unwrapped(innerOf(node) ?? NO_NODES, name, found);
  }
  return found;
}

/** Whether there is text or a drawing in an element. */
function showsSomething({ name, text, children }: XmlNode): boolean {
  if (name === "drawing" || name === "pict") return true;
  return ((name === "t" || name === TEXT_NODE) && text.trim() !== "") || children.some(showsSomething);
}

export function retainedAnchor(retained: Retained): RetainedAnchor {
  return { kind: "retained", isOnMark: false, stories: [], retained };
}

function formOf(properties: XmlNode | undefined): FormControl {
  const typed = properties?.children.find(({ name }) => CONTROL_TYPES.has(name));
  const choices = childrenOf(typed, "listItem").map(({ attributes: { displayText, value = "" } }) => ({
    text: displayText ?? value,
    value,
  }));
  return { type: CONTROL_TYPES.get(typed?.name ?? "") ?? "richText", name: valOf(properties, "alias") ?? "", choices };
}

export interface LevelReader {
  readOwn(node: XmlNode, level: ContentLevel): boolean;
}

export class StructureReader {
  readonly #context: StoryContext;
  readonly #output: StoryOutput;
  /** The ranges that have started and not ended, by their name and id. */
  readonly #ranges = new Map<string, Anchor>();
  readonly #controlsById = new Map<string | undefined, ContentControl>();
  /** The later pieces of controls that we wrote as several elements, each with its first. */
  readonly #pieces = new Map<Anchor, Anchor>();
  /** Starts with no end that only repeat a bookmark, as LibreOffice's do. */
  #repeats = new Set<Anchor>();
  readonly #endedNames = new Set<string>();
  readonly #comments = new Map<string | undefined, Comment | undefined>();
  /** Each content control, and whether it shows its prompt. Its text is known only when the story is whole. */
  readonly controls = new Map<Anchor, boolean>();

  constructor(context: StoryContext, output: StoryOutput) {
    this.#context = context;
    this.#output = output;
  }

  /** Reads elements of one level. `own` is offered each, and says whether it was the level's own. */
  read(nodes: readonly XmlNode[], level: ContentLevel, own: LevelReader): void {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (!own.readOwn(node, level) && !PASSED_OVER.has(node.name)) this.#readOther(node, level, own);
    }
  }

  #readOther(node: XmlNode, level: ContentLevel, own: LevelReader): void {
    const output = this.#output;
    const inner = innerOf(node);
    if (!inner) {
      this.#readLeaf(node, level);
      return;
    }
    const outer = output.changes;
    const change = CHANGES.get(node.name);
    if (change === "insertion") output.changes = { insertion: { node }, deletion: outer.deletion };
    else if (change) output.changes = { insertion: outer.insertion, deletion: outer.deletion ?? { node } };
    const anchor = level === "run" ? undefined : this.#wrapperOf(node, level);
    if (anchor) output.open(anchor);
    this.read(inner, level, own);
    if (anchor) output.closeBeforeMark(anchor);
    output.changes = outer;
  }

  /** Reads a `ruby`, whose text is that of its base. */
  readRuby(node: XmlNode, runProperties: string, readBase: (nodes: readonly XmlNode[]) => void): void {
    const guide = serializeAll(node.children.filter(({ name }) => name !== "rubyBase"));
    const start = `<w:r>${runProperties}<w:ruby>${guide}<w:rubyBase>`;
    const anchor = retainedAnchor(
      retain("wrapper", { level: "run", start, end: "</w:rubyBase></w:ruby></w:r>" }, LOSSES.get("ruby")),
    );
    this.#output.open(anchor);
    readBase(childOf(node, "rubyBase")?.children ?? []);
    this.#output.close(anchor);
  }

  /** Reads the reference that follows a comment's range, or stands in place of one. */
  readCommentReference({ attributes: { id } }: XmlNode, runProperties: string): void {
    if (!this.#comments.has(id)) this.#startRange("commentRange", id, this.#commentOf(id));
    this.#endRange("commentRange", id);
    const kept = keptAs("comment", this.#comments.get(id)?.retained ?? null);
    if (kept) kept.runProperties = runProperties;
  }

  /** The anchors that have no end. */
  unclosed(): Anchor[] {
    const all = [...this.#ranges.values()].reverse();
    this.#repeats = new Set(all.filter((anchor) => anchor.kind === "bookmark" && this.#endedNames.has(anchor.name)));
    if (all.length > this.#repeats.size) this.#context.losses.add(UNCLOSED_LOSS);
    return all;
  }

  /** The whole story without repeated bookmarks, and with the pieces of each control joined. */
  tidied(story: Fragment): Fragment {
    if (this.#repeats.size + this.#pieces.size === 0 || !story.markers) return story;
    const markers = story.markers.flatMap((marker) => {
      const first = this.#pieces.get(marker.anchor);
      return this.#repeats.has(marker.anchor) || (first && !marker.isEnd)
        ? []
        : { ...marker, anchor: first ?? marker.anchor };
    });
    const lastOf = new Map(markers.map((marker) => [marker.anchor, marker]));
    return withMarkers(
      story,
      markers.filter((marker) => !marker.isEnd || lastOf.get(marker.anchor) === marker),
    );
  }

  #wrapperOf(node: XmlNode, level: ContentLevel): Anchor | undefined {
    if (node.name === "sdt") return this.#controlOf(node, level);
    if (!WRAPPERS.has(node.name)) return undefined;
    const start = startTag(node) + serializeAll([childOf(node, `${node.name}Pr`)]);
    return retainedAnchor(retain("wrapper", { level, start, end: endTag(node) }, LOSSES.get(node.name)));
  }

  #controlOf(node: XmlNode, level: ContentLevel): ContentControl {
    const { fileId } = this.#context;
    const properties = childOf(node, "sdtPr");
    const resumed =
      properties?.children.length === 1 ? this.#controlsById.get(valOf(properties, "label") ?? "") : undefined;
    if (resumed) {
      const piece = { ...resumed };
      this.#pieces.set(piece, resumed);
      return piece;
    }
    const markup = this.#context.markupOf(serializeAll([properties, childOf(node, "sdtEndPr")]));
    const binding = childOf(properties, "dataBinding");
    const isBound = binding ?? childOf(properties, "w15:dataBinding");
    const loss = isBound ? "Content controls are no longer bound to data." : "";
    const anchor: ContentControl = {
      kind: "contentControl",
      form: formOf(properties),
      tag: valOf(properties, "tag") ?? "",
      placeholder: "",
      stories: [],
      retained: retain(
        "control",
        { fileId, level, markup, text: "", binding: binding ? bindingOf(binding) : "" },
        loss,
      ),
    };
    this.#controlsById.set(valOf(properties, "id"), anchor);
    const prompt = childOf(properties, "showingPlcHdr");
    this.controls.set(anchor, prompt !== undefined && isOn(prompt.attributes.val));
    return anchor;
  }

  #readLeaf(node: XmlNode, level: ContentLevel): void {
    const [, name, side] = RANGE.exec(node.name) ?? [];
    const { id } = node.attributes;
    if (side === "End") this.#endRange(name, id);
    else if (name === "commentRange") {
      if (!this.#comments.has(id)) this.#startRange(name, id, this.#commentOf(id));
    } else if (name) this.#startRange(name, id, rangeOf(node, name));
    else if (!node.name.includes(":") && showsSomething(node)) this.#context.losses.add(STRAY_LOSS);
    else if (!node.name.startsWith("?")) {
      const markup = this.#context.markupOf(serialize(node));
      const loss = LOSSES.get(node.name) ?? (/(note|annotation)Ref$|eparator$/.test(node.name) ? "" : UNKNOWN_LOSS);
      const anchor = retainedAnchor(retain("point", { level, markup }, loss));
      this.#output.open(anchor);
      this.#output.close(anchor);
    }
  }

  #commentOf(id: string | undefined): Comment | undefined {
    const comment = this.#context.readComment(id);
    this.#comments.set(id, comment);
    return comment;
  }

  #startRange(name: string, id: string | undefined, anchor: Anchor | undefined): void {
    if (!anchor) return;
    // Some programs give every bookmark one id.
    this.#endRange(name, id);
    this.#ranges.set(`${name} ${id}`, anchor);
    this.#output.open(anchor);
  }

  #endRange(name: string, id: string | undefined): void {
    const anchor = this.#ranges.get(`${name} ${id}`);
    this.#ranges.delete(`${name} ${id}`);
    if (anchor) this.#output.close(anchor);
    if (anchor?.kind === "bookmark") this.#endedNames.add(anchor.name);
  }
}

function rangeOf(start: XmlNode, rangeName: string): Anchor {
  const isPlain =
    rangeName === "bookmark" && Object.keys(start.attributes).every((key) => key === "id" || key === "name");
  if (isPlain) return { kind: "bookmark", name: start.attributes.name ?? "", stories: [], retained: null };
  const { id, displacedByCustomXml, ...own } = start.attributes;
  const { name = "", ...others } = own;
  const attributes = attributesXml(element(start.name, rangeName === "bookmark" ? others : own));
  const retained = retain("range", { name: rangeName, attributes }, LOSSES.get(rangeName));
  if (rangeName !== "bookmark") return retainedAnchor(retained);
  return { kind: "bookmark", name, stories: [], retained: attributes ? retained : null };
}
