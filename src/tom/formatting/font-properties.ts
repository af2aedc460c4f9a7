import { invalidArgument, toBounded } from "../../arguments.js";
import {
  tomAnimationMax,
  tomAutoColor,
  tomCharRepFromLcid,
  tomCharRepMax,
  tomCharset,
  tomCompressMax,
  tomFontStretchUltraExpanded,
  tomFontStyleItalic,
  tomFontStyleOblique,
  tomFontStyleUpright,
  tomFriendlyLinkName,
  tomNone,
  tomSingle,
  tomThickLongDash,
  tomTrue,
  tomUnderlinePositionMax,
} from "../../constants.js";
import { BOLD_THRESHOLD, type CharFormat, charFormats, RARE_SWITCHES } from "../../model/char-format.js";
import { charRepOfCharset, charRepOfLanguage } from "../../model/languages.js";
import { MAX_FONT_NAME } from "../../model/limits.js";
import { type Properties, type Property, propertyKinds, toColor, toSwitch } from "./format-property.js";

const { stored, flag, integer, length } = propertyKinds(charFormats);
const INT_MIN = -0x80000000;
const INT_MAX = 0x7fffffff;

/** A switch that stands for something else in the stored format. */
function view(
  keys: (keyof CharFormat)[],
  read: (format: CharFormat) => boolean,
  set: (format: CharFormat, on: boolean) => CharFormat,
  settles: string[] = [],
): Property<CharFormat> {
  const write = (value: unknown, name: string) => {
    const on = toSwitch(value, name);
    return (format: CharFormat) => set(format, on);
  };
  return { keys, read, write, settles, toggles: true };
}

function script(key: "subscript" | "superscript", other: "subscript" | "superscript"): Property<CharFormat> {
  const set = (format: CharFormat, on: boolean) =>
    charFormats.set(on ? charFormats.set(format, other, false) : format, key, on);
  return view([key], (format) => format[key], set);
}

function automatic(key: "foreColor" | "backColor", otherwise: number): Property<CharFormat> {
  const isAutomatic = (format: CharFormat) => format[key] === tomAutoColor;
  return view([], isAutomatic, (format, on) =>
    on === isAutomatic(format) ? format : charFormats.set(format, key, on ? tomAutoColor : otherwise),
  );
}

function toName(value: unknown, name: string): string {
  if (typeof value === "string" && value.length <= MAX_FONT_NAME) return value;
  throw invalidArgument(name, `a string of at most ${MAX_FONT_NAME} units`, value);
}

function toUnderline(value: unknown, name: string): number {
  if (typeof value === "boolean" || value === tomTrue) return value ? tomSingle : tomNone;
  return toBounded(value, name, tomNone, tomThickLongDash);
}

/** An LCID, or a charset or an LCID under the flag that makes it set the script. */
function writeLanguage(value: unknown, name: string): (format: CharFormat) => CharFormat {
  const word = toBounded(value, name, INT_MIN, 2 ** 32 - 1);
  const kind = word & 0xf0000000;
  const languageID = word & 0x0fffffff;
  let changes: Partial<CharFormat> = { languageID, languageTag: "" };
  if (kind === tomCharset) changes = { charRep: charRepOfCharset(word & 0xff) };
  else if (kind === tomCharRepFromLcid) changes = { ...changes, charRep: charRepOfLanguage(languageID) };
  else if (kind !== 0) throw invalidArgument(name, "an LCID", value);
  return (format) => charFormats.with(format, changes);
}

const setStyle = (format: CharFormat, italic: boolean, oblique: boolean): CharFormat =>
  charFormats.set(charFormats.set(format, "italic", italic), "oblique", oblique);

// biome-ignore format: a list of words
const PLAIN_SWITCHES = ["strikeThrough", "doubleStrike", "allCaps", "smallCaps", "hidden", "outline", "shadow", "emboss",
  "engrave", "protected", "autoLigatures", "oldNumbers", ...RARE_SWITCHES] as const;

/** The properties that are members of `TextFont`. */
export const FONT_MEMBERS: Properties<CharFormat> = {
  name: stored("name", toName),
  size: length("size", 1),
  weight: { ...integer("weight", 0, 1000), settles: ["bold"] },
  bold: view(
    ["weight"],
    (format) => format.weight >= BOLD_THRESHOLD,
    (format, on) => charFormats.set(format, "weight", on ? 700 : 400),
    ["weight"],
  ),
  italic: view(
    ["italic", "oblique"],
    (format) => format.italic,
    (format, on) => setStyle(format, on, false),
    ["fontStyle"],
  ),
  underline: { ...stored("underline", toUnderline), toggles: true, settles: ["underlined"] },
  foreColor: { ...stored("foreColor", toColor), settles: ["autoForeColor"] },
  backColor: { ...stored("backColor", toColor), settles: ["autoBackColor"] },
  subscript: script("subscript", "superscript"),
  superscript: script("superscript", "subscript"),
  position: length("position"),
  spacing: length("spacing"),
  kerning: length("kerning", 0),
  spaceExtension: length("spaceExtension"),
  animation: integer("animation", 0, tomAnimationMax),
  languageID: { keys: ["languageID", "languageTag"], read: (format) => format.languageID, write: writeLanguage },
  style: integer("style", INT_MIN, INT_MAX),
  scaling: integer("scaling", 0, 255),
  positionSubSuper: integer("positionSubSuper", -100, 100),
  underlinePositionMode: integer("underlinePositionMode", 0, tomUnderlinePositionMax),
  cookie: integer("cookie", INT_MIN, INT_MAX),
  charRep: integer("charRep", 0, tomCharRepMax - 1),
  compressionMode: integer("compressionMode", 0, tomCompressMax),
  linkType: { keys: [], read: (format) => format.linkType },
  hasOwnLinkLook: view(
    [],
    (format) => format.hasOwnLinkLook,
    (format, on) => charFormats.set(format, "hasOwnLinkLook", on && format.link !== ""),
  ),
  ...Object.fromEntries(PLAIN_SWITCHES.map((key) => [key, flag(key)])),
};

/** Those, and the ones that only effect bits and property ids reach. */
export const FONT_PROPERTIES: Properties<CharFormat> = {
  ...FONT_MEMBERS,
  disabled: flag("disabled"),
  revised: flag("revised"),
  stretch: integer("stretch", 0, tomFontStretchUltraExpanded),
  fontStyle: {
    keys: [],
    settles: ["italic"],
    read: ({ italic, oblique }) =>
      italic ? (oblique ? tomFontStyleOblique : tomFontStyleItalic) : tomFontStyleUpright,
    write(value, name) {
      const style = toBounded(value, name, tomFontStyleUpright, tomFontStyleItalic);
      return (format) => setStyle(format, style !== tomFontStyleUpright, style === tomFontStyleOblique);
    },
  },
  underlined: view(
    [],
    (format) => format.underline !== tomNone,
    (format, on) => charFormats.set(format, "underline", on ? format.underline || tomSingle : tomNone),
    ["underline"],
  ),
  autoForeColor: { ...automatic("foreColor", 0), settles: ["foreColor"] },
  autoBackColor: { ...automatic("backColor", 0xffffff), settles: ["backColor"] },
  link: { keys: [], read: (format) => format.link !== "" },
  namedLink: { keys: [], read: (format) => format.linkType === tomFriendlyLinkName },
};

/** The property behind each bit of `getEffects`, from bit 0; `-` where there is none. */
// biome-ignore format: a list of words
export const EFFECTS: readonly string[] = ["bold", "italic", "underlined", "strikeThrough", "protected", "link",
  "smallCaps", "allCaps", "hidden", "outline", "shadow", "emboss", "engrave", "disabled", "revised", "-", "subscript",
  "superscript", "-", "-", "-", "-", "-", "namedLink", "-", "-", "autoBackColor", "-", "mathZone", "-", "autoForeColor"];

/** The same for `getEffects2`. */
// biome-ignore format: a list of words
export const EFFECTS2: readonly string[] = ["modWidthPairs", "modWidthSpace", "autospaceAlpha", "autospaceNumeric",
  "autospaceParens", "-", "doubleStrike", "overlapping"];

/** For a unit that is an effect, such as `tomBold`, whether a format has it. */
export function effectTest(unit: number): ((format: CharFormat) => boolean) | undefined {
  const bit = unit & INT_MAX;
  const property = unit < 0 && (bit & (bit - 1)) === 0 ? FONT_PROPERTIES[EFFECTS[Math.log2(bit)]] : undefined;
  return property && ((format) => property.read(format, 1) === true);
}
