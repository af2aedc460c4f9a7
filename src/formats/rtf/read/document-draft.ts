// What the stories of one file share while it is read.
import type { Revision } from "../../../model/anchor.js";
import { type Definitions, type ListDefinition, NO_DEFINITIONS } from "../../../model/definitions.js";
import type { StoryContent } from "../../../model/document-content.js";
import type { Fragment } from "../../../model/fragment.js";
import { unpackDate } from "../common/dates.js";
import type { KeptDocument } from "../common/kept.js";
import type { LevelDraft } from "./group.js";

export type Draft<Value> = { -readonly [Key in keyof Value]: Value[Key] };

export interface List {
  readonly levels: LevelDraft[];
  /** The last number given at each level. */
  readonly numbers: number[];
  /** Its words that are only kept. */
  words: string;
  /** Whether we wrote it for paragraphs that have only TOM's list properties. */
  isPlain?: boolean;
  counter?: number;
}

/** What a `\ls` names: a list, some of whose levels it may change or restart. */
export interface ListOverride {
  list?: List;
  readonly levels: { level?: LevelDraft; start?: number; restarts?: boolean }[];
  definition?: ListDefinition;
}

export class DocumentDraft {
  /** Whether we wrote the file. It then says exactly what it means, and no habit of other programs is allowed for. */
  isOwn = false;
  /** Whether the Mac's text system wrote it, as for TextEdit and Pages. */
  isCocoa = false;
  /** What kind of message Outlook wrapped in it, if any. */
  mail: "" | "html" | "text" = "";
  readonly losses = new Set<string>();
  /** What a save in another format would lose of the words that formats keep. */
  readonly keptLosses = new Set<string>();
  readonly stories = new Map<number, StoryContent>();
  readonly definitions: Draft<Definitions> = { ...NO_DEFINITIONS };
  readonly kept: KeptDocument = {
    early: "",
    defaults: "",
    settings: "",
    tail: "",
    info: "",
    listPictures: "",
    fonts: [],
    links: [],
    unsaid: {},
  };
  // The file's tables, by its own numbers.
  readonly styleIds = new Map<number, string>();
  readonly overrides = new Map<number, ListOverride>();
  authors: string[] = [];
  #lastStory = 0;

  /** Adds a story, and returns its index. */
  addStory(type: number, fragment: Fragment): number {
    this.stories.set(++this.#lastStory, { type, fragment });
    return this.#lastStory;
  }

  revision(type: Revision["type"], author = -1, date?: number): Draft<Revision> {
    const details = { author: this.authors[author] ?? "", date: unpackDate(date), oldFont: null, oldPara: null };
    return { kind: "revision", type, ...details, stories: [], retained: null };
  }
}
