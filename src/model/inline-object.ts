// What stands in a line and is not text. Each is one U+FFFC, whose character format holds it.

import { TA_BASELINE } from "../constants.js";
import type { FloatingPosition } from "./floating-position.js";
import type { JsonValue } from "./json-value.js";
import type { Sides } from "./para-format.js";
import type { Retained } from "./retained.js";

export type { FloatingPosition };

/** An object is immutable plain data, and is compared by identity. */
interface ObjectBase {
  /** The size to show, in HIMETRIC (0.01 mm). */
  readonly width: number;
  readonly height: number;
  /** Under `TA_BASELINE`, how far the top is above the baseline, in HIMETRIC; 0 stands the object on it. */
  readonly ascent: number;
  /** `TA_BASELINE`, `TA_TOP` or `TA_BOTTOM`. */
  readonly align: number;
  readonly altText: string;
  /** Null if it stands in the line. */
  readonly position: FloatingPosition | null;
  /** The indexes of the stories that it owns. They go when it goes, and a copy of it gets copies of them. */
  readonly stories: readonly number[];
  readonly retained: Retained | null;
}

/** Its size is never 0. */
export interface Picture extends ObjectBase {
  readonly kind: "picture";
  /** The bytes of an image file. */
  readonly data: Uint8Array;
  /** Found from the bytes; `application/octet-stream` if they are of no known kind. */
  readonly mimeType: string;
  /** The fraction of the image that is cut away at each side. */
  readonly crop: readonly [left: number, top: number, right: number, bottom: number] | null;
  /** Degrees clockwise by which pages turn it. Files are written from `retained`. */
  readonly rotation?: number;
}

/** The mark of a footnote or an endnote. It owns one story, whose type tells which. */
export interface NoteMark extends ObjectBase {
  readonly kind: "note";
  /** What stands in place of a number; `""` for a numbered note. */
  readonly customMark: string;
}

/** A point in a box, as shares of its width and height. */
export type ShapePoint = readonly [x: number, y: number];

/** A part of a drawing, as near as a simple shape comes to it. Only pages draw it; files are written from `retained`. */
export interface Shape {
  /** Its edges, as shares of the drawing's width and height. */
  readonly box: Sides;
  /** A kind of figure that fills the box, or paths of straight lines in it. */
  readonly outline: "rectangle" | "rounded" | "ellipse" | readonly (readonly ShapePoint[])[];
  /** Degrees clockwise. */
  readonly rotation: number;
  /** `tomAutoColor` for none. */
  readonly fill: number;
  /** Its width is HIMETRIC. */
  readonly line: {
    readonly color: number;
    readonly width: number;
    readonly isDashed: boolean;
    readonly arrows: readonly [atStart: boolean, atEnd: boolean];
  } | null;
  readonly picture: Picture | null;
  /** WordArt's text, such as a watermark's, which is stretched over the box and takes the fill. */
  readonly wordArt?: string;
  readonly text: {
    /** Which of the drawing's `stories` it shows. */
    readonly index: number;
    /** HIMETRIC. */
    readonly insets: Sides;
    /** Vertical: 0 top, 1 centre, 2 bottom. */
    readonly alignment: number;
    /** The colour of its automatic text, if the shape gives one. */
    readonly color?: number;
    /** The way that upright lines run. */
    readonly direction?: "up" | "down";
  } | null;
}

/** Anything else. Each text box in it is a story that it owns; the rest is `retained`. */
export interface Drawing extends ObjectBase {
  readonly kind: "drawing";
  readonly subject: "textBox" | "shape" | "rule" | "chart" | "diagram" | "equation" | "embedded" | "other";
  /** An equation's linear text; otherwise `""`. */
  readonly text: string;
  /** How the file shows it, if it has a picture of it. */
  readonly preview: Picture | null;
  /** Its parts from the back to the front, if it is made of shapes. */
  readonly shapes?: readonly Shape[];
}

/** An application's own object, such as a mention. It has no size: a view asks the application for one. */
export interface Custom extends ObjectBase {
  readonly kind: "custom";
  /** The application's name for what it is; never `""`. */
  readonly type: string;
  readonly data: JsonValue;
  /** What stands for it where it cannot be kept or drawn. It has no control character, line break or U+FFFC. */
  readonly text: string;
}

export type InlineObject = Picture | NoteMark | Drawing | Custom;

/** How many levels of arrays and objects a custom object's data may have. */
export const MAX_DATA_DEPTH = 32;

/** Whether a text may stand for a custom object: it must not end a line, a cell or a paragraph, or hold an object. */
export function isStandInText(text: string): boolean {
  return !/[\p{Cc}\u2028\u2029\ufff9-\ufffc]/u.test(text);
}

/** The loss of a file that holds a custom object's text in its place. */
export const CUSTOM_LOSS = "Custom objects are reduced to their text.";

/** What an object has unless it says otherwise. */
export const BLANK_OBJECT: ObjectBase = {
  width: 0,
  height: 0,
  ascent: 0,
  align: TA_BASELINE,
  altText: "",
  position: null,
  stories: [],
  retained: null,
};

/** The picture that a character shows, if its object is one. */
export function pictureOf({ object }: { readonly object: InlineObject | null }): Picture | null {
  return object?.kind === "picture" ? object : null;
}
