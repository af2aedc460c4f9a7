// The default rules of UAX #29, Unicode Text Segmentation, under its rule numbers.
import { enumerated, members } from "./database.mjs";
import { among } from "./machine.mjs";

export const isPictographic = await members("Binary_Property/Extended_Pictographic");
const graphemeBreak = await enumerated("Grapheme_Cluster_Break", "Other");
const conjunctBreak = await enumerated("Indic_Conjunct_Break", "None");
const wordBreak = await enumerated("Word_Break", "Other");
const sentenceBreak = await enumerated("Sentence_Break", "Other");

/** @type {import("./machine.mjs").Rules<{ last: string, conjunct: string, emoji: string, openFlag: boolean }>} */
export const GRAPHEME_RULES = {
  classify: (code) => `${isPictographic(code) ? "Pictographic" : graphemeBreak(code)} ${conjunctBreak(code)}`,
  advance(context, name) {
    const [last, role] = name.split(" ");
    let conjunct = role === "Consonant" ? role : "";
    if (context?.conjunct && role === "Extend") conjunct = context.conjunct;
    if (context?.conjunct && role === "Linker") conjunct = role;
    let emoji = last === "Pictographic" ? last : "";
    if (context?.emoji === "Pictographic" && last === "Extend") emoji = context.emoji;
    if (context?.emoji === "Pictographic" && last === "ZWJ") emoji = last;
    return { last, conjunct, emoji, openFlag: last === "Regional_Indicator" && !context?.openFlag };
  },
  breaksBefore({ last, conjunct, emoji, openFlag }, name) {
    const [next, role] = name.split(" ");
    if (last === "CR" && next === "LF") return false; // GB3
    if (among(last, "Control CR LF") || among(next, "Control CR LF")) return true; // GB4, GB5
    if (last === "L" && among(next, "L V LV LVT")) return false; // GB6
    if (among(last, "LV V") && among(next, "V T")) return false; // GB7
    if (among(last, "LVT T") && next === "T") return false; // GB8
    if (among(next, "Extend ZWJ SpacingMark") || last === "Prepend") return false; // GB9, GB9a, GB9b
    if (conjunct === "Linker" && role === "Consonant") return false; // GB9c
    if (emoji === "ZWJ" && next === "Pictographic") return false; // GB11
    return !(openFlag && next === "Regional_Indicator"); // GB12, GB13
  },
  lookaheads: {},
};

const NEWLINES = "Newline CR LF";
const IGNORED = "Extend Format ZWJ";
const LETTERS = "ALetter Hebrew_Letter";
const WITHIN_WORDS = "MidLetter MidNumLet Single_Quote";
const WITHIN_NUMBERS = "MidNum MidNumLet Single_Quote";

/**
 * A lookahead that withdraws the break if one of `joiners` comes next.
 * @param {string} self
 * @param {string} joiners
 * @returns {(name: string) => boolean | string}
 */
const unlessNext = (self, joiners) => (name) => {
  const [next] = name.split(" ");
  return among(next, IGNORED) ? self : !among(next, joiners);
};

/**
 * `adjacent` is the very last character; `last` and `before` pass over those that WB4 ignores.
 * @type {import("./machine.mjs").Rules<{ adjacent: string, last: string, before: string, openFlag: boolean }>}
 */
export const WORD_RULES = {
  classify: (code) => (isPictographic(code) ? `${wordBreak(code)} Pictographic` : wordBreak(code)),
  advance(context, name) {
    const [next] = name.split(" ");
    if (context && among(next, IGNORED) && !among(context.last, NEWLINES)) return { ...context, adjacent: next };
    const before = context && among(context.last, `${LETTERS} Numeric`) ? context.last : "";
    return { adjacent: next, last: next, before, openFlag: next === "Regional_Indicator" && !context?.openFlag };
  },
  breaksBefore({ adjacent, last, before, openFlag }, name) {
    const [next, pictographic] = name.split(" ");
    if (last === "CR" && next === "LF") return false; // WB3
    if (among(last, NEWLINES) || among(next, NEWLINES)) return true; // WB3a, WB3b
    if (adjacent === "ZWJ" && pictographic) return false; // WB3c
    if (adjacent === "WSegSpace" && next === "WSegSpace") return false; // WB3d
    if (among(next, IGNORED)) return false; // WB4
    if (among(last, `${LETTERS} Numeric`) && among(next, `${LETTERS} Numeric`)) return false; // WB5, WB8 to WB10
    if (last === "Hebrew_Letter" && next === "Single_Quote") return false; // WB7a
    if (among(last, LETTERS) && among(next, WITHIN_WORDS)) return "WB6";
    if (among(before, LETTERS) && among(last, WITHIN_WORDS) && among(next, LETTERS)) return false; // WB7
    if (last === "Hebrew_Letter" && next === "Double_Quote") return "WB7b";
    if (before === "Hebrew_Letter" && last === "Double_Quote" && next === before) return false; // WB7c
    if (before === "Numeric" && among(last, WITHIN_NUMBERS) && next === before) return false; // WB11
    if (last === "Numeric" && among(next, WITHIN_NUMBERS)) return "WB12";
    if (last === "Katakana" && next === last) return false; // WB13
    const connected = `${LETTERS} Numeric Katakana ExtendNumLet`;
    if (among(last, connected) && next === "ExtendNumLet") return false; // WB13a
    if (last === "ExtendNumLet" && among(next, connected)) return false; // WB13b
    return !(openFlag && next === "Regional_Indicator"); // WB15, WB16
  },
  lookaheads: {
    WB6: unlessNext("WB6", LETTERS),
    WB7b: unlessNext("WB7b", "Hebrew_Letter"),
    WB12: unlessNext("WB12", "Numeric"),
  },
};

const SEPARATORS = "Sep CR LF";

/**
 * `terminator` is set while the text ends with it, then Close*, then Sp*.
 * @type {import("./machine.mjs").Rules<{ last: string, terminator: string, afterCased: boolean }>}
 */
export const SENTENCE_RULES = {
  classify: sentenceBreak,
  advance(context, next) {
    if (context && among(next, "Extend Format") && !among(context.last, SEPARATORS)) return context;
    let terminator = among(next, "ATerm STerm") ? next : "";
    if (context && (next === "Sp" || (next === "Close" && context.last !== "Sp"))) terminator = context.terminator;
    return { last: next, terminator, afterCased: among(context?.last ?? "", "Upper Lower") };
  },
  breaksBefore({ last, terminator, afterCased }, next) {
    if (last === "CR" && next === "LF") return false; // SB3
    if (among(last, SEPARATORS)) return true; // SB4
    if (!terminator || among(next, "Extend Format")) return false; // SB998, SB5
    if (last === "ATerm" && (next === "Numeric" || (afterCased && next === "Upper"))) return false; // SB6, SB7
    if (among(next, `SContinue ATerm STerm Sp ${SEPARATORS}`)) return false; // SB8a, SB10
    if (next === "Close" && last !== "Sp") return false; // SB9
    return terminator === "STerm" || SENTENCE_RULES.lookaheads.SB8(next); // SB11
  },
  lookaheads: {
    SB8: (next) => next !== "Lower" && (among(next, `OLetter Upper ATerm STerm END ${SEPARATORS}`) || "SB8"),
  },
};
