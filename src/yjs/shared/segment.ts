import type { Anchor } from "../../model/anchor.js";
import type { InlineObject } from "../../model/inline-object.js";
import type { LiveAnchor } from "../../story/anchor-list.js";
import { Properties } from "./properties.js";

export type SegmentKind = "head" | "text" | "object" | "opening" | "closing";

/**
 * `sent` units are in the Y.Doc, and `new` ones will be when the call ends. A `draft` is an input method's. A `repair`
 * is what this peer, like every other, adds to make a table whole.
 */
export type SegmentSource = "sent" | "new" | "draft" | "repair";

/** Units with consecutive ids and the same properties. When it is split, it keeps its first unit. */
export class Segment<Story = unknown> {
  readonly story: Story;
  readonly kind: SegmentKind;
  source: SegmentSource;
  client = -1;
  clock = 0;
  /** How many ids it takes: 1 for all but text. */
  length: number;
  /** What it puts into the story. Empty for a head and a marker, and once it has been deleted from there. */
  text: string;
  isDeleted = false;
  /** Whether it comes after the story's final mark, where only markers count. */
  isPastEnd = false;
  /** Whether it belongs in the story. `width` follows when the story does. */
  isShown = false;
  /** How many units of the story it is now: 0 or `length`. */
  width = 0;
  /** The character format, which units put in after it take on. */
  inherited = Properties.NONE;
  /** A mark's paragraph format and place in a table, or the members of an object or an anchor. */
  own = Properties.NONE;
  /** Whether it lies in a cell whose column has been removed by a writer who did not know its row. */
  isInRemovedCell = false;
  /** The time of the undo that made it, as a copy of deleted units; otherwise 0. */
  copiedAt = 0;
  /** The id of a later copy of its first unit. */
  copy: { readonly client: number; readonly clock: number } | null = null;
  /** For a marker, the key that pairs it. For a cell's mark that was a repair, its column. */
  key = "";
  /** For a marker that is in the story: its anchor and its other end. */
  anchor: LiveAnchor | null = null;
  partner: Segment<Story> | null = null;
  /** The object or the anchor's data, as the story has it. */
  data: InlineObject | Anchor | null = null;
  previous: Segment<Story> | null = null;
  next: Segment<Story> | null = null;
  // Its place in the tree of positions.
  parent: Segment<Story> | null = null;
  left: Segment<Story> | null = null;
  right: Segment<Story> | null = null;
  total = 0;
  readonly priority = (Math.random() * 2 ** 30) | 0;

  constructor(story: Story, kind: SegmentKind, source: SegmentSource, text: string, length = text.length || 1) {
    this.story = story;
    this.kind = kind;
    this.source = source;
    this.text = text;
    this.length = length;
  }

  get isMarker(): boolean {
    return this.kind === "opening" || this.kind === "closing";
  }

  /** The nearest segments that are in the Y.Doc. A story's head is, so there is always one before. */
  get previousSent(): Segment<Story> {
    let segment = this.previous as Segment<Story>;
    while (segment.source !== "sent") segment = segment.previous as Segment<Story>;
    return segment;
  }

  get nextSent(): Segment<Story> | null {
    let segment = this.next;
    while (segment && segment.source !== "sent") segment = segment.next;
    return segment;
  }
}
