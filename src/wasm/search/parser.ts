// Word's `^` escapes and wildcards, parsed straight to instructions.
import { describeValue } from "../../arguments.js";
import { TomError } from "../../error.js";
import {
  ASSERT,
  type Atom,
  BLANKS,
  CONSUME,
  DIGITS,
  instruction,
  JUMP,
  LETTERS,
  NEGATED,
  OUTSIDE_BLANKS,
  OUTSIDE_CRLF,
  OUTSIDE_WORD,
  type Piece,
  PREFER_JUMP,
  PREFER_NEXT,
  type Program,
  WORD_END,
  WORD_START,
} from "./program.js";

/** The most units in a pattern, and the most instructions once its repeats are written out. */
const MAX_SIZE = 30_000;
const MAX_REPEAT = 1000;
const MAX_DEPTH = 100;

/** The escapes that stand for one fixed character, and those characters. */
const FIXED_ESCAPES = "tlms~-+=%vg^";
const FIXED_CHARACTERS = "\t\v\f\u00a0\u2011\u00ad\u2014\u2013§¶\ufffc^";
const CLASS_ESCAPES = "p?#$w";

const CR = 13;
const LF = 10;
const ANY: Atom = { flags: 0, ranges: [0, 0x10ffff] };
/** What each of CLASS_ESCAPES consumes. */
const CLASS_ATOMS: Atom[] = [
  { flags: 0, ranges: [CR, CR, LF, LF, 0x2029, 0x2029] },
  ANY,
  { flags: DIGITS, ranges: [] },
  { flags: LETTERS, ranges: [] },
  { flags: BLANKS, ranges: [] },
];

/** The fixed string that `text` stands for without wildcards, or undefined if an escape in it matches several. */
export function unescapeLiteral(text: string): string | undefined {
  let literal = "";
  let copied = 0;
  for (let at = text.indexOf("^"); at >= 0 && at + 1 < text.length; at = text.indexOf("^", Math.max(copied, at + 1))) {
    if (CLASS_ESCAPES.includes(text[at + 1])) return undefined;
    const fixed = FIXED_ESCAPES.indexOf(text[at + 1]);
    if (fixed < 0) continue;
    literal += text.slice(copied, at) + FIXED_CHARACTERS[fixed];
    copied = at + 2;
  }
  return literal + text.slice(copied);
}

/** A piece that reads the same in both directions. */
function symmetric(...code: number[]): Piece {
  return { forward: code, backward: code };
}

function assertion(kind: number): Piece {
  return symmetric(instruction(ASSERT, kind));
}

function sequence(pieces: Piece[]): Piece {
  return {
    forward: pieces.flatMap((piece) => piece.forward),
    backward: [...pieces].reverse().flatMap((piece) => piece.backward),
  };
}

/** `code` from `least` to `most` times, longest first. */
function repeatCode(code: number[], least: number, most: number): number[] {
  const isOpen = most === Infinity;
  const copies = isOpen ? Math.max(least, 1) : most;
  const repeated: number[] = [];
  for (let copy = 0; copy < copies; copy++) {
    if (copy >= least) repeated.push(instruction(PREFER_NEXT, (copies - copy) * (code.length + 1) + +isOpen));
    for (const step of code) repeated.push(step);
  }
  if (isOpen) repeated.push(instruction(PREFER_JUMP, -code.length));
  return repeated;
}

class Parser {
  readonly atoms: Atom[] = [];
  readonly #atomIndexes = new Map<string, number>();
  readonly #text: string;
  readonly #wildcards: boolean;
  readonly #escapes: boolean;
  #at = 0;

  constructor(text: string, wildcards: boolean, escapes: boolean) {
    this.#text = text;
    this.#wildcards = wildcards;
    this.#escapes = escapes;
    this.#checkSize(text.length);
  }

  /** The items up to the end of the text or, inside `depth` groups, of the innermost. */
  items(depth: number): Piece {
    const pieces: Piece[] = [];
    let size = 0;
    while (this.#at < this.#text.length && !this.#sees(")")) {
      let piece = this.#item(depth);
      while (this.#sees("@") || this.#sees("{")) piece = this.#repeat(piece);
      size += piece.forward.length;
      this.#checkSize(size);
      pieces.push(piece);
    }
    if (this.#takes(")") !== depth > 0) this.#fail(depth > 0 ? 'a "(" is not closed' : 'a ")" closes nothing');
    return sequence(pieces);
  }

  #fail(cause: string): never {
    throw new TomError("E_INVALIDARG", `bad pattern ${describeValue(this.#text)} at offset ${this.#at}: ${cause}`);
  }

  #checkSize(size: number): void {
    if (size > MAX_SIZE) this.#fail(`with its repeats written out, it passes the limit of ${MAX_SIZE} items`);
  }

  #sees(wildcard: string): boolean {
    return this.#wildcards && this.#text[this.#at] === wildcard;
  }

  #takes(wildcard: string): boolean {
    const sees = this.#sees(wildcard);
    if (sees) this.#at++;
    return sees;
  }

  /** Takes an escape that is among `names`, and gives its index there; else -1. */
  #escape(names: string): number {
    const index = this.#escapes && this.#text[this.#at] === "^" ? names.indexOf(this.#text[this.#at + 1]) : -1;
    if (index >= 0) this.#at += 2;
    return index;
  }

  #character(): number {
    const fixed = this.#escape(FIXED_ESCAPES);
    if (fixed >= 0) return FIXED_CHARACTERS.charCodeAt(fixed);
    const isQuoted = this.#takes("\\");
    const code = this.#text.codePointAt(this.#at);
    if (code === undefined) this.#fail(isQuoted ? 'nothing follows a "\\"' : 'a "[" is not closed');
    this.#at += code > 0xffff ? 2 : 1;
    return code;
  }

  #consume(atom: Atom): number {
    const key = `${atom.flags},${atom.ranges}`;
    const index = this.#atomIndexes.get(key) ?? this.atoms.push(atom) - 1;
    this.#atomIndexes.set(key, index);
    return instruction(CONSUME, index);
  }

  #consumeOnly(code: number): number {
    return this.#consume({ flags: 0, ranges: [code, code] });
  }

  #item(depth: number): Piece {
    if (this.#sees("@") || this.#sees("{")) this.#fail("there is nothing to repeat");
    if (this.#takes("("))
      return depth < MAX_DEPTH ? this.items(depth + 1) : this.#fail(`groups nest over ${MAX_DEPTH} deep`);
    if (this.#takes("<")) return assertion(WORD_START);
    if (this.#takes(">")) return assertion(WORD_END);
    if (this.#takes("?")) return symmetric(this.#consume(ANY));
    if (this.#takes("*")) return symmetric(instruction(PREFER_JUMP, 3), this.#consume(ANY), instruction(JUMP, -2));
    if (this.#takes("[")) return symmetric(this.#consume(this.#list()));
    const index = this.#escape(CLASS_ESCAPES);
    if (index < 0) return symmetric(this.#consumeOnly(this.#character()));
    // A run of blanks that opens the pattern is whole at its start too. Later it is the rest of a run, as in " ^w".
    const opening = this.atoms.length === 0 ? [assertion(OUTSIDE_BLANKS)] : [];
    const consume = this.#consume(CLASS_ATOMS[index]);
    if (CLASS_ESCAPES[index] === "p") return this.#paragraphMark(consume);
    if (CLASS_ESCAPES[index] !== "w") return symmetric(consume);
    return sequence([...opening, symmetric(consume, instruction(PREFER_JUMP, -1)), assertion(OUTSIDE_BLANKS)]);
  }

  /** A mark, or a CR and then an LF, with neither end inside a CR LF. */
  #paragraphMark(consumeMark: number): Piece {
    const outside = instruction(ASSERT, OUTSIDE_CRLF);
    const code = (first: number, second: number) => [
      ...[outside, instruction(PREFER_NEXT, 4), this.#consumeOnly(first), this.#consumeOnly(second)],
      ...[instruction(JUMP, 2), consumeMark, outside],
    ];
    return { forward: code(CR, LF), backward: code(LF, CR) };
  }

  /** What follows a "[". */
  #list(): Atom {
    const atom: Atom = { flags: this.#takes("!") ? NEGATED : 0, ranges: [] };
    if (this.#sees("]")) this.#fail('a "[]" lists nothing');
    while (!this.#takes("]")) {
      const named = CLASS_ATOMS[this.#escape(CLASS_ESCAPES)];
      if (named) {
        atom.flags |= named.flags;
        atom.ranges.push(...named.ranges);
        continue;
      }
      const first = this.#character();
      const last = this.#text[this.#at + 1] !== "]" && this.#takes("-") ? this.#character() : first;
      if (last < first) this.#fail("a range runs backward");
      atom.ranges.push(first, last);
    }
    return atom;
  }

  #repeat({ forward, backward }: Piece): Piece {
    const [least, most] = this.#takes("@") ? [1, Infinity] : this.#counts();
    const optional = most === Infinity ? 0 : most - least;
    this.#checkSize((least + optional) * forward.length + optional);
    const piece = { forward: repeatCode(forward, least, most), backward: repeatCode(backward, least, most) };
    this.#checkSize(piece.forward.length);
    return piece;
  }

  #counts(): [number, number] {
    const counts = /^\{(\d+)(,(\d*))?\}/.exec(this.#text.slice(this.#at));
    if (!counts) this.#fail("a repeat is written {n}, {n,} or {n,m}");
    const least = Number(counts[1]);
    const most = counts[2] ? Number(counts[3] || least) : least;
    if (most < least) this.#fail("a repeat's counts run backward");
    if (most > MAX_REPEAT) this.#fail(`a repeat count passes the limit of ${MAX_REPEAT}`);
    this.#at += counts[0].length;
    return [least, counts[3] === "" ? Infinity : most];
  }
}

/** The program for `text`. A malformed or oversized pattern is `E_INVALIDARG`. */
export function parsePattern(text: string, wildcards: boolean, escapes: boolean, wholeWord: boolean): Program {
  const parser = new Parser(text, wildcards, escapes);
  const body = parser.items(0);
  const edge = assertion(OUTSIDE_WORD);
  return { ...(wholeWord ? sequence([edge, body, edge]) : body), atoms: parser.atoms };
}
