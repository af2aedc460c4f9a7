// What the parts of a transaction, a JSON document or a peer's edit must look like before any of it is believed.

import { CONTROL_TYPES } from "../../model/anchor.js";
import { charFormats } from "../../model/char-format.js";
import { NO_DEFINITIONS } from "../../model/definitions.js";
import { WRAP_SIDES, WRAPS } from "../../model/floating-position.js";
import { BLANK_OBJECT, isStandInText, MAX_DATA_DEPTH } from "../../model/inline-object.js";
import { MAX_FONT_NAME, MAX_LIST_LEVEL, MAX_OBJECT_SIDE } from "../../model/limits.js";
import {
  BORDER_STYLES,
  DEFAULT_CELL,
  DEFAULT_ROW,
  MAX_CELLS,
  MAX_TABLE_DEPTH,
  MAX_TABS,
  MAX_TWIPS,
  paraFormats,
} from "../../model/para-format.js";
import { DEFAULT_SECTION, SECTION_STARTS } from "../../model/section.js";

/** Gives the path from a value to what is wrong with it, such as `.tabs[2].pos`; undefined if nothing is. */
type Shape = (value: unknown) => string | undefined;
type Members = Readonly<Record<string, Shape>>;

function passing(test: (value: unknown) => boolean): Shape {
  return (value) => (test(value) ? undefined : "");
}

const anything = passing((value) => value !== undefined);
const text = passing((value) => typeof value === "string");
const flag = passing((value) => typeof value === "boolean");
const bytes = passing((value) => value instanceof Uint8Array);
const number = within(-(2 ** 32), 2 ** 32);

function within(least: number, most: number): Shape {
  return passing((value) => typeof value === "number" && value >= least && value <= most);
}

function integer(least: number, most: number): Shape {
  return (value) => (Number.isInteger(value) ? within(least, most)(value) : "");
}

function oneOf(...values: unknown[]): Shape {
  return passing((value) => values.includes(value));
}

function orNull(shape: Shape): Shape {
  return (value) => (value === null ? undefined : shape(value));
}

function optional(shape: Shape): Shape {
  return (value) => (value === undefined ? undefined : shape(value));
}

function listOf(shape: Shape, least = 0, most = Infinity): Shape {
  return (value) => {
    if (!Array.isArray(value) || value.length < least || value.length > most) return "";
    for (let i = 0; i < value.length; i++) {
      const fault = shape(value[i]);
      if (fault !== undefined) return `[${i}]${fault}`;
    }
    return undefined;
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether JSON can hold a value, with at most `depth` levels of arrays and records. */
export function isJson(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null)
    return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
  if (depth <= 0 || value instanceof Uint8Array) return false;
  for (const member of Object.values(value)) if (!isJson(member, depth - 1)) return false;
  return true;
}

/** A record in which each of `keys`, or else of its own, has the shape that `shapeOf` gives. */
function keyed(shapeOf: (key: string) => Shape, keys?: readonly string[]): Shape {
  return (value) => {
    if (!isRecord(value)) return "";
    for (const key of keys ?? Object.keys(value)) {
      const fault = shapeOf(key)(value[key]);
      if (fault !== undefined) return `.${key}${fault}`;
    }
    return undefined;
  };
}

/** It has all of these members. */
function record(members: Members): Shape {
  return keyed((key) => members[key], Object.keys(members));
}

/** It has some of these members, and no others. */
function partial(members: Members): Shape {
  return keyed((key) => (Object.hasOwn(members, key) ? members[key] : oneOf()));
}

/** One of several records, told apart by `kind`. */
function variants(common: Members, kinds: Readonly<Record<string, Members>>): Shape {
  const shapes = new Map(Object.entries(kinds).map(([kind, members]) => [kind, record({ ...common, ...members })]));
  return (value) => (isRecord(value) ? (shapes.get(value.kind as string) ?? (() => ".kind"))(value) : "");
}

function each(keys: readonly string[], shape: Shape): Members {
  return Object.fromEntries(keys.map((key) => [key, shape]));
}

/** The members of `sample`, each of its type there unless `others` says otherwise. */
function like(sample: object, others: Members = {}): Members {
  const shapeOf = (value: unknown): Shape => {
    if (Array.isArray(value)) return listOf(shapeOf(value[0]), value.length, value.length);
    return typeof value === "number" ? number : typeof value === "boolean" ? flag : text;
  };
  return { ...Object.fromEntries(Object.entries(sample).map(([key, value]) => [key, shapeOf(value)])), ...others };
}

/** What has a shape. A `document` is the JSON form, whose formats, objects, anchors and definitions are checked apart. */
export type Part =
  "transaction" | "patch" | "document" | "font" | "char" | "para" | "object" | "anchor" | "definitions";

function makeShapes(): Readonly<Record<Part, Shape>> {
  const count = integer(0, 2 ** 31 - 1);
  const counts = listOf(count);
  const hash = integer(-(2 ** 31), 2 ** 31 - 1);
  const storyType = integer(-1, 0xffff);
  const retained = record({ format: number, loss: text, data: anything });
  const owner = { stories: counts, retained: orNull(retained) };
  const oneStory = listOf(count, 1, 1);
  const list = passing(Array.isArray);
  const twips = within(-MAX_TWIPS, MAX_TWIPS);

  const font = like(charFormats.default, {
    ...each(["position", "spacing", "kerning"], twips),
    name: passing((value) => typeof value === "string" && value.length <= MAX_FONT_NAME),
    size: integer(1, MAX_TWIPS),
    pinned: listOf(text),
    object: oneOf(null),
  });
  const line = oneOf(...BORDER_STYLES);
  const sides = listOf(twips, 4, 4);
  const position = record({
    ...each(["horizontalFrom", "horizontalAlign", "verticalFrom", "verticalAlign"], text),
    x: number,
    y: number,
    wrap: oneOf(...WRAPS),
    wrapSide: optional(oneOf(...WRAP_SIDES)),
    isBehindText: flag,
    distances: optional(listOf(number, 4, 4)),
    zOrder: optional(number),
  });
  const cell = record(
    like(DEFAULT_CELL, {
      width: twips,
      borderWidths: sides,
      borderStyles: listOf(line, 4, 4),
      padding: orNull(sides),
      textRunsUp: optional(flag),
    }),
  );
  const row = {
    ...each(["indent", "height", "cellMargin"], twips),
    cells: listOf(cell, 1, MAX_CELLS),
    position: optional(position),
    widthShare: optional(number),
    unfittedWidth: optional(integer(1, MAX_TWIPS)),
  };
  const border = record({ style: line, width: twips, color: number, space: twips });
  const para = partial(
    like(paraFormats.default, {
      ...each(["leftIndent", "firstLineIndent", "rightIndent", "spaceBefore", "spaceAfter", "lineSpacing"], twips),
      listTab: twips,
      tabs: listOf(record({ pos: twips, align: number, leader: number }), 0, MAX_TABS),
      borders: orNull(listOf(orNull(border), 5, 5)),
      pinned: listOf(text),
      listLevelIndex: integer(0, MAX_LIST_LEVEL),
      role: oneOf("text", "cellEnd", "rowStart", "rowEnd"),
      tableDepth: integer(0, MAX_TABLE_DEPTH),
      frame: orNull(record({ position, width: twips })),
      row: orNull(record(like(DEFAULT_ROW, row))),
    }),
  );

  const size = each(["width", "height"], within(0, MAX_OBJECT_SIDE));
  const box = like(BLANK_OBJECT, { ...owner, ...size, position: orNull(position) });
  const mimeType = passing((value) => typeof value === "string" && /^\w+\/[\w.+-]+$/.test(value));
  const picture = { data: bytes, mimeType, crop: orNull(listOf(number, 4, 4)), rotation: optional(number) };
  const paths = listOf(listOf(listOf(number, 2, 2)));
  const figure = record({
    box: listOf(number, 4, 4),
    outline: (value) => (typeof value === "string" ? oneOf("rectangle", "rounded", "ellipse") : paths)(value),
    rotation: number,
    wordArt: optional(text),
    fill: number,
    line: orNull(record({ color: number, width: number, isDashed: flag, arrows: listOf(flag, 2, 2) })),
    picture: orNull(variants(box, { picture })),
    text: orNull(
      record({
        index: count,
        insets: listOf(number, 4, 4),
        alignment: number,
        color: optional(number),
        direction: optional(text),
      }),
    ),
  });
  const subject = oneOf("textBox", "shape", "rule", "chart", "diagram", "equation", "embedded", "other");
  const object = variants(box, {
    picture,
    note: { customMark: text, stories: oneStory },
    drawing: { subject, text, preview: orNull(variants(box, { picture })), shapes: optional(listOf(figure)) },
    custom: {
      ...each(["width", "height"], oneOf(0)),
      position: oneOf(null),
      stories: listOf(count, 0, 0),
      type: passing((value) => typeof value === "string" && value !== ""),
      data: passing((value) => isJson(value, MAX_DATA_DEPTH)),
      text: passing((value) => typeof value === "string" && isStandInText(value)),
    },
  });

  const control = oneOf(...CONTROL_TYPES);
  const form = record({ type: control, name: text, choices: listOf(record({ text, value: text })) });
  const section = like(DEFAULT_SECTION, {
    columns: listOf(record({ width: number, spaceAfter: number })),
    columnCount: integer(0, 0xff),
    pageNumberStart: optional(count),
    pageNumerals: optional(text),
    verticalAlignment: optional(oneOf("center", "bottom")),
    linePitch: optional(twips),
    pageBorders: optional(record({ sides: listOf(orNull(border), 5, 5), isFromEdge: flag, pages: text })),
    hasColumnRule: optional(flag),
    lineNumbers: optional(record({ start: count, countBy: integer(1, 0x7fff), distance: twips, restart: text })),
    start: oneOf(...SECTION_STARTS),
  });
  const anchor = variants(owner, {
    bookmark: { name: text },
    field: { code: text, form: orNull(form) },
    contentControl: { form, tag: text, placeholder: text },
    comment: { author: text, initials: text, date: text, stories: oneStory },
    revision: {
      type: oneOf("insertion", "deletion", "format"),
      author: text,
      date: text,
      oldFont: orNull(partial(font)),
      oldPara: orNull(para),
    },
    section: { format: record(section) },
    retained: { isOnMark: flag },
  });

  const formatting = { font: partial(font), para };
  const names = { id: text, name: text, type: oneOf("paragraph", "character", "table"), basedOn: text, next: text };
  const style = record({ ...names, ...formatting, isDefault: flag, retained: owner.retained });
  const label = { numerals: text, template: text, suffix: oneOf("tab", "space", "nothing"), font: formatting.font };
  const level = record({ ...label, start: number, restartsAfter: number, isLegal: flag });
  const startOverrides = listOf(orNull(number));
  const levels = listOf(level, 0, 9);
  const numbered = record({ id: count, counter: number, levels, startOverrides, retained: owner.retained });
  const numbering = record(like(NO_DEFINITIONS.footnoteNumbering, { restart: optional(text) }));

  const place = { start: count, end: count, startRank: count, endRank: count, anchor: anything, was: optional(hash) };
  const restyle = { start: count, runs: counts, was: hash };
  const content = { text, chars: counts, paras: counts };
  const run = partial({ text, font: count, para: count, object: anything });
  const placed = record({ start: count, end: count, ranks: optional(listOf(count, 2, 2)) });
  const story = record({ index: count, type: storyType, runs: listOf(run), anchors: optional(listOf(placed)) });
  return {
    document: record({
      stories: listOf(story, 1),
      fonts: list,
      paras: list,
      defaults: record({ font: count, para: count, tabStop: integer(1, MAX_TWIPS) }),
      bytes: optional(listOf(text)),
    }),
    transaction: record({
      origin: text,
      base: listOf(record({ story: count, length: count, hash })),
      patches: list,
      formats: list,
    }),
    patch: variants(
      { story: count },
      {
        splice: { ...content, start: count, removed: count, offsets: counts },
        overwrite: { start: count, text },
        chars: restyle,
        paras: restyle,
        addAnchor: place,
        changeAnchor: place,
        removeAnchor: place,
        addStory: { ...content, type: storyType, anchors: list, markers: counts },
        changeStory: { type: orNull(storyType) },
        defaults: { char: count, para: count, tabStop: integer(1, MAX_TWIPS) },
        definitions: { changes: anything, was: optional(hash) },
      },
    ),
    font: formatting.font,
    char: partial({ ...font, object, objectId: count }),
    para,
    object,
    anchor,
    definitions: partial({
      styleSheet: record({ ...formatting, styles: listOf(style) }),
      lists: listOf(numbered),
      properties: keyed(() => text),
      customProperties: keyed(() =>
        passing((value) => typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)),
      ),
      footnoteNumbering: numbering,
      endnoteNumbering: numbering,
      differentEvenPages: flag,
      collapsesSpacing: flag,
      binding: optional(text),
      outdentsTables: optional(flag),
      pageColor: optional(number),
      retained: listOf(retained),
    }),
  };
}

let shapes: ReturnType<typeof makeShapes> | undefined;

/** The path to what is malformed in a value that is already decoded: `""` for all of it, undefined for nothing. */
export function faultInShape(value: unknown, part: Part): string | undefined {
  shapes ??= makeShapes();
  return shapes[part](value);
}

export function hasShape(value: unknown, part: Part): boolean {
  return faultInShape(value, part) === undefined;
}
