// The runs that make a field.
import type { Field, FormControl } from "../../../model/anchor.js";
import { buttonOfCode } from "../field-code.js";
import { type Kept, keptAs } from "../kept.js";
import { BOXES, integerOf, isOn } from "../properties/vocabulary.js";
import { childOf, childrenOf, element, valOf, withChildren, withNode, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { escaped, serialize } from "../xml/serialize.js";
import type { DocumentContext, Place } from "./context.js";

/** Word's limits on a drop-down form field. */
const MAX_CHOICES = 25;
/** Its limit on a choice, and on the default of a field for text. */
const MAX_VALUE_LENGTH = 255;

export interface FieldMarkup {
  /** The runs before its result, for each paragraph that its code has, and the `pPr` of each but the last. */
  readonly head: readonly string[];
  readonly paragraphs: readonly string[];
  readonly end: string;
  /** Whether its text follows from its head, and so is not written. */
  readonly isDerived: boolean;
}

const fieldCharacter = (type: string) => `<w:fldChar w:fldCharType="${type}"/>`;

/** The runs for a code in which braces that pair up enclose the fields inside it. */
function codeRuns(code: string, run: (content: string) => string): string {
  const instruction = (text: string) => text && run(`<w:instrText xml:space="preserve">${escaped(text)}</w:instrText>`);
  const pieces = ` ${code} `.split(/([{}])/);
  let depth = 0;
  for (const piece of pieces) if (depth >= 0) depth += piece === "{" ? 1 : piece === "}" ? -1 : 0;
  if (depth !== 0) return instruction(` ${code} `);
  return pieces
    .map((piece, i) => (i % 2 ? run(fieldCharacter(piece === "{" ? "begin" : "end")) : instruction(piece)))
    .join("");
}

function formData({ type, name, choices }: FormControl): XmlNode {
  const entries = choices.map(({ text }) => element("listEntry", text));
  const isList = type === "dropDown" || type === "comboBox";
  const control =
    type === "checkBox"
      ? element("checkBox", undefined, [element("sizeAuto")])
      : element(isList ? "ddList" : "textInput", undefined, isList ? entries : []);
  return element("ffData", undefined, [element("name", name.slice(0, 65)), element("enabled"), control]);
}

function canBeValue(text: string): boolean {
  return text !== "" && text.length <= MAX_VALUE_LENGTH && !/[\p{Cc}\ufffc]/u.test(text);
}

/** A `textInput` whose default, if the field showed that, is what it shows now. Word puts the default back on an update. */
function withDefault(input: XmlNode, oldText: string | undefined, text: string): XmlNode {
  const old = childOf(input, "default");
  if (!old || old.attributes.val !== oldText || text === oldText) return input;
  const now = canBeValue(text) ? [element("default", text)] : [];
  return withChildren(
    input,
    input.children.flatMap((child) => (child === old ? now : child)),
  );
}

/** A check box or a list that has the value `text`; undefined if it cannot. */
function withValue(control: XmlNode, text: string): XmlNode | undefined {
  if (control.name === "checkBox") {
    const state = childOf(control, "checked") ?? childOf(control, "default");
    if (!BOXES.includes(text)) return undefined;
    if (text === BOXES[Number(state !== undefined && isOn(state.attributes.val))]) return control;
    return withChildren(control, withNode(control.children, element("checked", BOXES.indexOf(text)), []));
  }
  const entries = childrenOf(control, "listEntry").map(({ attributes }) => attributes.val ?? "");
  if ((entries[integerOf(valOf(control, "result") ?? valOf(control, "default"))] ?? entries[0] ?? "") === text)
    return control;
  const isNew = !entries.includes(text);
  if (isNew && (entries.length >= MAX_CHOICES || !canBeValue(text))) return undefined;
  const result = element("result", isNew ? entries.length : entries.indexOf(text));
  return element("ddList", undefined, [
    result,
    ...control.children.filter(({ name }) => name !== "result"),
    isNew && element("listEntry", text),
  ]);
}

/** The `fldChar` that begins a form field that shows `text`, and whether that says the text. */
function formStart(
  form: FormControl,
  kept: Kept<"field"> | undefined,
  text: string,
  shownText: () => string,
): [string, boolean] {
  const [begin = element("fldChar", { fldCharType: "begin" })] = parseMarkup(kept?.beginXml ?? "");
  const data = childOf(begin, "ffData") ?? formData(form);
  const control = childOf(data, "checkBox") ?? childOf(data, "ddList");
  const changed = control && withValue(control, text);
  const children = data.children.map((child) => {
    if (child.name === "textInput") return withDefault(child, kept?.result, shownText());
    return child === control && changed ? changed : child;
  });
  return [serialize(withChildren(begin, [withChildren(data, children)])), changed !== undefined];
}

/**
 * `text` is the field's result, or undefined if that is more than a plain value; `shownText` gives it in any case.
 * `runProperties` are those of its first character.
 * Undefined for a field that would show something though its text has been deleted.
 */
export function fieldMarkup(
  field: Field,
  text: string | undefined,
  shownText: () => string,
  runProperties: () => string,
  context: DocumentContext,
  place: Place,
): FieldMarkup | undefined {
  const { target, ids } = context;
  const kept = keptAs("field", field.retained);
  let { code } = field;
  let begin = kept?.beginXml || fieldCharacter("begin");
  let isDerived = false;
  if (field.form) {
    [begin, isDerived] = formStart(field.form, kept, text ?? "\r", shownText);
    if (text === "" && !isDerived && field.form.type !== "text") return undefined;
  }
  const button = kept?.isDerived === false || code.includes("{") ? undefined : buttonOfCode(code);
  if (button && text === "" && button[1]) return undefined;
  if (button && text && text === text.trimEnd() && !/[\p{Cc}\ufffc{}]/u.test(text)) {
    code = text === button[1] ? code : `${button[0].trimEnd()} ${text}`;
    isDerived = true;
  }
  const keptProperties = kept && !kept.simpleStart && !isDerived ? target.adopt(kept.runProperties) : undefined;
  const run = (content: string) =>
    `<w:r>${keptProperties === undefined ? runProperties() : ids.unique(keptProperties)}${content}</w:r>`;
  const isAsRead = kept !== undefined && kept.code === code && !kept.simpleStart;
  const head = isAsRead
    ? kept.codeRuns.map((runs) => ids.unique(target.adoptWithParts(runs, place.part)))
    : [codeRuns(code, run)];
  head[0] = run(begin.length > 40 ? target.adopt(begin) : begin) + head[0];
  if ((kept?.hasSeparator ?? !isDerived) || (text !== "" && !isDerived))
    head[head.length - 1] += run(fieldCharacter("separate"));
  const paragraphs = isAsRead ? kept.codeParagraphs.map((pPr) => ids.unique(target.adopt(pPr))) : [];
  return { head, paragraphs, end: run(fieldCharacter("end")), isDerived };
}
