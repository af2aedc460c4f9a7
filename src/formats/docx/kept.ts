// What the reader keeps for the writer: the `data` of each kind of `Retained`. Markup here has the usual prefixes and
// declares any others, so that it can be written into any Word file.
import { tomWordDocument } from "../../constants.js";
import type { Definitions } from "../../model/definitions.js";
import type { InlineObject } from "../../model/inline-object.js";
import type { PlainData, Retained, RetainedText } from "../../model/retained.js";
import { type Markup, plainMarkup } from "./package/markup.js";
import type { PackageData } from "./package/package.js";

/** One header, footer, note or comment that the body referred to, with the last indexes given out before it. */
export type Reading = {
  readonly partName: string;
  readonly type: number;
  /** A note's or a comment's. */
  readonly id: string;
  readonly customMark: string;
  readonly lastIndex: number;
  readonly lastHiddenIndex: number;
};

/** What an element is a child of: a run, a paragraph, a story or cell, a row, or a table. */
export type ContentLevel = "run" | "inline" | "block" | "cell" | "row";

/** `fileId` is the checksum of a file's main part. It tells whether ids and bindings refer to the file being written. */
interface KeptByType {
  package: PackageData & {
    /** What stands before the body. */
    readonly background: Markup;
    readonly isStrict: boolean;
    /** The notes and comments that became stories, by kind and id. The others are kept as they are. */
    readonly adopted: readonly string[];
    /** How the stories outside the main part were read, so that a copy of the document can tell which are unchanged. */
    readonly readings: readonly Reading[];
    readonly endsCodesEarly: boolean;
    /** The authors of its comments and changes, if it has a list of reviewers and no change that is not an anchor. */
    readonly authors?: readonly string[];
  };
  /** A picture or drawing. Each text box in it is an empty `txbxContent` with the index of its story among the object's. */
  object: {
    readonly markup: Markup;
    readonly isInRun: boolean;
    /** The link that the markup itself gives. */
    readonly link: string;
    /** How the model described it, to tell whether it has been changed. */
    readonly asRead: PlainData;
  };
  /** `lead` is what stands before a note's or a comment's text: its number and a space. */
  note: { readonly lead: string; readonly customMark: string; readonly hasUsualLook: boolean };
  comment: {
    readonly fileId: number;
    readonly id: string;
    readonly lead: string;
    /** The id of its last paragraph, by which other parts say what it answers and whether it is done. */
    readonly paragraphId: string;
    /** The properties of the run that refers to it. */
    runProperties: string;
  };
  section: { readonly markup: Markup; readonly partNames: readonly (readonly [storyType: number, name: string])[] };
  field: {
    readonly code: string;
    /** The start of its `fldSimple` element; `""` for a field of runs. */
    readonly simpleStart: string;
    readonly runProperties: string;
    readonly beginXml: string;
    /** The runs of the code, for each paragraph that it has. */
    readonly codeRuns: readonly Markup[];
    /** The `pPr` of each of those paragraphs but the last. */
    readonly codeParagraphs: readonly string[];
    readonly hasSeparator: boolean;
    /** Whether its text was worked out from its code or its form, and so is no result to write. */
    isDerived: boolean;
    /** What a form field for text spanned when it was read. */
    result?: string;
  };
  /** `text` is what it spanned when it was read, and `binding` is as `Converter.bindingOf` gives it. */
  control: {
    readonly fileId: number;
    readonly level: ContentLevel;
    readonly markup: Markup;
    text: string;
    readonly binding: string;
  };
  /** An element around content, such as a smart tag. */
  wrapper: { readonly level: ContentLevel; readonly start: string; readonly end: string };
  /** A pair of elements that share an id: `name` is theirs without `Start` or `End`, as in `perm`. */
  range: { readonly name: string; readonly attributes: string };
  /** An element that shows nothing. */
  point: { readonly level: ContentLevel; readonly markup: Markup };
  dropCap: { readonly paragraphProperties: string; readonly runProperties: string };
  /** `attributes` are those beside its id, author and date. */
  revision: { readonly isMove: boolean; readonly attributes: string };
  list: { readonly fileId: number; readonly id: number; readonly counter: number };
}

export type Kept<Type extends keyof KeptByType> = KeptByType[Type];

export function retain<Type extends keyof KeptByType>(type: Type, data: Kept<Type>, loss = ""): Retained {
  return { format: tomWordDocument, loss, data: { type, kept: data as PlainData } };
}

/** What was kept, if it is of this type and from a Word file. */
export function keptAs<Type extends keyof KeptByType>(type: Type, retained: Retained | null): Kept<Type> | undefined {
  const data = retained?.format === tomWordDocument ? (retained.data as { type: string; kept: unknown } | null) : null;
  return data?.type === type ? (data.kept as Kept<Type>) : undefined;
}

export const NO_PACKAGE: Kept<"package"> = {
  parts: [],
  relationships: [],
  defaultTypes: [],
  mainName: "word/document.xml",
  background: plainMarkup(""),
  isStrict: false,
  adopted: [],
  readings: [],
  endsCodesEarly: false,
};

/** What a document keeps of the Word file that it came from, if it did. */
export function keptPackage({ retained }: Definitions): Kept<"package"> {
  return retained.map((each) => keptAs("package", each)).find(Boolean) ?? NO_PACKAGE;
}

const TEXT_PREFIX = "docx:";

/** Markup for a format to hold. */
export function retainedText(xml: string): RetainedText {
  return xml && TEXT_PREFIX + xml;
}

export function markupOfText(retained: RetainedText): string {
  return retained.startsWith(TEXT_PREFIX) ? retained.slice(TEXT_PREFIX.length) : "";
}

/** How the model describes an object, as far as a program can change that. */
export function outlineOf(object: InlineObject): PlainData {
  const { width, height, altText, position } = object;
  const image = object.kind === "picture" ? [object.data.length, object.crop] : null;
  return { width, height, altText, position: position && { ...position }, image };
}
