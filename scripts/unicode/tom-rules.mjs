// Where TOM's tomWord and tomSentence units start.
import { FLAGS, wordClass } from "./characters.mjs";
import { among } from "./machine.mjs";

/**
 * `last` is the class of the last character. An apostrophe after a letter is punctuation, in a word of its own, unless
 * the very next character is a letter: `elides` holds that possibility open.
 * @type {import("./machine.mjs").Rules<{ last: string, isLetter: boolean, elides: boolean, ended: string }>}
 */
export const TOM_WORD_RULES = {
  classify(code) {
    if (code === 0xd || code === 0xa) return `PARAGRAPH_MARK ${code === 0xd ? "CR" : "LF"}`;
    return FLAGS.LETTER(code) ? `${wordClass(code)} LETTER` : wordClass(code);
  },
  advance(context, name) {
    const [next, detail] = name.split(" ");
    if (next === "ATTACHED") {
      return {
        last: context?.last ?? "PARAGRAPH_MARK",
        isLetter: context?.isLetter ?? false,
        elides: false,
        ended: "",
      };
    }
    const isApostrophe = next === "APOSTROPHE";
    return {
      last: isApostrophe ? "PUNCTUATION" : next,
      isLetter: detail === "LETTER",
      elides: isApostrophe && (context?.isLetter ?? false),
      ended: next === "PARAGRAPH_MARK" ? (detail ?? next) : "",
    };
  },
  breaksBefore({ last, isLetter, elides, ended }, name) {
    const [next, detail] = name.split(" ");
    if (ended) return !(ended === "CR" && detail === "LF");
    if (among(next, "PARAGRAPH_MARK OBJECT")) return true;
    if (among(next, "BLANK ATTACHED")) return false;
    if (next === "APOSTROPHE") return isLetter && last === "ALPHANUMERIC" ? "elision" : last !== "PUNCTUATION";
    return next !== (elides && detail === "LETTER" ? "ALPHANUMERIC" : last);
  },
  lookaheads: { elision: (name) => !name.endsWith(" LETTER") },
};

/** @type {import("./machine.mjs").Rules<"INSIDE" | "STOPPED" | "ENDED">} */
export const TOM_SENTENCE_RULES = {
  classify(code) {
    if (code === 0x2e || code === 0x3f || code === 0x21) return "STOP";
    if (code === 0x3002 || code === 0xff01 || code === 0xff1f || code === 0x964) return "SPACELESS_STOP";
    return (code >= 9 && code <= 0xd) || code === 0x20 || code === 0x2029 ? "SPACE" : "OTHER";
  },
  advance(context, name) {
    if (name === "SPACE") return context === "STOPPED" || context === "ENDED" ? "ENDED" : "INSIDE";
    if (name === "OTHER") return "INSIDE";
    return name === "STOP" ? "STOPPED" : "ENDED";
  },
  breaksBefore: (context, name) => context === "ENDED" && name === "OTHER",
  lookaheads: {},
};
