// The application's own inline objects: putting them in, reading them back, and who draws them.
import { invalidArgument, toFunction, toText } from "../../arguments.js";
import { TomError } from "../../error.js";
import type { CharFormat } from "../../model/char-format.js";
import { BLANK_OBJECT, type Custom, isStandInText, MAX_DATA_DEPTH } from "../../model/inline-object.js";
import type { JsonValue } from "../../model/json-value.js";
import type { Story } from "../../story/story.js";
import { toRecord } from "../formatting/records.js";
import type { Cursor } from "../state/cursor.js";
import type { DocumentState } from "../state/state.js";
import { replaceObject, setObject } from "./edits.js";

/** An application's own inline object, such as a mention or a check box. In the text it is one U+FFFC. */
export interface CustomObject<Data = JsonValue> {
  /** The name under which `TextDocument.defineObject` says how to draw it. */
  readonly type: string;
  /** Any JSON value. The document keeps a frozen copy. */
  readonly data: Data;
  /** What stands for it in other file formats, for screen readers, and on screen while its type is not defined. */
  readonly text: string;
}

/** The font of the text that a custom object stands in. Lengths are unzoomed pixels. */
export interface ObjectFont {
  /** The em. */
  readonly size: number;
  /** How far the font reaches above the baseline. */
  readonly ascent: number;
  /** How far it reaches below. */
  readonly descent: number;
  /** The width of a text in it. */
  widthOf(text: string): number;
}

/** A custom object's size, in unzoomed pixels. */
export interface ObjectSize {
  /** Its width. */
  readonly width: number;
  /** Its height. */
  readonly height: number;
  /** How far its top is above the baseline; by default its height. */
  readonly ascent?: number;
}

/** Measures and draws the custom objects of one type. Neither method can edit; what they throw is logged. */
export interface ObjectRenderer<Data = JsonValue> {
  /** It is asked once for an object in a font, and only when that is about to be laid out. */
  measure(object: CustomObject<Data>, font: ObjectFont): ObjectSize;
  /**
   * The context's origin is the object's top left, and it is clipped to the object. It has the text's font and colour,
   * and is restored afterwards.
   */
  draw(object: CustomObject<Data>, context: CanvasRenderingContext2D, size: Required<ObjectSize>): void;
}

/** By main story. A map is replaced and never changed, so that a view can tell when to measure again. */
const renderers = new WeakMap<Story, ReadonlyMap<string, ObjectRenderer>>();
const publicForms = new WeakMap<Custom, CustomObject>();

export function renderersOf({ document }: Story): ReadonlyMap<string, ObjectRenderer> | undefined {
  return renderers.get(document.main);
}

export function defineObject(state: DocumentState, type: unknown, renderer: ObjectRenderer | null): void {
  const { story } = state;
  const defined = new Map(renderersOf(story));
  if (renderer === null) defined.delete(toType(type, "type"));
  else {
    toFunction(renderer?.measure, "renderer.measure");
    toFunction(renderer.draw, "renderer.draw");
    defined.set(toType(type, "type"), renderer);
  }
  renderers.set(story, defined);
  story.announce("format", 0, story.length, story.length);
  state.settle();
}

function toType(value: unknown, name: string): string {
  if (typeof value === "string" && value !== "") return value;
  throw invalidArgument(name, "a name", value);
}

function toStandInText(value: unknown, name: string): string {
  if (isStandInText(toText(value, name))) return value as string;
  throw invalidArgument(name, "one line of text, without control characters", value);
}

/** A frozen copy. Whatever JSON would change or drop is refused, but for a property that is undefined. */
function toData(value: unknown, name: string, depth = 0): JsonValue {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value + 0;
  if (depth >= MAX_DATA_DEPTH) {
    throw new TomError("E_INVALIDARG", `an object's data is circular, or nested over ${MAX_DATA_DEPTH} deep`);
  }
  const copy = (item: unknown, key: string | number) => toData(item, `${name}.${key}`, depth + 1);
  if (Array.isArray(value)) return Object.freeze(Array.from(value, copy));
  if (Object.prototype.toString.call(value) !== "[object Object]") throw invalidArgument(name, "a JSON value", value);
  const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return Object.freeze(Object.fromEntries(entries.map(([key, item]) => [key, copy(item, key)])));
}

function toMembers(given: unknown): Partial<CustomObject> {
  return toRecord<CustomObject>(given, "object", { type: toType, data: toData, text: toStandInText });
}

/** The custom object that a character shows, as the application sees it. */
export function customObjectOf({ object }: Pick<CharFormat, "object">): CustomObject | null {
  if (object?.kind !== "custom") return null;
  const { type, data, text } = object;
  // What came from JSON or from a peer is not frozen.
  const form = publicForms.get(object) ?? Object.freeze({ type, data: toData(data, "data"), text });
  publicForms.set(object, form);
  return form;
}

/** The custom object at a range's start, if the range is an insertion point or exactly that object. */
export function customObjectAt({ story, start, end }: Cursor): CustomObject | null {
  return end - start <= 1 ? customObjectOf(story.chars.at(start)) : null;
}

export function insertCustomObject(cursor: Cursor, given: unknown): void {
  const { type, data = null, text } = toMembers(given);
  const object: Custom = {
    ...BLANK_OBJECT,
    kind: "custom",
    type: toType(type, "type"),
    data,
    text: toText(text, "text"),
  };
  setObject(cursor, object);
}

/** The unit stays, so that ranges keep their places and a collaborator's change merges with this one. */
export function changeCustomObject(cursor: Cursor, given: unknown): void {
  const { story, start } = cursor;
  if (!customObjectAt(cursor)) throw new TomError("E_INVALIDARG", "the range is not a custom object");
  replaceObject(story, start, { ...(story.chars.at(start).object as Custom), ...toMembers(given) });
}
