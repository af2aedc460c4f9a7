// Changes one value in XML that is not ours to reformat, such as a program's custom data, and leaves the rest as it is.
import { localName } from "./node.js";
import { escaped } from "./serialize.js";
import { unescaped } from "./tags.js";

const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(\/?)([^\s<>/]+)((?:[^<>"']|"[^"<]*"|'[^'<]*')*)>/gs;
/** One step of a path: whether it is an attribute, its name in either of two spellings, and its condition. */
const STEP =
  /\/(@?)(?:(?:[^/:[\]]+:)?([^/:[\]()*]+)|\*\[local-name\(\) ?= ?['"]([^'"]+)['"][^\]]*\])(?:\[(\d+)\]|\[@(?:[^:=\]]+:)?([^:=\]]+)=['"]([^'"]*)['"]\])?/gy;

interface Step {
  readonly isAttribute: boolean;
  readonly name: string;
  /** Which of the elements that match, from 1. */
  readonly position: number;
  /** An attribute that the element must have, and its value. */
  readonly key: string | undefined;
  readonly value: string | undefined;
}

function stepsOf(path: string): Step[] | undefined {
  const plain = path.replace(/^\/(?=\/)|\/text\(\)(\[1\])?$/g, "");
  const matches = [...plain.matchAll(STEP)];
  if (matches.length === 0 || matches.reduce((length, [step]) => length + step.length, 0) < plain.length)
    return undefined;
  return matches.map(([, at, name, localName, position = "1", key, value]) => ({
    isAttribute: at !== "",
    name: name ?? localName,
    position: Number(position),
    key,
    value,
  }));
}

/** Whether `withTextAt` can follow a path. */
export function isKnownPath(path: string): boolean {
  return stepsOf(path) !== undefined;
}

/** The match for an attribute, whose groups are its name as written and its value in quotes. */
function attributeIn(tag: string, name: string): RegExpExecArray | undefined {
  const attributes = [...tag.matchAll(/\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g)];
  return attributes.find(([, key]) => localName(key) === name && !key.startsWith("xmlns"));
}

function withAttribute(tag: string, name: string, value: string): string | undefined {
  const old = attributeIn(tag, name);
  return old && `${tag.slice(0, old.index)} ${old[1]}="${escaped(value)}"${tag.slice(old.index + old[0].length)}`;
}

function fits(step: Step | undefined, name: string, tag: string): step is Step {
  if (step?.name !== localName(name)) return false;
  const written = step.key && attributeIn(tag, step.key)?.[2];
  return !step.key || (written !== undefined && unescaped(written.slice(1, -1)) === step.value);
}

/**
 * `xml` with `value` as the content of the element or attribute at `path`, such as `/a:order[1]/a:item[@id='k']/@price`.
 * It may start with `//`, end with `text()`, and name by `*[local-name()='a']`. Prefixes are not compared. Undefined if
 * nothing is there, or if the path is of any other form.
 */
export function withTextAt(xml: string, path: string, value: string): string | undefined {
  const startsAnywhere = path.startsWith("//");
  const steps = stepsOf(path);
  if (!steps) return undefined;
  const attribute = steps.at(-1)?.isAttribute ? steps.pop()?.name : undefined;
  /** Counted from the parent of the first step's element. */
  let depth = 0;
  /** How many steps the open elements have matched, and how many elements have fitted the next step. */
  let matched = 0;
  let seen = 0;
  let contentStart = 0;
  for (const { 0: tag, 1: slash, 2: name, index } of xml.matchAll(MARKUP)) {
    if (!name) continue;
    if (startsAnywhere && matched === 0) depth = slash ? 1 : 0;
    if (slash) {
      if (--depth >= matched) continue;
      return contentStart ? xml.slice(0, contentStart) + escaped(value) + xml.slice(index) : undefined;
    }
    const isEmpty = tag.endsWith("/>");
    const step = depth === matched ? steps[matched] : undefined;
    if (!isEmpty) depth++;
    if (!fits(step, name, tag) || ++seen < step.position) continue;
    seen = 0;
    if (++matched < steps.length) {
      if (isEmpty) return undefined;
    } else if (attribute || isEmpty) {
      const changed = attribute
        ? withAttribute(tag, attribute, value)
        : `${tag.slice(0, -2)}>${escaped(value)}</${name}>`;
      return changed && xml.slice(0, index) + changed + xml.slice(index + tag.length);
    } else contentStart = index + tag.length;
  }
  return undefined;
}
