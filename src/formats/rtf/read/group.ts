// The state that RTF's braces save and restore.
import { type CharFormat, charFormats } from "../../../model/char-format.js";
import type { Picture } from "../../../model/inline-object.js";
import { type ParaFormat, paraFormats } from "../../../model/para-format.js";
import type { KeptList } from "../common/kept.js";

export interface Font {
  name: string;
  /** 0 is the document's. */
  codePage: number;
  /** Whether its codes stand for pictures; undefined until its charset or its name tells. */
  isSymbol?: boolean;
  /** The rest of its entry, as a tape. */
  words: string;
}

/** Where a group's content goes when it is not the body's. */
export interface Destination {
  text: string;
  /** Called at each semicolon, which ends an entry in the font, colour and style tables. */
  onSemicolon?: () => void;
  /** Takes hexadecimal and `\bin` data, in a destination that holds no text. */
  onData?: (data: Uint8Array) => void;
  /** Takes the words and groups that are only kept, as tape. */
  onUnknown?: (tape: string) => void;
  /** What was deleted from it with tracked changes, and the state of that text. */
  deleted?: { text: string; change: Change };
}

/** RTF that is being recorded. A drawing's text boxes and its picture are read instead, and leave empty groups. */
export interface Recording {
  tape: string;
  drawing?: { stories: number[]; picture?: Picture };
}

/** The parameters of the words that track a change to text or to a paragraph. Authors are numbers, and dates packed. */
export interface Change {
  readonly isInserted?: boolean;
  readonly isDeleted?: boolean;
  readonly insertedBy?: number;
  readonly insertedAt?: number;
  readonly deletedBy?: number;
  readonly deletedAt?: number;
  readonly formattedBy?: number;
  readonly formattedAt?: number;
  /** The state before a change of format. */
  readonly old?: Group;
}

/** One level of a list: from the list table, or a paragraph's own `\pn`. */
export interface LevelDraft {
  /** As `ParaFormat.listType`. */
  type: number;
  start: number;
  alignment: number;
  /** The level in full, if it is from the list table. */
  kept?: KeptList["levels"][number];
  /** Whether the marker has more than TOM's properties can show, as "1.2" and "Part 1" do. */
  isElaborate?: boolean;
  /** The indents for paragraphs that give none. */
  indents?: ParaFormat;
  /** Of a `\pn`: the level, from 0, and the distance from the marker to the text. */
  index?: number;
  tab?: number;
  /** Its tape, packed. */
  pn?: string;
}

/** Its character state, and its paragraph state, each change only by words that do nothing else. */
export class Group {
  declare char: CharFormat;
  declare font: Font | undefined;
  /** What kind of text comes next, and the fonts that were named for the two kinds that have their own. */
  declare script: "latin" | "eastAsian" | "rtl";
  declare eastAsianFont: Font | undefined;
  declare rtlFont: Font | undefined;
  /** While words such as `\afs` have changed `char` for another script: what it is without them. */
  declare latinChar: CharFormat | undefined;
  declare charChange: Change | undefined;
  /** How many characters follow each `\u` for readers that do not know it. */
  declare fallbackLength: number;

  declare para: ParaFormat;
  declare tableDepth: number;
  declare lineSpacing: number;
  declare isLineSpacingMultiple: boolean;
  declare hasIndents: boolean;
  declare hasAlignment: boolean;
  /** `\cbpat`, `\cfpat` and `\shading`, which blends the two. */
  declare fill: readonly [back: number, fore: number, share: number] | undefined;
  declare paraChange: Change | undefined;
  /** `\s`, and whether there is no space between paragraphs of that style. */
  declare style: number;
  declare isContextual: boolean;
  /** `\ls`, or 0, and `\ilvl`. */
  declare list: number;
  declare listLevel: number;
  declare ownList: LevelDraft | undefined;
  declare exactPara: Partial<ParaFormat> | undefined;
  /** Of the tab stop whose position comes next. */
  declare tabAlign: number;
  declare tabLeader: number;

  /** The URL of the link that the text is in. It is no part of `char`, or each link would make states of its own. */
  declare link: string;
  declare destination: Destination | undefined;
  declare recording: Recording | undefined;
  /** Whether its words are only recorded, and not obeyed. */
  declare isOpaque: boolean;
  /** Called when this very group has closed: groups inside it do not inherit it. */
  declare onClose: (() => void) | undefined;

  constructor(outer?: Group) {
    this.takeCharState(outer);
    this.takeParaState(outer);
    this.link = outer?.link ?? "";
    this.destination = outer?.destination;
    this.recording = outer?.recording;
    this.isOpaque = outer?.isOpaque ?? false;
    this.onClose = undefined;
  }

  inner(): Group {
    return new Group(this);
  }

  /** Adds to what happens when this group has closed. What is added last happens first. */
  whenClosed(action: () => void): void {
    const earlier = this.onClose;
    this.onClose = () => {
      action();
      earlier?.();
    };
  }

  /** Sets a property of the text, whatever its script. */
  setChar<Key extends keyof CharFormat>(key: Key, value: CharFormat[Key]): void {
    this.char = charFormats.set(this.char, key, value);
    this.latinChar &&= charFormats.set(this.latinChar, key, value);
  }

  setPara<Key extends keyof ParaFormat>(key: Key, value: ParaFormat[Key]): void {
    this.para = paraFormats.set(this.para, key, value);
  }

  /** Whether `para` is all that there is to say about the paragraph. */
  get isOrdinary(): boolean {
    const isPlaced = this.tableDepth > 0 || this.list > 0 || this.ownList;
    return !isPlaced && !this.exactPara && !this.isContextual && !this.paraChange;
  }

  takeCharState(source?: Group): void {
    this.char = source?.char ?? charFormats.default;
    this.font = source?.font;
    this.eastAsianFont = source?.eastAsianFont;
    this.rtlFont = source?.rtlFont;
    this.script = source?.script ?? "latin";
    this.latinChar = source?.latinChar;
    this.charChange = source?.charChange;
    this.fallbackLength = source?.fallbackLength ?? 1;
  }

  hasCharStateOf(other: Group): boolean {
    return (
      this.char === other.char &&
      this.font === other.font &&
      this.eastAsianFont === other.eastAsianFont &&
      this.rtlFont === other.rtlFont &&
      this.script === other.script &&
      this.latinChar === other.latinChar &&
      this.charChange === other.charChange &&
      this.fallbackLength === other.fallbackLength
    );
  }

  /** Takes the paragraph's state from `source`, or the defaults as `\pard` does. */
  takeParaState(source?: Group): void {
    this.para = source?.para ?? paraFormats.default;
    this.tableDepth = source?.tableDepth ?? 0;
    this.lineSpacing = source?.lineSpacing ?? 0;
    this.isLineSpacingMultiple = source?.isLineSpacingMultiple ?? false;
    this.hasIndents = source?.hasIndents ?? false;
    this.hasAlignment = source?.hasAlignment ?? false;
    this.fill = source?.fill;
    this.paraChange = source?.paraChange;
    this.style = source?.style ?? 0;
    this.isContextual = source?.isContextual ?? false;
    this.list = source?.list ?? 0;
    this.listLevel = source?.listLevel ?? 0;
    this.ownList = source?.ownList;
    this.exactPara = source?.exactPara;
    this.tabAlign = source?.tabAlign ?? 0;
    this.tabLeader = source?.tabLeader ?? 0;
  }

  hasParaStateOf(other: Group): boolean {
    return (
      this.para === other.para &&
      this.tableDepth === other.tableDepth &&
      this.lineSpacing === other.lineSpacing &&
      this.isLineSpacingMultiple === other.isLineSpacingMultiple &&
      this.hasIndents === other.hasIndents &&
      this.hasAlignment === other.hasAlignment &&
      this.fill === other.fill &&
      this.paraChange === other.paraChange &&
      this.style === other.style &&
      this.isContextual === other.isContextual &&
      this.list === other.list &&
      this.listLevel === other.listLevel &&
      this.ownList === other.ownList &&
      this.exactPara === other.exactPara &&
      this.tabAlign === other.tabAlign &&
      this.tabLeader === other.tabLeader
    );
  }
}
