import { invalidArgument, toText } from "../../arguments.js";
import { TomError } from "../../error.js";
import { converterOf } from "../../formats/registry.js";
import { type Anchor, CONTROL_TYPES, type ContentControl, type Field, type FormControl } from "../../model/anchor.js";
import type { DocumentProperties } from "../../model/definitions.js";
import type { LiveAnchor } from "../../story/anchor-list.js";
import { formatOfNewText } from "../../story/editing.js";
import { addAnchor } from "../../story/ownership.js";
import { isDelimiter } from "../../story/tables.js";
import { setAnchorText } from "../editing/anchors.js";
import { withCharStyle } from "../editing/styles.js";
import { oneOf, toRecord } from "../formatting/records.js";
import { cached } from "../parts/cache.js";
import type { Cursor } from "../state/cursor.js";
import type { DocumentState } from "../state/state.js";
import { anchoredItems, edit, TextAnchor, toLine, toOwnCursor } from "./anchored.js";
import { TextCollection } from "./collection.js";
import type { TextRange } from "./range.js";

const CHECKED = "☒";
const UNCHECKED = "☐";
/** Bound data has LF for each. A control that follows it shows a line break, since a paragraph mark would split it. */
const LINE_END = /\r\n?|[\n\v]/g;

/** Puts an anchor over a range within one paragraph, short of its mark. */
function addInline<Kind extends Anchor>({ story, start, end }: Cursor, data: Kind): LiveAnchor<Kind> {
  const markEnd = story.text.paragraphEnd(start, true);
  if (end > markEnd || isDelimiter(story.paras.at(start))) {
    throw new TomError("E_INVALIDARG", "the range must lie in the text of one paragraph");
  }
  story.checkEditable(start, end);
  return addAnchor(story, start, Math.min(end, markEnd - 1), data);
}

function toCode(value: unknown): string {
  const code = toLine(value, "code").trim();
  if (code === "") throw invalidArgument("code", "a field's code, such as PAGE", value);
  return code;
}

/** A field. Its result is text of the story, and its code is not. The engine never computes a result. */
export class TextField extends TextAnchor<Field> {
  /** Such as `MERGEFIELD Name`. A field inside it is written in braces. */
  get code(): string {
    return this.anchor.data.code;
  }

  set code(code: string) {
    this.change({ code: toCode(code) });
  }

  /** The first word of its code, in capitals. */
  get type(): string {
    return /[^\s\\"]*/.exec(this.code.trim().toUpperCase())?.[0] ?? "";
  }

  /** The text that it shows, without a paragraph mark at the end. Setting it keeps the field. */
  get result(): string {
    return this.content;
  }

  set result(result: string) {
    this.content = toText(result, "result");
  }

  /** Removes the field, and leaves its result as ordinary text. */
  unlink(): void {
    this.remove();
  }

  /** Removes the field with its result. */
  delete(): void {
    this.edit(() => {
      this.result = "";
      this.remove();
    });
  }
}

const fieldsOf = anchoredItems<Field, TextField>(
  ({ kind }) => kind === "field",
  (state, anchor) => new TextField(state, anchor),
);

/** The fields of every story, form fields included. A link is none: see `TextRange.getURL`. */
export class TextFields extends TextCollection<TextField> {
  readonly #state: DocumentState;

  /** @internal */
  constructor(state: DocumentState) {
    super(() => fieldsOf(state));
    this.#state = state;
  }

  /** Makes a range within one paragraph a field. Its text is the result, unless `result` replaces it. */
  add(range: TextRange, code: string, result?: string): TextField {
    const cursor = toOwnCursor(this.#state, range);
    const data: Field = { kind: "field", code: toCode(code), form: null, stories: [], retained: null };
    return edit(cursor.story, () => {
      const field = new TextField(cursor.state, addInline(cursor, data));
      if (result !== undefined) field.result = result;
      return field;
    });
  }
}

/** What a content control or a form field takes. */
export type ControlType = FormControl["type"];

/** An entry of a drop-down list or a combo box. */
export interface ControlChoice {
  /** What is shown. */
  readonly text: string;
  /** What a program knows it by. */
  readonly value: string;
}

/** A content control or a form field: a place to fill in. It stays when its text is deleted. */
export class TextControl extends TextAnchor<ContentControl | (Field & { readonly form: FormControl })> {
  /** A content control's title, or a form field's name. */
  get name(): string {
    return this.anchor.data.form.name;
  }

  /** A content control's tag; `""` for a form field. */
  get tag(): string {
    const { data } = this.anchor;
    return data.kind === "field" ? "" : data.tag;
  }

  /** What it takes. */
  get type(): ControlType {
    return this.anchor.data.form.type;
  }

  /** The entries of its list, if it has one. */
  get choices(): ControlChoice[] {
    return this.anchor.data.form.choices.map((choice) => ({ ...choice }));
  }

  /**
   * Whether a check box is ticked; otherwise its text, or `""` while it shows its prompt. A list takes an entry's text or
   * value, and a drop-down list nothing else. The controls and the property that a Word file binds to it follow.
   */
  get value(): string | boolean {
    const text = this.content;
    if (this.type === "checkBox") return /[☒☑]/.test(text);
    return this.#showsPrompt() ? "" : text;
  }

  set value(value: string | boolean) {
    const text = this.#textFor(value);
    const { binding } = this;
    this.edit(() => {
      this.#show(text);
      if (binding) setBoundValue(this.state, binding, this.#stored());
    });
  }

  /** @internal */
  get binding(): string | undefined {
    const { retained } = this.anchor.data;
    return retained ? converterOf(retained)?.bindingOf?.(retained) : undefined;
  }

  /** @internal Shows a value that has been stored where it is bound. */
  follow(stored: string): void {
    if (stored === this.#stored()) return;
    if (this.type === "checkBox") this.#show(stored === "true" || stored === "1" ? CHECKED : UNCHECKED);
    else this.#show(this.choices.find((choice) => choice.value === stored)?.text ?? stored.replace(LINE_END, "\v"));
  }

  /** Its value as bound data has it. */
  #stored(): string {
    const text = `${this.value}`.replace(LINE_END, "\n");
    return this.choices.find((choice) => choice.text === text)?.value ?? text;
  }

  #show(text: string): void {
    this.edit((story, anchor) => {
      const { start } = anchor;
      // A prompt's grey comes from a character style, which the value must not take.
      const prompt = this.#showsPrompt() ? formatOfNewText(story, start, start + 1, "fore") : undefined;
      setAnchorText(story, anchor, text, prompt && withCharStyle(story, start, prompt, ""));
    });
  }

  /** Removes the control, and leaves its text. */
  delete(): void {
    this.remove();
  }

  #showsPrompt(): boolean {
    const { data } = this.anchor;
    return data.kind === "contentControl" && data.placeholder !== "" && data.placeholder === this.content;
  }

  #textFor(value: unknown): string {
    const { type, choices } = this.anchor.data.form;
    if (type === "checkBox") {
      if (typeof value !== "boolean") throw invalidArgument("value", "true or false", value);
      return value ? CHECKED : UNCHECKED;
    }
    const text = toText(value, "value");
    const shown = choices.find((choice) => choice.text === text) ?? choices.find((choice) => choice.value === text);
    if (shown || type !== "dropDown") return shown?.text ?? text;
    throw invalidArgument("value", "one of the list's entries", value);
  }
}

function controlsOf(kind: Anchor["kind"]): (state: DocumentState) => readonly TextControl[] {
  return anchoredItems<ContentControl, TextControl>(
    (anchor) => anchor.kind === kind && Boolean((anchor as Field).form),
    (state, anchor) => new TextControl(state, anchor),
  );
}

const contentControlsOf = controlsOf("contentControl");
const formFieldsOf = controlsOf("field");

const controlsByBinding = cached((state) => {
  const groups = new Map<string | undefined, TextControl[]>();
  for (const control of contentControlsOf(state)) {
    const group = groups.get(control.binding) ?? [];
    group.push(control);
    groups.set(control.binding, group);
  }
  return groups;
});

/** @internal Stores a value in the property that `binding` names, if it names one, and shows it in the controls. */
export function setBoundValue(state: DocumentState, binding: string, value: string): void {
  const { document } = state.story;
  if (!binding.includes("/")) {
    const { [binding as keyof DocumentProperties]: old = "", ...others } = document.definitions.properties;
    if (value !== old) document.changeDefinitions({ properties: value ? { ...others, [binding]: value } : others });
  }
  for (const control of controlsByBinding(state).get(binding) ?? []) if (control.isAlive) control.follow(value);
}

/** Gives the function that finds the first of some controls with a tag, or else with a title, in any case. */
function finderOf(
  list: (state: DocumentState) => readonly TextControl[],
): (state: DocumentState, name: string) => TextControl | undefined {
  const indexOf = cached((state) => {
    const lastFirst = [...list(state)].reverse();
    const named = (key: "name" | "tag") => lastFirst.map((control) => [control[key].toLowerCase(), control] as const);
    return new Map([...named("name"), ...named("tag")]);
  });
  return (state, name) => (name === "" ? undefined : indexOf(state).get(name.toLowerCase()));
}

const contentControlNamed = finderOf(contentControlsOf);
const formFieldNamed = finderOf(formFieldsOf);

/** @internal */
export function formFields(state: DocumentState): TextCollection<TextControl> {
  return new TextCollection(
    () => formFieldsOf(state),
    (name) => formFieldNamed(state, name),
  );
}

/** What a new content control is. */
export interface ControlOptions {
  /** At first `"text"`. */
  readonly type?: Exclude<ControlType, "other">;
  /** Its title. */
  readonly name?: string;
  /** What programs find it by. */
  readonly tag?: string;
  /** The entries of a drop-down list or a combo box. */
  readonly choices?: readonly string[];
}

function toChoices(value: unknown, name: string): string[] {
  if (Array.isArray(value)) return Array.from(value, (choice) => toLine(choice, "a choice"));
  throw invalidArgument(name, "an array of strings", value);
}

/** The content controls of every story, by position, or by tag or title. */
export class TextContentControls extends TextCollection<TextControl> {
  readonly #state: DocumentState;

  /** @internal */
  constructor(state: DocumentState) {
    super(
      () => contentControlsOf(state),
      (name) => contentControlNamed(state, name),
    );
    this.#state = state;
  }

  /** Makes a range within one paragraph a content control. Its text is the value, but a check box replaces it. */
  add(range: TextRange, options: ControlOptions = {}): TextControl {
    const cursor = toOwnCursor(this.#state, range);
    const {
      type = "text",
      name = "",
      tag = "",
      choices = [],
    } = toRecord<ControlOptions>(options, "options", {
      type: oneOf(...CONTROL_TYPES.filter((type) => type !== "other")),
      name: toLine,
      tag: toLine,
      choices: toChoices,
    });
    const form = { type, name, choices: choices.map((text) => ({ text, value: text })) };
    const data: ContentControl = { kind: "contentControl", form, tag, placeholder: "", stories: [], retained: null };
    return edit(cursor.story, () => {
      const control = new TextControl(cursor.state, addInline(cursor, data));
      if (type === "checkBox") control.value = false;
      return control;
    });
  }
}
