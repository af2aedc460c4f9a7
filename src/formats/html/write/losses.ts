// What a page cannot hold of a document.

import {
  tomAlignInterLetter,
  tomAlignJustify,
  tomCommentsStory,
  tomEvenPagesHeaderStory,
  tomFirstPageFooterStory,
  tomHTML,
} from "../../../constants.js";
import type { Anchor } from "../../../model/anchor.js";
import { type CharFormat, charFormats, RARE_SWITCHES } from "../../../model/char-format.js";
import { type Definitions, NO_DEFINITIONS } from "../../../model/definitions.js";
import { DELETED_TEXT, type DocumentContent } from "../../../model/document-content.js";
import type { Fragment } from "../../../model/fragment.js";
import { CUSTOM_LOSS, type Drawing, type InlineObject } from "../../../model/inline-object.js";
import {
  type BorderStyle,
  type ParaFormat,
  paraFormats,
  type RowFormat,
  sameContent,
} from "../../../model/para-format.js";
import type { Retained } from "../../../model/retained.js";
import { DEFAULT_SECTION } from "../../../model/section.js";
import { bearsScript, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { readWebImageHeader } from "../web-images.js";
import { MAX_LIST_LEVEL } from "./lists.js";
import { headingOf, type StyleRoles } from "./style-roles.js";

export const CHARACTER_LOSS = "Control characters and others that HTML forbids become U+FFFD.";
const SECTION_LOSS = "Sections, paper sizes, margins and columns are left out.";
const STYLE_LOSS = "Named styles, but for headings, quotes and preformatted text, become direct formatting.";
const RETAINED_FORMAT_LOSS = "Formatting that only Word or RTF files hold is left out.";
const BORDER_LOSS = "Borders that CSS lacks, such as wavy ones, become the nearest that it has.";

/** Word's default distance between tab stops, in twips. Browsers set theirs eight spaces apart, which is near it. */
const USUAL_TAB_STOP = 720;

// biome-ignore format: a list of words
const UNSAID_OF_FONTS: readonly (keyof CharFormat)[] = ["protected", "disabled", "revised", "animation", "style",
  "autoLigatures", "positionSubSuper", "underlinePositionMode", "cookie", ...RARE_SWITCHES, "compressionMode", "spaceExtension"];
// biome-ignore format: a list of words
const UNSAID_OF_PARAGRAPHS: readonly (keyof ParaFormat)[] = ["noLineNumber", "storedEffects", "listAlignment",
  "fontAlignment", "hangingPunctuation", "trimPunctuationAtStart", "snapToGrid", "mathAlignment"];

const ANCHOR_LOSSES: Readonly<Partial<Record<Anchor["kind"], string>>> = {
  field: "Fields keep their results but not their codes.",
  contentControl: "Content controls keep only their text.",
  comment: "Comments are left out.",
  revision: "Tracked changes are written as if they were accepted.",
};

const DRAWING_NAMES: Readonly<Record<Drawing["subject"], string>> = {
  textBox: "Text boxes",
  shape: "Shapes",
  rule: "Horizontal rules",
  chart: "Charts",
  diagram: "Diagrams",
  equation: "Equations",
  embedded: "Embedded objects",
  other: "Drawings",
};

/** Whether browsers show an image of this kind. */
function isWebImage(data: Uint8Array): boolean {
  return /^image\/(?!emf|wmf|tiff)/.test(readWebImageHeader(data).mimeType);
}

function isInCss(style: BorderStyle): boolean {
  return style !== "wave" && style !== "triple" && style !== "dotDash";
}

/** Finds each kind of loss in what is written. */
export class LossFinder {
  readonly #losses: Set<string>;
  readonly #styles: StyleRoles;

  constructor(losses: Set<string>, styles: StyleRoles) {
    this.#losses = losses;
    this.#styles = styles;
  }

  /** Looks at what lies outside the stories. `isWritten` says which of those are in the page. */
  checkDocument(
    { definitions = NO_DEFINITIONS, stories, defaultTabStop, fragment }: DocumentContent,
    isWritten: (index: number) => boolean,
  ): void {
    this.#checkDefinitions(definitions);
    if (defaultTabStop && defaultTabStop !== USUAL_TAB_STOP && fragment.text.includes("\t"))
      this.#losses.add("The distance between default tab stops is left out.");
    for (const [index, { type, fragment: story }] of stories ?? []) {
      if (isWritten(index) || story.text.length <= 1) continue;
      if (type >= tomEvenPagesHeaderStory && type <= tomFirstPageFooterStory)
        this.#losses.add("Headers and footers are left out.");
      else if (type !== DELETED_TEXT && type !== tomCommentsStory)
        this.#losses.add("Stories that the written text does not refer to are left out.");
    }
  }

  checkStory({ text, chars, paras, markers = [] }: Fragment): void {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
    if (/[\0-\x06\x08\x0e-\x1f\ufffe\uffff\p{Cs}]/u.test(text)) this.#losses.add(CHARACTER_LOSS);
    for (const format of new Set(chars.formats)) this.#checkFont(format);
    for (const format of new Set(paras.formats)) this.#checkParagraph(format);
    for (const { anchor, cp, isEnd } of markers) {
      if (!isEnd) continue;
      const isSetUp = anchor.kind === "section" && (cp < text.length || !sameContent(anchor.format, DEFAULT_SECTION));
      this.#add(isSetUp ? SECTION_LOSS : ANCHOR_LOSSES[anchor.kind]);
      this.#checkRetained(anchor.retained);
    }
  }

  #add(loss: string | false | undefined): void {
    if (loss) this.#losses.add(loss);
  }

  #checkRetained(retained: Retained | null): void {
    if (retained && retained.format !== tomHTML) this.#add(retained.loss);
  }

  #checkDefinitions({ customProperties, retained, lists, styleSheet }: Definitions): void {
    this.#add(Object.keys(customProperties).length > 0 && "Custom document properties are left out.");
    for (const kept of retained) this.#checkRetained(kept);
    for (const owner of [...lists, ...styleSheet.styles]) this.#checkRetained(owner.retained);
  }

  #checkFont(format: CharFormat): void {
    for (const key of UNSAID_OF_FONTS)
      this.#add(format[key] !== charFormats.default[key] && `The font property "${key}" is left out.`);
    this.#add(bearsScript(format.link) && SCRIPT_LINK_LOSS);
    this.#add(format.styleId !== "" && STYLE_LOSS);
    this.#add(format.retained !== "" && RETAINED_FORMAT_LOSS);
    if (format.object) this.#checkObject(format.object);
  }

  #checkObject(object: InlineObject): void {
    this.#checkRetained(object.retained);
    this.#add(object.position !== null && "Floating pictures and drawings stand in the line.");
    if (object.kind === "picture")
      this.#add(
        !isWebImage(object.data) && "Pictures such as EMF, WMF and TIFF are kept, but browsers do not show them.",
      );
    this.#add(object.kind === "custom" && CUSTOM_LOSS);
    if (object.kind !== "drawing") return;
    // Its reader has the better words for it.
    const isTold = Boolean(object.retained?.loss);
    const keepsText = object.text !== "" || object.stories.length > 0;
    const fate = keepsText ? "keep only their text" : object.preview ? "become pictures" : "are left out";
    const sentence =
      object.subject === "rule"
        ? "Horizontal rules lose their size and colour."
        : `${DRAWING_NAMES[object.subject]} ${fate}.`;
    this.#add(!isTold && sentence);
    if (object.preview && !keepsText) this.#checkObject(object.preview);
  }

  #checkParagraph(format: ParaFormat): void {
    const { alignment, borders, row } = format;
    for (const key of UNSAID_OF_PARAGRAPHS)
      this.#add(format[key] !== paraFormats.default[key] && `The paragraph property "${key}" is left out.`);
    const isOtherStyle = format.style !== paraFormats.default.style || this.#styles.isOther(format.styleId);
    this.#add(isOtherStyle && !headingOf(format) && STYLE_LOSS);
    this.#add(
      alignment > tomAlignJustify &&
        alignment !== tomAlignInterLetter &&
        "Rare kinds of justification become the usual one.",
    );
    this.#add(format.tabs.length > 0 && "Tab stops are kept for Word, but browsers ignore them.");
    this.#add(format.listLevelIndex > MAX_LIST_LEVEL && `List levels past ${MAX_LIST_LEVEL} become that one.`);
    this.#add(borders?.some((border) => border && !isInCss(border.style)) && BORDER_LOSS);
    this.#add(format.retained !== "" && RETAINED_FORMAT_LOSS);
    if (row) this.#checkRow(row);
  }

  #checkRow({ cells, hasExactHeight, height, styleId, retained }: RowFormat): void {
    this.#add(hasExactHeight && height > 0 && "Rows of an exact height grow to fit their text.");
    this.#add(styleId !== "" && STYLE_LOSS);
    this.#add(retained !== "" && RETAINED_FORMAT_LOSS);
    for (const cell of cells) {
      this.#add(cell.borderStyles.some((style, i) => cell.borderWidths[i] && !isInCss(style)) && BORDER_LOSS);
      this.#add(cell.shading > 0 && "A cell's shading and its two colours become one colour.");
      this.#add(cell.retained !== "" && RETAINED_FORMAT_LOSS);
    }
  }
}
