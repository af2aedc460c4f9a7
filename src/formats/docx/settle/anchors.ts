// Settles the tracked changes that anchors and objects keep: in sections, field codes, equations and the ranges of moves.
import type { Field, SectionBreak } from "../../../model/anchor.js";
import { type CharFormat, charFormats, withoutLink } from "../../../model/char-format.js";
import type { InlineObject } from "../../../model/inline-object.js";
import type { Retained } from "../../../model/retained.js";
import type { LiveAnchor } from "../../../story/anchor-list.js";
import { replaceText } from "../../../story/editing.js";
import { changeChars } from "../../../story/formatting.js";
import { removeAnchor } from "../../../story/ownership.js";
import type { Story } from "../../../story/story.js";
import type { Verdict } from "../../converter.js";
import { bearsScript, linked } from "../../markup/values.js";
import { linkOfCode } from "../field-code.js";
import { type Kept, keptAs, retain } from "../kept.js";
import type { Markup } from "../package/markup.js";
import { readSection } from "../properties/section.js";
import { linearTextOf } from "../read/equations.js";
import { childOf, descendantOf, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { goes, isTracked, ownerGoes, rebased, settledXml } from "./markup.js";

/** The members of kept data that are whole elements, by the type of that data. */
const XML_MEMBERS = [
  ["note", ["lead"]],
  ["comment", ["lead", "runProperties"]],
  ["field", ["beginXml", "runProperties"]],
  ["dropCap", ["paragraphProperties", "runProperties"]],
] as const;
const MARKUP_TYPES = ["object", "section", "control", "point"] as const;
const WRAPPED_CONTENT = "<w:content/>";

function settledMarkup(markup: Markup, verdict: Verdict): Markup {
  return { ...markup, xml: settledXml(markup.xml, verdict) };
}

/** The same object if it has no tracked change. A field's code is left to `settleCode`. */
function settledRetained(retained: Retained, verdict: Verdict): Retained {
  const { loss } = retained;
  for (const type of MARKUP_TYPES) {
    const kept = keptAs(type, retained);
    if (kept && isTracked(kept.markup.xml))
      return retain(type, { ...kept, markup: settledMarkup(kept.markup, verdict) }, loss);
  }
  for (const [type, members] of XML_MEMBERS) {
    const kept = keptAs(type, retained);
    const tracked = Object.entries(kept ?? {}).filter(
      ([key, xml]) => members.some((member) => member === key) && isTracked(xml as string),
    );
    const settled = tracked.map(([key, xml]) => [key, settledXml(xml as string, verdict)]);
    if (settled.length > 0) return retain(type, { ...kept, ...Object.fromEntries(settled) }, loss);
  }
  const wrapper = keptAs("wrapper", retained);
  if (!wrapper || !isTracked(wrapper.start)) return retained;
  const [start] = settledXml(wrapper.start + WRAPPED_CONTENT + wrapper.end, verdict).split(WRAPPED_CONTENT);
  return retain("wrapper", { ...wrapper, start }, loss);
}

/** The children of the `sectPr` that a section keeps. */
export function sectionNodes({ retained }: Pick<SectionBreak, "retained">): XmlNode[] {
  return parseMarkup(keptAs("section", retained)?.markup.xml ?? "")[0]?.children ?? [];
}

/** The code that the runs of some paragraphs spell, as the reader gives it. */
function codeOf(paragraphs: readonly Markup[]): string {
  // For each field that is open inside it, whether that one's result has begun.
  const inner: boolean[] = [];
  const textOf = ({ name, attributes, children, text }: XmlNode): string => {
    if (name === "r") return children.map(textOf).join("");
    if (name === "fldSimple") return `{${attributes.instr ?? ""}}`;
    const type = attributes.fldCharType;
    if (type === "end") inner.pop();
    if (type === "separate" && inner.length > 0) inner[inner.length - 1] = true;
    const isShown = !inner.includes(true);
    if (type === "begin") inner.push(false);
    return !isShown ? "" : type === "begin" ? "{" : type === "end" ? "}" : text;
  };
  const lines = paragraphs.map(({ xml }) => parseMarkup(xml).map(textOf).join(""));
  return lines.join("\r").trim();
}

function settledCode(kept: Kept<"field">, verdict: Verdict): Kept<"field"> {
  const codeRuns = [settledMarkup(kept.codeRuns[0], verdict)];
  const codeParagraphs: string[] = [];
  for (const [i, pPr] of kept.codeParagraphs.entries()) {
    const next = settledMarkup(kept.codeRuns[i + 1], verdict);
    if (ownerGoes(childOf(parseMarkup(pPr)[0], "rPr"), verdict)) {
      const { xml, relationships, parts } = codeRuns.pop() as Markup;
      codeRuns.push({
        xml: xml + next.xml,
        relationships: [...relationships, ...next.relationships],
        parts: [...parts, ...next.parts],
      });
    } else {
      codeParagraphs.push(settledXml(pPr, verdict));
      codeRuns.push(next);
    }
  }
  return { ...kept, code: codeOf(codeRuns), codeRuns, codeParagraphs };
}

function settleCode(story: Story, anchor: LiveAnchor, field: Field, verdict: Verdict): void {
  const kept = keptAs("field", field.retained);
  if (!kept || !(kept.codeRuns.some(({ xml }) => isTracked(xml)) || kept.codeParagraphs.some(isTracked))) return;
  const settled = settledCode(kept, verdict);
  const code = field.code === kept.code ? settled.code : field.code;
  const [oldLink, link] = [linkOfCode(field.code), linkOfCode(code)];
  if (verdict === "reject" && bearsScript(link)) return;
  story.changeAnchor(anchor, { ...field, code, retained: retain("field", settled) });
  if (link === oldLink) return;
  changeChars(story, [{ start: anchor.start, end: anchor.end }], (format) =>
    format.link !== oldLink ? format : link ? linked(format, link) : withoutLink(format),
  );
}

/** Word tracks the coming or going of a control or a custom tag by a range around each of its tags. */
function removeTagsIn(story: Story, range: LiveAnchor): void {
  const owners = story.anchors?.markersIn(range.start, range.end).map(({ owner }) => owner) ?? [];
  for (const owner of owners.slice(owners.indexOf(range) + 1, owners.lastIndexOf(range))) {
    const { kind, retained } = owner.data;
    if (owner.list && (kind === "contentControl" || keptAs("wrapper", retained))) removeAnchor(story, owner);
  }
}

export function settleAnchors(story: Story, verdict: Verdict): void {
  for (const anchor of [...(story.anchors?.anchors() ?? [])]) {
    const { data } = anchor;
    if (!anchor.list || !data.retained) continue;
    const rangeName = keptAs("range", data.retained)?.name ?? "";
    if (/^(move|customXml)/.test(rangeName)) {
      if (goes(rangeName, verdict)) removeTagsIn(story, anchor);
      removeAnchor(story, anchor);
      continue;
    }
    const retained = settledRetained(data.retained, verdict);
    if (retained !== data.retained && data.kind === "section") {
      const format = rebased(data.format, readSection(sectionNodes(data)), readSection(sectionNodes({ retained })));
      story.changeAnchor(anchor, { ...data, format, retained });
    } else if (retained !== data.retained) story.changeAnchor(anchor, { ...data, retained });
    if (anchor.data.kind === "field") settleCode(story, anchor, anchor.data, verdict);
  }
}

/** Null for an equation of which nothing is left. */
function settledObject(object: InlineObject, verdict: Verdict): InlineObject | null {
  const retained = object.retained && settledRetained(object.retained, verdict);
  if (retained === object.retained) return object;
  if (object.kind !== "drawing" || object.subject !== "equation") return { ...object, retained };
  const [equation] = parseMarkup(keptAs("object", retained)?.markup.xml ?? "");
  const text = linearTextOf(equation);
  return text || descendantOf(equation, "m:e") ? { ...object, text, retained } : null;
}

export function settleObjects(story: Story, verdict: Verdict): void {
  for (let end = story.length, start = 0; end > 0; end = start) {
    const format: CharFormat = story.chars.at(end - 1);
    start = story.chars.runStart;
    const object = format.object && settledObject(format.object, verdict);
    if (object === format.object) continue;
    if (object) changeChars(story, [{ start, end }], () => charFormats.set(format, "object", object));
    else replaceText(story, start, end, "", story.defaultChar);
  }
}
