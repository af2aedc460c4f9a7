// The default rules of UAX #14, the Unicode Line Breaking Algorithm, under its rule numbers.
import { eastAsianWidthType } from "get-east-asian-width";
import { category, lineBreak } from "./characters.mjs";
import { among, END } from "./machine.mjs";
import { isPictographic } from "./segment-rules.mjs";

/**
 * The short name of each class, resolved as LB1 says.
 * @type {Record<string, string>}
 */
const CLASSES = Object.fromEntries(
  `Aksara=AK Aksara_Prebase=AP Aksara_Start=AS Alphabetic=AL Ambiguous=AL Break_After=BA Break_Before=BB Break_Both=B2
  Break_Symbols=SY Carriage_Return=CR Close_Parenthesis=CP Close_Punctuation=CL Combining_Mark=CM Complex_Context=SA
  Conditional_Japanese_Starter=NS Contingent_Break=CB E_Base=EB E_Modifier=EM Exclamation=EX Glue=GL H2=H2 H3=H3
  Hebrew_Letter=HL Hyphen=HY Ideographic=ID Infix_Numeric=IS Inseparable=IN JL=JL JT=JT JV=JV Line_Feed=LF
  Mandatory_Break=BK Next_Line=NL Nonstarter=NS Numeric=NU Open_Punctuation=OP Postfix_Numeric=PO Prefix_Numeric=PR
  Quotation=QU Regional_Indicator=RI Space=SP Surrogate=AL Unambiguous_Hyphen=HH Unknown=AL Virama=VI Virama_Final=VF
  Word_Joiner=WJ ZWJ=ZWJ ZWSpace=ZW`
    .split(/\s+/)
    .map((pair) => pair.split("=")),
);

/**
 * The class, followed by whichever of the traits `wide`, `initial`, `final`, `circle` and `reserved` apply.
 * @param {number} code
 */
function classify(code) {
  const general = category(code);
  let name = CLASSES[lineBreak(code)];
  if (name === "SA") name = general === "Nonspacing_Mark" || general === "Spacing_Mark" ? "CM" : "AL";
  if (name === "CM") return name;
  if (name === "QU" && general === "Initial_Punctuation") name += " initial";
  if (name === "QU" && general === "Final_Punctuation") name += " final";
  if (code === 0x25cc) name += " circle";
  if (general === "Unassigned" && isPictographic(code)) name += " reserved";
  const width = eastAsianWidthType(code);
  return width === "wide" || width === "fullwidth" || width === "halfwidth" ? `${name} wide` : name;
}

/**
 * Whether a character has one of the space-separated classes or traits.
 * @param {string} character
 * @param {string} names
 */
const is = (character, names) => character.split(" ").some((name) => among(name, names));

const HARD = "BK CR LF NL";
const LETTERS = "AL HL";
const HANGUL = "JL JV JT H2 H3";
const AKSARAS = "AK AS circle";

/**
 * @typedef {object} Context
 * @property {string} last the last character that LB9 does not absorb
 * @property {boolean} joined whether the very last character is a ZWJ
 * @property {string} held what a rule remembers from further back, by that rule's number
 */

/**
 * @param {Context | null} context
 * @param {string} next
 */
function heldAfter(context, next) {
  const { last, held } = context ?? { last: "BK", held: "" };
  if (next === "SP" && among(held, "LB8 LB14 LB15a LB16 LB17")) return held;
  if (next === "SP" && is(last, "CL CP")) return "LB16";
  if (next === "ZW") return "LB8";
  if (is(next, "OP")) return "LB14";
  if (is(next, "initial") && is(last, `${HARD} OP QU GL SP ZW`)) return "LB15a";
  if (is(next, "B2")) return "LB17";
  if (is(next, "final") && !is(last, "wide")) return "LB19a";
  if (is(next, "HY HH") && is(last, `${HARD} SP ZW CB GL`)) return "LB20a";
  if (is(next, "HY HH") && is(last, "HL")) return "LB21a";
  if (is(next, "NU") || (held === "LB25" && is(last, "NU SY IS") && is(next, "SY IS CL CP"))) return "LB25";
  if (is(next, "VI") && is(last, AKSARAS)) return "LB28a";
  return is(next, "RI") && held !== "LB30a" ? "LB30a" : "";
}

/**
 * @param {Context | null} context
 * @param {string} character
 * @returns {Context}
 */
function advance(context, character) {
  const joined = character === "ZWJ";
  const combines = is(character, "CM ZWJ");
  if (context && combines && !is(context.last, `${HARD} SP ZW`)) return { ...context, joined }; // LB9
  const last = combines ? "AL" : character; // LB10
  return { last, joined, held: heldAfter(context, last) };
}

/**
 * @param {Context} context
 * @param {string} character
 */
function breaksBefore(context, character) {
  const { last, joined, held } = context;
  if (is(last, HARD)) return !(last === "CR" && character === "LF"); // LB4, LB5
  if (is(character, `${HARD} SP ZW`)) return false; // LB6, LB7
  if (held === "LB8") return true;
  if (joined || (is(character, "CM ZWJ") && last !== "SP")) return false; // LB8a, LB9
  const next = is(character, "CM ZWJ") ? "AL" : character; // LB10
  if (is(next, "WJ") || is(last, "WJ GL")) return false; // LB11, LB12
  if (is(next, "GL") && !is(last, "SP BA HY HH")) return false; // LB12a
  if (is(next, "CL CP EX SY") || held === "LB14" || held === "LB15a") return false; // LB13 to LB15a
  if (is(next, "IS")) return last === "SP" && "LB15c"; // LB15d
  if ((held === "LB16" && is(next, "NS")) || (held === "LB17" && is(next, "B2"))) return false;
  if (last === "SP") return !is(next, "final") || "LB15b"; // LB18
  if (is(next, "QU") && !(is(next, "initial") && is(last, "wide"))) return false; // LB19, LB19a
  if (is(last, "QU") && !(is(last, "final") && is(next, "wide") && held !== "LB19a")) return false; // the same
  const verdict = breaksWithinWord(context, next);
  return verdict && is(next, "QU") ? "LB19a" : verdict;
}

/**
 * The rules from LB20 on.
 * @param {Context} context
 * @param {string} next
 */
function breaksWithinWord({ last, held }, next) {
  /** @type {(before: string, after: string) => boolean} */
  const pair = (before, after) => is(last, before) && is(next, after);
  if (is(last, "CB") || is(next, "CB")) return true; // LB20
  if (held === "LB20a" && is(next, LETTERS)) return false;
  if (is(next, "BA HH HY NS IN") || is(last, "BB")) return false; // LB21, LB22
  if ((held === "LB21a" && !is(next, "HL")) || pair("SY", "HL")) return false; // LB21b
  if (pair(LETTERS, "NU") || pair("NU", LETTERS)) return false; // LB23
  if (pair("PR", "ID EB EM") || pair("ID EB EM", "PO")) return false; // LB23a
  if (pair("PR PO", LETTERS) || pair(LETTERS, "PR PO")) return false; // LB24
  if (held === "LB25" && (is(next, "PO PR") || pair("NU SY IS", "NU"))) return false;
  if (pair("PO PR HY IS", "NU")) return false; // LB25
  if (pair("PO PR", "OP")) return "LB25";
  if (pair("JL", "JL JV H2 H3") || pair("JV H2", "JV JT") || pair("JT H3", "JT")) return false; // LB26
  if (pair(HANGUL, "PO") || pair("PR", HANGUL)) return false; // LB27
  if (pair(`${LETTERS} IS`, LETTERS)) return false; // LB28, LB29
  if (pair("AP", AKSARAS) || pair(AKSARAS, "VF VI") || (held === "LB28a" && is(next, "AK circle"))) return false;
  if (pair(AKSARAS, AKSARAS)) return "LB28a";
  if (pair(`${LETTERS} NU`, "OP") && !is(next, "wide")) return false; // LB30
  if (pair("CP", `${LETTERS} NU`) && !is(last, "wide")) return false; // LB30
  return !((held === "LB30a" && is(next, "RI")) || pair("EB reserved", "EM")); // LB30b, LB31
}

/** @type {Record<string, (next: string) => boolean | string>} */
const VERDICTS = {
  LB15b: (next) => !is(next, `SP GL WJ CL QU CP EX IS SY ${HARD} ZW ${END}`),
  LB15c: (next) => is(next, "NU"),
  LB19a: (next) => is(next, "wide"),
  LB25: (next) => (is(next, "IS") ? "LB25 IS" : !is(next, "NU")),
  "LB25 IS": (next) => !is(next, "NU"),
  LB28a: (next) => !is(next, "VF"),
};

/** @type {import("./machine.mjs").Rules<Context>} */
export const LINE_RULES = {
  classify,
  advance,
  breaksBefore,
  // By LB9, every lookahead passes over combining marks.
  lookaheads: Object.fromEntries(
    Object.entries(VERDICTS).map(([name, verdict]) => [name, (next) => (is(next, "CM ZWJ") ? name : verdict(next))]),
  ),
};
