// The control words of fields. A link is a format of its text, and any other field an anchor over its result.
import type { Field, FormControl } from "../../../../model/anchor.js";
import { urlOf } from "../../../markup/instructions.js";
import { bearsScript, SCRIPT_LINK_LOSS } from "../../../markup/values.js";
import { CHECKED, computedText, FORM_TYPES, UNCHECKED } from "../../common/field-code.js";
import type { KeptField } from "../../common/kept.js";
import { groupsOf, parameterOf, replaceGroups, retain, textOf } from "../../common/tape.js";
import type { Body } from "../body.js";
import type { Change, Destination, Group } from "../group.js";
import type { Parser, Words } from "../parser.js";
import { byEntry, each, ignored } from "../word-lists.js";
import { lookOf } from "./style.js";

/** `\ffres` for a form field that shows its default. */
const NO_RESULT = 25;

/** The fields that one word stands for. */
const FIELD_WORDS = {
  chpgn: "PAGE",
  sectnum: "SECTION",
  chtime: "TIME",
  chdate: "DATE",
  chdpl: 'DATE \\@ "dddd, MMMM d, yyyy"',
  chdpa: 'DATE \\@ "ddd, MMM d, yyyy"',
};

interface OpenField {
  code: string;
  /** Where its instruction is being gathered. */
  instruction?: Destination;
  /** Set if the whole instruction was deleted with tracked changes. */
  change?: Change;
  form?: FormControl;
  /** What its form shows. */
  value?: string;
  readonly kept: KeptField;
  /** Its anchor, once that has started, with the story and its `additions` then. */
  started?: { anchor: Field | undefined; body: Body; additions: number };
}

class Fields {
  /** The innermost field that is open. */
  current = newField();
}

function newField(): OpenField {
  return { code: "", kept: { words: "", form: "" } };
}

/** Starts the field's result, which is the rest of `group`. */
function startResult({ document, story }: Parser, field: OpenField, group: Group): NonNullable<OpenField["started"]> {
  const { code, form = null, kept } = field;
  group.charChange = field.change ?? group.charChange;
  const body = story.storyFor(group);
  const url = urlOf(code);
  let anchor: Field | undefined;
  if (bearsScript(url)) document.losses.add(SCRIPT_LINK_LOSS);
  else if (url) {
    group.link = url;
    if (/\s\\[hmnot]\b/.test(code)) document.kept.links.push([url, code]);
  } else if (code || form || document.isOwn) {
    anchor = { kind: "field", code, form, stories: [], retained: retain(kept) };
    body.mark(anchor, false);
  }
  return { anchor, body, additions: body.additions };
}

function endField(parser: Parser, field: OpenField, group: Group): void {
  const { anchor, body, additions } = field.started ?? startResult(parser, field, group);
  if (!anchor) return;
  if (body.additions === additions) {
    const text = !parser.document.isOwn && (field.value ?? computedText(field.code));
    if (text) body.addText(text, group);
    else field.kept.font ??= lookOf(group.char);
  }
  body.mark(anchor, true);
}

function openField(parser: Parser, group: Group): void {
  const fields = parser.part(Fields);
  const outer = fields.current;
  const field = newField();
  const { destination } = group;
  fields.current = field;
  // A field in an instruction is a part of that, in braces, and its result is not.
  const isInCode = destination && destination === outer.instruction;
  if (isInCode) parser.capture();
  group.whenClosed(() => {
    fields.current = outer;
    if (isInCode) destination.text += `{${field.code}}`;
    else if (!destination) endField(parser, field, group);
  });
}

function readForm(field: OpenField, tape: string): void {
  const texts = groupsOf(tape, "ffl").map((group) => textOf(group));
  const type = FORM_TYPES[parameterOf(tape, "fftype") ?? 0] ?? "text";
  const given = parameterOf(tape, "ffres") ?? NO_RESULT;
  const result = given === NO_RESULT ? (parameterOf(tape, "ffdefres") ?? 0) : given;
  const choices = texts.map((text) => ({ text, value: text }));
  field.form = { type, name: textOf(groupsOf(tape, "ffname")[0]), choices };
  field.value = type === "checkBox" ? (result ? CHECKED : UNCHECKED) : texts[result];
  const others = /\{\\\*\\ff[^{}]*\}|\\ff(?!type\d|res\d|haslistbox)\S+ /g;
  field.kept.form = replaceGroups(tape, "ffl|ffname").match(others)?.join("") ?? "";
}

export const fieldWords = (): Words => ({
  field: openField,
  fldinst(parser, group) {
    const field = parser.part(Fields).current;
    const instruction = parser.capture((text) => {
      const deleted = text.trim() ? undefined : instruction.deleted;
      field.code = (deleted?.text ?? text).trim();
      field.change = deleted?.change;
    });
    field.instruction = instruction;
    group.link = "";
  },
  fldrslt(parser, group) {
    const field = parser.part(Fields).current;
    if (group.destination || !field.instruction) return;
    field.started ??= startResult(parser, field, group);
    const { body, additions } = field.started;
    if (!parser.document.isOwn) return;
    group.whenClosed(() => {
      if (body.additions === additions) field.kept.font = lookOf(group.char);
    });
  },
  // Our own: a result that other programs work out for themselves.
  tomresult: ignored,
  formfield: (parser) => parser.record((tape) => readForm(parser.part(Fields).current, parser.portable(tape))),
  ...each(["flddirty", "fldedit", "fldlock", "fldpriv"], (parser) => {
    const { kept } = parser.part(Fields).current;
    if (!kept.words.includes(parser.word)) kept.words += parser.word;
  }),
  ...byEntry(FIELD_WORDS, (code) => (parser, group) => {
    if (!group.destination) endField(parser, { code, kept: { words: "", form: "", word: parser.word } }, group);
  }),
});
