import { tomAutoColor, tomFontStretchDefault, tomNoLink, tomNone } from "../constants.js";
import type { InlineObject } from "./inline-object.js";
import { Interner } from "./interner.js";
import type { RetainedText } from "./retained.js";

/**
 * The formatting of a character. Make one only through `charFormats`, so that equal formats are the same object.
 * Properties are `TextFont`'s, but lengths are whole twips (1/20 pt). A colour is `0x00BBGGRR` or `tomAutoColor`.
 */
export interface CharFormat {
  readonly name: string;
  readonly size: number;
  /** 0 to 1000; bold from 600. */
  readonly weight: number;
  readonly italic: boolean;
  /** With `italic`: slant the upright face. */
  readonly oblique: boolean;
  /** `tomNone` to `tomThickLongDash`. */
  readonly underline: number;
  readonly strikeThrough: boolean;
  readonly doubleStrike: boolean;
  readonly foreColor: number;
  readonly backColor: number;
  readonly subscript: boolean;
  readonly superscript: boolean;
  /** The baseline's shift; positive is up. */
  readonly position: number;
  readonly spacing: number;
  /** The size from which pairs are kerned; at 0 they always are. */
  readonly kerning: number;
  readonly allCaps: boolean;
  readonly smallCaps: boolean;
  readonly hidden: boolean;
  readonly outline: boolean;
  readonly shadow: boolean;
  readonly emboss: boolean;
  readonly engrave: boolean;
  readonly protected: boolean;
  readonly disabled: boolean;
  readonly revised: boolean;
  readonly animation: number;
  /** An LCID; 0 is unset. */
  readonly languageID: number;
  /** A BCP 47 tag that has no LCID in `languages.ts`; otherwise `""`. */
  readonly languageTag: string;
  readonly style: number;
  readonly autoLigatures: boolean;
  readonly oldNumbers: boolean;
  /** Width in percent; 0 acts as 100. */
  readonly scaling: number;
  readonly positionSubSuper: number;
  readonly underlinePositionMode: number;
  readonly cookie: number;
  readonly charRep: number;
  readonly stretch: number;
  readonly mathZone: boolean;
  readonly overlapping: boolean;
  readonly autospaceAlpha: boolean;
  readonly autospaceNumeric: boolean;
  readonly autospaceParens: boolean;
  readonly modWidthPairs: boolean;
  readonly modWidthSpace: boolean;
  readonly compressionMode: number;
  readonly spaceExtension: number;
  /** The URL, unquoted; `""` outside a link. Touching characters with the same URL are one link. */
  readonly link: string;
  /** `tomNoLink` outside a link; `tomFriendlyLinkName`, or a `tomAutoLink…` kind for one found in the text. */
  readonly linkType: number;
  /** Whether a link shows these colours and this underline, and not the usual ones of a link. */
  readonly hasOwnLinkLook: boolean;
  /** The special kind of line break or tab that a file has here. */
  readonly variant: "" | "columnBreak" | "centerTab" | "rightTab";
  /** The id of the character style; `""` for none. */
  readonly styleId: string;
  /** The properties, sorted, that a file set on the text itself to the very value that its styles give. */
  readonly pinned: readonly string[];
  readonly retained: RetainedText;
  /** Set only on a U+FFFC. */
  readonly object: InlineObject | null;
}

/** The properties that a style can give. */
export type TextProperties = Omit<CharFormat, "object">;

/** The weight from which text counts as bold. */
export const BOLD_THRESHOLD = 600;

/** Switches of math and East Asian layout, which RTF and HTML have no words for. */
export const RARE_SWITCHES = [
  "mathZone",
  "overlapping",
  "autospaceAlpha",
  "autospaceNumeric",
  "autospaceParens",
  "modWidthPairs",
  "modWidthSpace",
] as const;

const NONE: readonly never[] = [];

/** Makes character formats: `charFormats.default`, `.with(base, changes)`, `.set(base, key, value)`. */
export const charFormats: Interner<CharFormat> = new Interner<CharFormat>(
  () => ({
    name: "Arial",
    size: 240,
    weight: 400,
    italic: false,
    oblique: false,
    underline: tomNone,
    strikeThrough: false,
    doubleStrike: false,
    foreColor: tomAutoColor,
    backColor: tomAutoColor,
    subscript: false,
    superscript: false,
    position: 0,
    spacing: 0,
    kerning: 0,
    allCaps: false,
    smallCaps: false,
    hidden: false,
    outline: false,
    shadow: false,
    emboss: false,
    engrave: false,
    protected: false,
    disabled: false,
    revised: false,
    animation: 0,
    languageID: 0,
    languageTag: "",
    style: 0,
    autoLigatures: false,
    oldNumbers: false,
    scaling: 0,
    positionSubSuper: 0,
    underlinePositionMode: 0,
    cookie: 0,
    charRep: 0,
    stretch: tomFontStretchDefault,
    mathZone: false,
    overlapping: false,
    autospaceAlpha: false,
    autospaceNumeric: false,
    autospaceParens: false,
    modWidthPairs: false,
    modWidthSpace: false,
    compressionMode: 0,
    spaceExtension: 0,
    link: "",
    linkType: tomNoLink,
    hasOwnLinkLook: false,
    variant: "",
    styleId: "",
    pinned: NONE,
    retained: "",
    object: null,
  }),
  (_key, value) => JSON.stringify(value),
  "object",
);

/** `format` outside any link. */
export function withoutLink(format: CharFormat): CharFormat {
  return format.linkType === tomNoLink
    ? format
    : charFormats.with(format, { link: "", linkType: tomNoLink, hasOwnLinkLook: false });
}

/** `format` for a character that is no object. */
export function withoutObject(format: CharFormat): CharFormat {
  return format.object ? charFormats.with(format, { object: null }) : format;
}
