// Text that needs no shaping, as glyphs: one for each character, and an adjustment between some pairs.
import { type CanvasFonts, DEFAULT_TEXT_STATE, type TextState } from "./canvas-fonts.js";
import type { FontLibrary, FontProgram } from "./font-library.js";

/** A font, and what is faked because its family lacks it. */
export interface Face {
  readonly program: FontProgram;
  readonly isEmboldened: boolean;
  readonly isSlanted: boolean;
}

/** Lengths are ems. */
export interface Glyph {
  readonly face: Face;
  readonly id: number;
  readonly character: string;
  readonly codePoint: number;
  readonly advance: number;
  /** What `advance` has over the font's own for this glyph, as when a space stands in for a wider one. */
  readonly excess: number;
  /** Whether it is punctuation that may give up its blank half beside more of it, even without kerning. */
  readonly mayTighten: boolean;
  /** The last embedded font that was found to have it, for this character. */
  keptBy: object | null;
}

const UNSHAPED_SCRIPT =
  /[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Hani}\p{sc=Hira}\p{sc=Kana}\p{sc=Bopo}\p{sc=Zyyy}\p{Co}\u3131-\u318e\uac00-\ud7a3]/u;
/** Of those, what joins its neighbours or has colours: marks, controls, emoji, tone letters and the fraction slash. */
const NEEDS_SHAPING = /[\p{M}\p{Cc}\p{Cf}\p{Emoji_Presentation}\u02e5-\u02e9\u0600-\u1cff\u2044]/u;
const EAST_ASIAN = /[\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\u{20000}-\u{3ffff}]/u;
const HANGUL = /\p{sc=Hang}/u;
const UNKERNED = /[\p{sc=Hani}\p{sc=Hang}]/u;
/** The pairs that a canvas kerns as HarfBuzz does: those with a letter to tell their script, and none of another. */
const ONE_ALPHABET = /^(?=.?\p{L})(?:[ -\u024f\u2010-\u2027]+|[ -@\p{sc=Cyrl}]+|[ -@\p{sc=Grek}]+)$/u;
const PUNCTUATION = /[\p{Ps}\p{Pe}\p{Pi}\p{Pf}\xb7\u2027\u3000-\u3002\u30fb\uff0c\uff0e\uff1a\uff1b]/u;
const IDEOGRAPH = "一";
const SYLLABLE = "가";
/** The size in pixels at which the canvas is asked. */
const EM = 64;
/** Above the canvas's rounding errors, and below a font's unit. */
const TOLERANCE = 0.0002;
const ASCII_END = 0x80;
const CODE_POINTS = 0x110000;
const LEAST_BOLD = 600;
const MOST_PAIRS = 2 ** 14;

/** A CSS font at any size, in one language. */
export class TypeStyle {
  readonly #canvas: CanvasFonts;
  readonly #library: FontLibrary;
  readonly #plain: TextState;
  readonly #kerned: TextState;
  readonly #language: string;
  readonly #isBold: boolean;
  /** By code point. Null is for a character that is left to the canvas. */
  readonly #glyphs = new Map<number, Glyph | null>();
  /** The same for ASCII, which is quicker to look up in an array. */
  readonly #ascii: (Glyph | null)[] = Array.from({ length: ASCII_END }, () => null);
  /** By the character that was asked about. */
  readonly #faces = new Map<string, Face | null>();
  /** By both code points, negated for a pair that is not kerned. */
  readonly #adjustments = new Map<number, number>();

  /** `slantAndWeight` is what stands before the size in a CSS font. */
  constructor(canvas: CanvasFonts, library: FontLibrary, slantAndWeight: string, families: string, lang: string) {
    const font = `${slantAndWeight} ${EM}px ${families}`;
    this.#canvas = canvas;
    this.#library = library;
    this.#plain = { ...DEFAULT_TEXT_STATE, font, lang, fontKerning: "none", textRendering: "optimizeSpeed" };
    this.#kerned = { ...this.#plain, fontKerning: "normal" };
    this.#language = lang === "inherit" ? "" : lang;
    this.#isBold = Number(/\d+/.exec(slantAndWeight)) >= LEAST_BOLD;
  }

  /** Null if any of the text needs shaping, or a font that we cannot embed. */
  glyphsOf(text: string): Glyph[] | null {
    const glyphs: Glyph[] = new Array(text.length);
    let count = 0;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      let glyph = unit < ASCII_END ? this.#ascii[unit] : null;
      if (glyph === null) {
        glyph = this.#glyphOf(text.codePointAt(at) as number);
        if (glyph === null) return null;
        at += glyph.character.length - 1;
      }
      glyphs[count++] = glyph;
    }
    glyphs.length = count;
    return glyphs;
  }

  /** What two glyphs gain or lose by standing together, in ems. */
  adjustment(first: Glyph, second: Glyph, isKerned: boolean): number {
    return isKerned || (first.mayTighten && second.mayTighten) ? this.#adjustmentOf(first, second, isKerned) : 0;
  }

  #adjustmentOf(first: Glyph, second: Glyph, isKerned: boolean): number {
    const key = (first.codePoint * CODE_POINTS + second.codePoint) * (isKerned ? 1 : -1);
    let adjustment = this.#adjustments.get(key);
    if (adjustment === undefined) {
      adjustment = this.#measureAdjustment(first, second, isKerned);
      if (this.#adjustments.size === MOST_PAIRS) this.#adjustments.clear();
      this.#adjustments.set(key, adjustment);
    }
    return adjustment;
  }

  #measureAdjustment(first: Glyph, second: Glyph, isKerned: boolean): number {
    const pair = first.character + second.character;
    if (UNKERNED.test(pair)) return 0;
    const { program } = first.face;
    const isOneRun = isKerned && program === second.face.program && ONE_ALPHABET.test(pair);
    const together =
      (isOneRun ? program.kernedWidthOf(pair, this.#language) : null) ?? this.#widthOnCanvas(pair, isKerned);
    const adjustment = together - first.advance - second.advance;
    return Math.abs(adjustment) < TOLERANCE ? 0 : adjustment;
  }

  #widthOnCanvas(pair: string, isKerned: boolean): number {
    // Other scripts share East Asian brackets, which by themselves may fall back to another font.
    const before = EAST_ASIAN.test(pair) ? this.#glyphOf(IDEOGRAPH.charCodeAt(0)) : null;
    const { width } = this.#canvas.measure(isKerned ? this.#kerned : this.#plain, (before?.character ?? "") + pair);
    return width / EM - (before?.advance ?? 0);
  }

  #glyphOf(codePoint: number): Glyph | null {
    const glyph = this.#glyphs.get(codePoint);
    return glyph === undefined ? this.#learn(codePoint) : glyph;
  }

  #learn(codePoint: number): Glyph | null {
    const character = String.fromCodePoint(codePoint);
    const isUnshaped = UNSHAPED_SCRIPT.test(character) && !NEEDS_SHAPING.test(character);
    let face = isUnshaped ? this.#faceFor(" ") : null;
    if (face && !face.program.has(codePoint)) {
      // One question serves for the thousands of characters of a script.
      const sample = HANGUL.test(character) ? SYLLABLE : EAST_ASIAN.test(character) ? IDEOGRAPH : character;
      face = this.#faceFor(sample);
      if (!face?.program.has(codePoint)) face = this.#faceFor(character);
    }
    const shaped = face?.program.shape(codePoint, this.#language);
    let glyph: Glyph | null = null;
    if (face && shaped) {
      const { id, advance } = shaped;
      const excess = advance - face.program.advanceOf(id);
      const mayTighten = PUNCTUATION.test(character);
      glyph = { face, id, character, codePoint, advance, excess, mayTighten, keptBy: null };
    }
    this.#glyphs.set(codePoint, glyph);
    if (codePoint < ASCII_END) this.#ascii[codePoint] = glyph;
    return glyph;
  }

  #faceFor(character: string): Face | null {
    if (!this.#faces.has(character)) this.#faces.set(character, this.#ask(character));
    return this.#faces.get(character) ?? null;
  }

  #ask(character: string): Face | null {
    const choice = this.#canvas.choose(this.#plain, character);
    const program = choice && this.#library.programOf(choice.name);
    const shaped = program?.shape(character.codePointAt(0) as number, this.#language);
    if (!choice || !program || !shaped) return null;
    // A program may have registered another font that has an installed one's name.
    if (Math.abs(this.#canvas.measure(this.#plain, character).width / EM - shaped.advance) > TOLERANCE) return null;
    return { program, isSlanted: choice.isSlanted, isEmboldened: this.#isBold && program.weight < LEAST_BOLD };
  }
}
