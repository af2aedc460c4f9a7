// Character references. htmlparser2 can decode them itself, but its table weighs twice as much as this one.
import { UPPER_HALVES } from "../encoding/upper-halves.js";
import { ENTITY_LIST } from "./entity-list.js";

const REFERENCE = /&(?:#[xX]([\da-fA-F]+);?|#(\d+);?|([a-zA-Z\d]+;?))/g;
/** The length of the longest name that needs no semicolon. */
const LONGEST_BARE = 6;

let entities: Map<string, string> | undefined;

/** Texts by name and semicolon, and by name alone where that is enough. */
function unpack(): Map<string, string> {
  const texts = new Map<string, string>();
  let point = 0;
  for (const [, step, names, second] of ENTITY_LIST.matchAll(/(\d*)([^ +]+)(?:\+(\d+))?/g)) {
    point += Number(step || 1);
    const text = String.fromCodePoint(point) + (second ? String.fromCodePoint(Number(second)) : "");
    for (const name of names.split(",")) {
      const bare = name.replace("!", "");
      texts.set(`${bare};`, text);
      if (bare !== name) texts.set(bare, text);
    }
  }
  return texts;
}

function textOfNumber(point: number): string {
  if (point === 0 || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return "\ufffd";
  // Old pages give Windows-1252's numbers.
  return (point >= 0x80 && point < 0xa0 && UPPER_HALVES[1252]?.[point - 0x80]) || String.fromCodePoint(point);
}

/** Decodes as browsers do. In an attribute, what may be a query's parameter, such as `&copy=1`, is left alone. */
export function decodeReferences(text: string, inAttribute: boolean): string {
  if (!text.includes("&")) return text;
  return text.replace(REFERENCE, (whole, hex: string, decimal: string, name: string, at: number) => {
    if (!name) return textOfNumber(hex ? Number.parseInt(hex, 16) : Number(decimal));
    entities ??= unpack();
    const exact = entities.get(name);
    if (inAttribute) return exact && (name.endsWith(";") || text[at + whole.length] !== "=") ? exact : whole;
    if (exact) return exact;
    for (let length = Math.min(name.length, LONGEST_BARE); length > 1; length--) {
      const start = entities.get(name.slice(0, length));
      if (start) return start + name.slice(length);
    }
    return whole;
  });
}
