// Compiles breaking rules into a minimal state machine that reads each character once.
//
// A rule that looks ahead becomes a provisional break, which a later character may withdraw.

/**
 * @template Context
 * @typedef {object} Rules
 * @property {(code: number) => string} classify names all that the rules ask about a character
 * @property {(context: Context | null, name: string) => Context} advance what to remember after a character
 * @property {(context: Context, name: string) => boolean | string} breaksBefore the verdict, or a lookahead's name
 * @property {Record<string, (name: string) => boolean | string>} lookaheads the same, for each later character
 */

/** The class that follows a text's last character. */
export const END = "END";

/** The low bits of a transition; the next state is above them. */
export const BREAKS = 1;
export const WITHDRAWS = 2;
export const ACTION_BITS = 2;

/**
 * Walks every reachable state. State 0 is the start of the text.
 * @template Context
 * @param {Rules<Context>} rules
 * @param {string[]} names
 */
function explore(rules, names) {
  /** @type {{ context: Context | null, lookahead?: string }[]} */
  const states = [{ context: null }];
  const numbers = new Map();
  const rows = [];
  for (const { context, lookahead } of states) {
    const row = names.map((name) => {
      const earlier = lookahead ? rules.lookaheads[lookahead](name) : true;
      const here = context !== null && (name === END || rules.breaksBefore(context, name));
      if (here && typeof earlier === "string") throw new Error(`${earlier} looks past a break before ${name}`);
      const action = (here ? BREAKS : 0) | (earlier ? 0 : WITHDRAWS);
      if (name === END) return action;
      const open = [earlier, here].find((verdict) => typeof verdict === "string");
      const next = { context: rules.advance(context, name), lookahead: open };
      const key = JSON.stringify(next);
      if (!numbers.has(key)) numbers.set(key, states.push(next) - 1);
      return (numbers.get(key) << ACTION_BITS) | action;
    });
    rows.push(row);
  }
  return { rows, undecided: states.map(({ lookahead }) => lookahead !== undefined) };
}

/**
 * Gives equal keys equal numbers: in order of appearance, but with those that are `late` after the rest.
 * @param {string[]} keys
 * @param {boolean[]} late
 */
function numberAlike(keys, late) {
  const early = new Set(keys.filter((_, i) => !late[i]));
  const distinct = [...new Set([...early, ...keys])];
  return {
    numbers: keys.map((key) => distinct.indexOf(key)),
    examples: distinct.map((key) => keys.indexOf(key)),
    earlyCount: early.size,
  };
}

/**
 * Merges the states that no text tells apart, by Moore's refinement.
 * @param {number[][]} rows
 * @param {boolean[]} undecided
 */
function mergeStates(rows, undecided) {
  for (let groups = numberAlike(undecided.map(String), undecided); ; ) {
    const { numbers, examples, earlyCount } = groups;
    const mapped = rows.map((row) =>
      row.map((entry) => (numbers[entry >> ACTION_BITS] << ACTION_BITS) | (entry & (BREAKS | WITHDRAWS))),
    );
    const keys = mapped.map((row, state) => `${numbers[state]}:${row}`);
    groups = numberAlike(keys, undecided);
    if (groups.examples.length === examples.length) {
      return { rows: examples.map((state) => mapped[state]), decidedStates: earlyCount };
    }
  }
}

/**
 * The machine for some rules. States from `decidedStates` on hold a provisional break. Class 0 is END, and a class
 * below `resettingClasses` leads to the same state whatever came before it.
 * @template Context
 * @param {Rules<Context>} rules
 * @param {number[]} codes a code point of every kind
 */
export function compileMachine(rules, codes) {
  const names = [END, ...new Set(codes.map(rules.classify))];
  const explored = explore(rules, names);
  const { rows, decidedStates } = mergeStates(explored.rows, explored.undecided);
  const columns = names.map((_, index) => rows.map((row) => row[index]));
  const remembers = columns.map((column) => column.some((entry) => (entry ^ column[0]) >> ACTION_BITS !== 0));
  const { numbers, examples, earlyCount } = numberAlike(columns.map(String), remembers);
  return {
    columns: examples.map((index) => columns[index]),
    decidedStates,
    resettingClasses: earlyCount,
    /** @param {number} code */
    classOf: (code) => numbers[names.indexOf(rules.classify(code))],
  };
}

/**
 * Whether `name` is one of the space-separated `names`.
 * @param {string} name
 * @param {string} names
 */
export function among(name, names) {
  return ` ${names} `.includes(` ${name} `);
}
