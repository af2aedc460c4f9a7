// The fields and links of one story. Both are groups, so they must nest.
import { type Field, type Marker, type PlacedAnchor, placedAnchors } from "../../../model/anchor.js";
import { type CharFormat, charFormats } from "../../../model/char-format.js";
import { CELL_END_TEXT, ROW_END_TEXT, ROW_START_TEXT } from "../../../model/characters.js";
import type { Fragment } from "../../../model/fragment.js";
import { urlOf } from "../../markup/instructions.js";
import { bearsScript, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { BUTTON, CHECKED, computedText, FORM_TYPES, hyperlinkInstruction, UNCHECKED } from "../common/field-code.js";
import type { KeptField } from "../common/kept.js";
import { fullCharWords } from "./formats.js";
import { flag, type Output } from "./output.js";

/** Whether a group can hold this text: it must end in the cell in which it starts. */
function staysInCell(text: string): boolean {
  let depth = 0;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
  for (const [mark] of text.matchAll(/[\u0007\ufff9\ufffb]/g)) {
    if (depth === 0 && mark !== "\ufff9") return false;
    if (mark !== CELL_END_TEXT) depth += mark === "\ufff9" ? 1 : -1;
  }
  return depth === 0;
}

const splitsDelimiter = (text: string, cp: number) =>
  text[cp - 1] === ROW_START_TEXT[0] || text[cp - 1] === ROW_END_TEXT[0];

/** The fields that can be groups, outermost first. */
function nestingFields(text: string, markers: readonly Marker[]): PlacedAnchor<Field>[] {
  const fields = placedAnchors(markers.filter(({ anchor }) => anchor.kind === "field")) as PlacedAnchor<Field>[];
  fields.sort((a, b) => a.start - b.start || +(a.end > a.start) - +(b.end > b.start) || b.end - a.end);
  const ends: number[] = [];
  return fields.filter(({ start, end, anchor }) => {
    while (ends[ends.length - 1] <= start) ends.pop();
    const fits =
      !(end > ends[ends.length - 1]) &&
      !text.startsWith(ROW_END_TEXT, start) &&
      !splitsDelimiter(text, start) &&
      !splitsDelimiter(text, end);
    return fits && staysInCell(text.slice(start, end)) && !bearsScript(urlOf(anchor.code)) && ends.push(end) > 0;
  });
}

/** An instruction, with the fields that it has in braces. */
function instructionOf(out: Output, code: string): string {
  let depth = 0;
  for (const [brace] of code.matchAll(/[{}]/g)) if (depth >= 0) depth += brace === "{" ? 1 : -1;
  if (depth !== 0) return out.escape(code);
  return code.replace(/[{}]|[^{}]+/g, (part) =>
    part === "{" ? "{\\field{\\*\\fldinst{" : part === "}" ? "}}{\\fldrslt}}" : out.escape(part),
  );
}

export class FieldWriter {
  readonly #out: Output;
  readonly #text: string;
  readonly #fields: PlacedAnchor<Field>[];
  readonly #anchors: ReadonlySet<Field>;
  readonly #linkCodes: ReadonlyMap<string, string>;
  #next = 0;
  /** The fields that are open, with what closes each. */
  readonly #open: { start: number; end: number; closing: string }[] = [];
  /** The link that is open, where it ends, and how many fields are around it. */
  #link: { url: string; end: number; depth: number } | undefined;

  constructor(out: Output, { text, markers = [] }: Fragment, linkCodes: ReadonlyMap<string, string>) {
    this.#out = out;
    this.#text = text;
    this.#fields = nestingFields(text, markers);
    this.#anchors = new Set(this.#fields.map(({ anchor }) => anchor));
    this.#linkCodes = linkCodes;
  }

  /** The URL of the link that is open; `""` if none is. */
  get link(): string {
    return this.#link?.url ?? "";
  }

  /** Whether this field is written as one. */
  writes(field: Field): boolean {
    return this.#anchors.has(field);
  }

  /** Makes the text up to `end` a link. */
  openLink(url: string, end: number): void {
    const code = this.#out.escape(this.#linkCodes.get(url) ?? hyperlinkInstruction(url));
    if (bearsScript(url)) this.#out.lose(SCRIPT_LINK_LOSS);
    else this.#out.put(`{\\field{\\*\\fldinst{${code}}}{\\fldrslt`);
    this.#link = { url, end, depth: this.#open.length };
  }

  /** Ends the link, unless a field inside it is open. */
  closeLink(): void {
    if (this.#link?.depth !== this.#open.length) return;
    if (!bearsScript(this.#link.url)) this.#out.put("}}");
    this.#link = undefined;
  }

  /** Closes the fields that end by `cp`, and returns where the outermost of them started. */
  closeUpTo(cp: number): number {
    let start = cp;
    for (let field = this.#open.at(-1); field && field.end <= cp; field = this.#open.at(-1)) {
      this.closeLink();
      this.#out.put(field.closing);
      this.#open.pop();
      start = field.start;
    }
    return start;
  }

  /** Opens the fields that start by `cp`, after `closeUpTo`. `formatAt` gives the words of a field's look. */
  openUpTo(cp: number, formatAt: () => string): void {
    for (; this.#fields[this.#next]?.start <= cp; this.#next++) {
      const field = this.#fields[this.#next];
      if (this.#link && (field.end > this.#link.end || field.start >= this.#link.end)) this.closeLink();
      this.#openField(field, formatAt);
      this.closeUpTo(cp);
    }
  }

  #openField({ start, end, anchor }: PlacedAnchor<Field>, formatAt: () => string): void {
    const out = this.#out;
    const { form } = anchor;
    const kept = out.keptIn<KeptField>(anchor.retained);
    const isEmpty = start === end;
    const look =
      isEmpty && kept?.font ? fullCharWords(out, { ...charFormats.default, ...kept.font } as CharFormat) : formatAt();
    if (isEmpty && kept?.word) {
      out.put(`{${look}${kept.word}}`);
      return;
    }
    const text = this.#text.slice(start, end);
    const button = BUTTON.exec(anchor.code)?.[0];
    const code = button && !/[^ -\ufff8]/.test(text) ? `${button.trimEnd()} ${text}` : anchor.code;
    const values =
      form?.type === "checkBox" ? [UNCHECKED, CHECKED] : (form?.choices.map((choice) => choice.text) ?? []);
    const type = FORM_TYPES.indexOf(form?.type as "text");
    const result = values.indexOf(text);
    const formWords = form
      ? `{\\*\\formfield{\\fftype${Math.max(0, type)}${flag(`ffres${result}`, result >= 0)}` +
        `${flag("ffhaslistbox", form.choices.length)}${out.group("*\\ffname", form.name)}${out.play(kept?.form ?? "")}` +
        `${form.choices.map((choice) => `{\\*\\ffl ${out.escape(choice.text)}}`).join("")}}}`
      : "";
    // Other programs work these results out, and would show them twice.
    const isComputed = !isEmpty && ((type > 0 && result >= 0) || text === computedText(code));
    out.put(
      `{\\field${kept?.words ?? ""}{\\*\\fldinst{${look} ${instructionOf(out, code)} }${formWords}}` +
        `{\\fldrslt${isComputed ? "{\\*\\tomresult " : isEmpty ? look : " "}`,
    );
    this.#open.push({ start, end, closing: isComputed ? "}}}" : "}}" });
  }
}
