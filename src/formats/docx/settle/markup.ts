// Accepts or rejects the tracked changes in kept markup.
import type { Verdict } from "../../converter.js";
import { isEqual } from "../equality.js";
import { childOf, contentOf, expanded, named, withChildren, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { serializeAll } from "../xml/serialize.js";

/** The start of any element that records a tracked change. DrawingML has a `moveTo` of its own. */
const TRACKED =
  /<(?!a:)(?:\w+:)?(?:ins|del|move(?:From|To)|cell(?:Ins|Del|Merge)|(?:\w+Pr|tblPrEx|tblGrid|numbering)Change|(?:move|customXml)\w+Range(?:Start|End))[\s/>]/;
/** The elements that only say that something has changed. */
const RECORD = /^(?:\w+Change|cell(?:Ins|Del|Merge)|(?:move|customXml)\w+Range(?:Start|End))$/;
const ADDITIONS = ["ins", "moveTo", "cellIns", "customXmlInsRange", "customXmlMoveToRange"];
const REMOVALS = ["del", "moveFrom", "cellDel", "customXmlDelRange", "customXmlMoveFromRange"];
const RESTORED_NAMES = new Map([
  ["delText", "t"],
  ["delInstrText", "instrText"],
]);

export function isTracked(xml: string): boolean {
  return TRACKED.test(xml);
}

/** Whether the verdict takes away what an element or a range of this name marks. */
export function goes(name: string, verdict: Verdict): boolean {
  return (verdict === "accept" ? REMOVALS : ADDITIONS).includes(name);
}

/** Whether an element of properties says that its owner goes. */
export function ownerGoes(properties: XmlNode | undefined, verdict: Verdict): boolean {
  return properties?.children.some(({ name }) => goes(name, verdict)) ?? false;
}

/** The children of an element, or what they were if it is one of properties whose change is rejected. */
function childrenAfter(node: XmlNode, verdict: Verdict): readonly XmlNode[] {
  const { name, children } = expanded(node);
  const change = verdict === "reject" ? named(children, `${name}Change`) : undefined;
  if (!change) return children;
  const old = contentOf(change, name);
  // The record leaves out a paragraph's mark, and may leave out the paper, which no section is without.
  const unrecorded = name === "pPr" ? ["rPr"] : name === "sectPr" ? ["pgSz", "pgMar"] : [];
  return [...old, ...children.filter((child) => unrecorded.includes(child.name) && !named(old, child.name))];
}

/** What stays of a fraction, a root or their like that goes: the content of its arguments. */
function argumentsOf({ children }: XmlNode): XmlNode[] {
  const withoutProperties = (nodes: XmlNode[]) => nodes.filter(({ name }) => !name.endsWith("Pr"));
  return withoutProperties(children).flatMap((each) =>
    each.name === "m:mr" ? argumentsOf(each) : withoutProperties(each.children),
  );
}

export function settledNodes(nodes: readonly XmlNode[], verdict: Verdict): XmlNode[] {
  return nodes.flatMap((node) => {
    const { name } = node;
    if (RECORD.test(name) || goes(name, verdict)) return [];
    if (ownerGoes(childOf(childOf(node, `${name}Pr`), "m:ctrlPr"), verdict)) {
      return settledNodes(argumentsOf(node), verdict);
    }
    const children = settledNodes(childrenAfter(node, verdict), verdict);
    if (ADDITIONS.includes(name) || REMOVALS.includes(name)) return children;
    if (name === "m:r" && children.every((child) => child.name.endsWith("Pr"))) return [];
    return withChildren(node, children, RESTORED_NAMES.get(name));
  });
}

export function settledXml(xml: string, verdict: Verdict): string {
  return isTracked(xml) ? serializeAll(settledNodes(parseMarkup(xml), verdict)) : xml;
}

/**
 * `values`, which markup once gave as `before`, now that it gives `after`. One that is not as it was has been set since,
 * or comes from elsewhere, and stays.
 */
export function rebased<Values extends object>(values: Values, before: Values, after: Values): Values {
  const result = { ...values };
  for (const key of Object.keys({ ...before, ...after }) as (keyof Values)[]) {
    if (!isEqual(values[key], before[key])) continue;
    if (key in after) result[key] = after[key];
    else delete result[key];
  }
  return result;
}
