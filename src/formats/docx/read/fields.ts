// Fields. They nest, and run on from one paragraph to the next. Nothing in a field's code shows.
import type { Anchor, Field, FormControl } from "../../../model/anchor.js";
import { bearsScript, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { buttonOfCode, linkOfCode } from "../field-code.js";
import { type Kept, retain } from "../kept.js";
import { BOXES, integerOf, isOn } from "../properties/vocabulary.js";
import { childOf, childrenOf, valOf, withChildren, type XmlNode } from "../xml/node.js";
import { endTag, serialize, serializeAll, startTag } from "../xml/serialize.js";
import type { StoryContext } from "./context.js";
import type { Changes, RunFormats } from "./formats.js";
import { UNCLOSED_LOSS } from "./losses.js";
import type { StoryOutput } from "./output.js";

/** A field whose code is being read. */
interface Code {
  readonly begin: XmlNode;
  readonly runProperties: string;
  readonly formats: RunFormats;
  readonly changes: Changes;
  text: string;
  /** The markup of its runs in each paragraph, and the properties of the paragraphs that have ended. */
  readonly runs: string[];
  readonly paragraphs: string[];
  /** For each field that is open inside it, whether that one's result has begun. */
  readonly inner: boolean[];
  innerResults: number;
}

/** A field whose result is being read. */
interface Result {
  /** Undefined for a link that would run script. */
  readonly anchor: Field | undefined;
  readonly kept: Kept<"field">;
  readonly link: string;
  readonly start: number;
  /** What it shows if it has no result. */
  readonly derived: string;
  readonly formats: RunFormats | undefined;
  readonly isDeleted: boolean;
}

/** A form field, and the text that its value comes to. */
function formOf(data: XmlNode | undefined): [FormControl | null, string] {
  if (!data) return [null, ""];
  const [box, list] = [childOf(data, "checkBox"), childOf(data, "ddList")];
  const choices = childrenOf(list, "listEntry").map(({ attributes: { val = "" } }) => ({ text: val, value: val }));
  const form = {
    type: box ? "checkBox" : list ? "dropDown" : "text",
    name: valOf(data, "name") ?? "",
    choices,
  } as const;
  const state = childOf(box, "checked") ?? childOf(box, "default");
  if (box) return [form, BOXES[Number(state !== undefined && isOn(state.attributes.val))]];
  return [form, (choices[integerOf(valOf(list, "result") ?? valOf(list, "default"))] ?? choices[0])?.text ?? ""];
}

export class FieldReader {
  hasTextForms = false;
  #code: Code | undefined;
  readonly #results: Result[] = [];
  readonly #context: StoryContext;
  readonly #output: StoryOutput;
  readonly #addText: (text: string, formats: RunFormats) => void;

  constructor(context: StoryContext, output: StoryOutput, addText: (text: string, formats: RunFormats) => void) {
    this.#context = context;
    this.#output = output;
    this.#addText = addText;
  }

  /** The URL that the open fields give their text. */
  get link(): string {
    return this.#results.length > 0 ? this.#results[this.#results.length - 1].link : "";
  }

  get isInCode(): boolean {
    return this.#code !== undefined;
  }

  /** Offers a child of a run, and says whether it was part of a field's structure or code. */
  take(node: XmlNode, rPr: XmlNode | undefined, formats: RunFormats): boolean {
    const code = this.#code;
    const type = node.name === "fldChar" ? node.attributes.fldCharType : undefined;
    if (!code) {
      if (type === "begin") this.#begin(node, rPr, formats);
      else if (type === "end") this.#end();
      return node.name === "fldChar" || node.name === "instrText" || node.name === "delInstrText";
    }
    if (code.inner.length === 0 && (type === "separate" || type === "end")) {
      this.#startResult(code, type === "separate");
      if (type === "end") this.#end();
    } else if (this.#context.endsCodesEarly && node.name === "t" && code.inner.length === 0) {
      this.#abandon(code);
      return false;
    } else if (node.name !== "lastRenderedPageBreak") this.#addToCode(code, node, type, rPr);
    return true;
  }

  /** Offers the end of a paragraph, and says whether it was in a field's code. */
  takeParagraphEnd(pPr: XmlNode | undefined): boolean {
    const code = this.#code;
    if (!code || childOf(pPr, "sectPr")) return false;
    if (this.#context.endsCodesEarly) {
      this.#abandon(code);
      return false;
    }
    code.text += "\r";
    code.paragraphs.push(this.#context.formats.xmlOf(pPr));
    code.runs.push("");
    return true;
  }

  /** Reads a `fldSimple`. */
  readSimple(node: XmlNode, readContent: () => void): void {
    const code = node.attributes.instr ?? "";
    if (this.#code) {
      this.#code.text += `{${code}}`;
      this.#code.runs[this.#code.runs.length - 1] += serialize(node);
      return;
    }
    const simpleStart = startTag(node) + serializeAll([childOf(node, "fldData")]);
    const kept = { code: code.trim(), simpleStart, runProperties: "", beginXml: "", codeRuns: [], codeParagraphs: [] };
    const depth = this.#results.length;
    this.#open({ ...kept, hasSeparator: true, isDerived: false }, null, "", undefined, this.#output.changes);
    readContent();
    while (this.#results.length > depth) this.#end();
  }

  /** The fields that have no end. */
  unclosed(): Anchor[] {
    if (this.#code) this.#context.onEndlessCode();
    if (this.#code || this.#results.length > 0) this.#context.losses.add(UNCLOSED_LOSS);
    this.#output.deletedFields = 0;
    return this.#results.flatMap(({ anchor }) => anchor ?? []).reverse();
  }

  #begin(begin: XmlNode, rPr: XmlNode | undefined, formats: RunFormats): void {
    const runProperties = this.#context.formats.xmlOf(rPr);
    const { changes } = this.#output;
    this.#code = {
      begin,
      runProperties,
      formats,
      changes,
      text: "",
      runs: [""],
      paragraphs: [],
      inner: [],
      innerResults: 0,
    };
  }

  #abandon(code: Code): void {
    this.#context.losses.add(UNCLOSED_LOSS);
    if (code.inner.length > 0) this.#code = undefined;
    else {
      this.#startResult(code, false);
      this.#end();
    }
  }

  #addToCode(code: Code, node: XmlNode, type: string | undefined, rPr: XmlNode | undefined): void {
    const { insertion, deletion } = this.#output.changes;
    // A change to the code alone is no revision of the text, and stays in the markup.
    const ownDeletion = code.changes.deletion ? undefined : deletion;
    const ownInsertion = code.changes.insertion ? undefined : insertion;
    if (type === "end" && code.inner.pop()) code.innerResults--;
    if (type === "separate" && code.inner.at(-1) === false) {
      code.inner[code.inner.length - 1] = true;
      code.innerResults++;
    }
    if (code.innerResults === 0 && !ownDeletion) code.text += type === "begin" ? "{" : type === "end" ? "}" : node.text;
    if (type === "begin") code.inner.push(false);
    const name = ownDeletion ? node.name : node.name.replace("delInstrText", "instrText").replace("delText", "t");
    let xml = `<w:r>${this.#context.formats.xmlOf(rPr)}${serialize(withChildren(node, node.children, name))}</w:r>`;
    for (const change of [ownDeletion, ownInsertion])
      if (change) xml = startTag(change.node) + xml + endTag(change.node);
    code.runs[code.runs.length - 1] += xml;
  }

  #startResult({ begin, runProperties, formats, changes, text, runs, paragraphs }: Code, hasSeparator: boolean): void {
    this.#code = undefined;
    const [form, value] = formOf(childOf(begin, "ffData"));
    const kept: Kept<"field"> = {
      code: text.trim(),
      simpleStart: "",
      runProperties,
      beginXml: serialize(begin),
      codeRuns: runs.map((xml) => this.#context.markupOf(xml)),
      codeParagraphs: paragraphs,
      hasSeparator,
      isDerived: false,
    };
    this.hasTextForms ||= form?.type === "text";
    const label = text.includes("{") ? "" : buttonOfCode(kept.code)?.[1];
    this.#open(kept, form, value || label || "", formats, changes);
  }

  #open(
    kept: Kept<"field">,
    form: FormControl | null,
    derived: string,
    formats: RunFormats | undefined,
    changes: Changes,
  ): void {
    const output = this.#output;
    const link = linkOfCode(kept.code);
    if (/ w:fldLock="(1|true|on)"/.test(kept.simpleStart || kept.beginXml))
      this.#context.formats.keptNames.add("fldLock");
    const isSafe = !link || !bearsScript(link);
    if (!isSafe) this.#context.losses.add(SCRIPT_LINK_LOSS);
    const anchor: Field | undefined = isSafe
      ? { kind: "field", code: kept.code, form, stories: [], retained: retain("field", kept) }
      : undefined;
    const isDeleted = changes.deletion !== undefined;
    this.#results.push({
      anchor,
      kept,
      link: (isSafe && link) || this.link,
      start: output.length,
      derived,
      formats,
      isDeleted,
    });
    output.track(changes);
    if (isDeleted) output.deletedFields++;
    if (anchor) output.open(anchor);
  }

  #end(): void {
    const output = this.#output;
    const result = this.#results.at(-1);
    if (!result) return;
    if (result.derived && result.formats && output.length === result.start) {
      result.kept.isDerived = true;
      this.#addText(result.derived, result.formats);
    }
    this.#results.pop();
    output.track(output.changes);
    if (result.isDeleted) output.deletedFields--;
    if (result.anchor) output.close(result.anchor);
  }
}
