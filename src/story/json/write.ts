// A document as JSON. Equal documents give equal text, whatever edits made them.

import { indexIn } from "../../index-in.js";
import type { Anchor, Marker } from "../../model/anchor.js";
import { toBase64 } from "../../model/base64.js";
import { type CharFormat, withoutObject } from "../../model/char-format.js";
import { OBJECT_TEXT } from "../../model/characters.js";
import { NO_DEFINITIONS } from "../../model/definitions.js";
import { BLANK_OBJECT } from "../../model/inline-object.js";
import type { JsonValue } from "../../model/json-value.js";
import type { ParaFormat } from "../../model/para-format.js";
import type { DocumentModel } from "../document-model.js";
import type { Story } from "../story.js";
import { encodeFormat, encodeWith, sameData } from "../transactions/json.js";
import {
  type AnchorJSON,
  BLANK_ANCHOR,
  type DocumentJSON,
  JSON_VERSION,
  type RunJSON,
  type StoryJSON,
} from "./form.js";

/** The members of `data` that differ from those of `blank`, by name. */
function ownMembers(data: object, blank: object): object {
  const own = Object.entries(data).filter(([key, value]) => !sameData(value, blank[key as keyof object]));
  return Object.fromEntries(own.sort(([a], [b]) => (a < b ? -1 : 1)));
}

class JsonWriter {
  readonly #fonts = new Map<CharFormat, number>();
  readonly #paras = new Map<ParaFormat, number>();
  readonly #bytes = new Map<string, number>();
  readonly #indexesOfBytes = new Map<Uint8Array, number>();

  write(document: DocumentModel<Story>): DocumentJSON {
    const { char, para, tabStop } = document.defaults;
    const defaults = { font: indexIn(this.#fonts, char), para: indexIn(this.#paras, para), tabStop };
    const stories = document.allStories().map((story) => this.#story(story));
    const styleSheet = ownMembers(document.definitions.styleSheet, {});
    const definitions = ownMembers({ ...document.definitions, styleSheet }, NO_DEFINITIONS);
    return {
      version: JSON_VERSION,
      stories,
      fonts: Array.from(this.#fonts.keys(), encodeFormat),
      paras: Array.from(this.#paras.keys(), encodeFormat),
      defaults,
      ...(Object.keys(definitions).length > 0 && { definitions: this.#data(definitions) }),
      ...(this.#bytes.size > 0 && { bytes: [...this.#bytes.keys()] }),
    };
  }

  #story({ index, type, length, text, chars, paras, anchors }: Story): StoryJSON {
    const whole = text.slice(0, length);
    const runs: RunJSON[] = [];
    for (let start = 0, end = 0; start < length; start = end) {
      const char = chars.at(start);
      const { object } = char;
      const font = indexIn(this.#fonts, withoutObject(char));
      const para = indexIn(this.#paras, paras.at(start));
      end = object ? start + 1 : Math.min(chars.runEnd, paras.runEnd);
      runs.push({
        text: object ? OBJECT_TEXT : whole.slice(start, end),
        ...(font > 0 && { font }),
        ...(para > 0 && { para }),
        ...(object && { object: this.#data({ kind: object.kind, ...ownMembers(object, BLANK_OBJECT) }) }),
      });
    }
    return { index, type, runs, ...(anchors?.markerCount && { anchors: this.#anchors(anchors.slice(0, length)) }) };
  }

  #anchors(markers: readonly Marker[]): AnchorJSON[] {
    const places = new Map<Anchor, number[]>();
    let rank = 0;
    markers.forEach(({ cp, anchor }, i) => {
      rank = markers[i - 1]?.cp === cp ? rank + 1 : 0;
      places.set(anchor, [...(places.get(anchor) ?? []), cp, rank]);
    });
    return Array.from(places, ([anchor, [start, startRank, end, endRank]]) => {
      const data = anchor.kind === "section" ? { ...anchor, format: ownMembers(anchor.format, {}) } : anchor;
      const ranks = startRank + endRank > 0 ? [startRank, endRank] : undefined;
      return this.#data({ kind: anchor.kind, start, end, ranks, ...ownMembers(data, BLANK_ANCHOR) }) as AnchorJSON;
    });
  }

  #data(value: object): JsonValue {
    return encodeWith((bytes) => {
      const index = this.#indexesOfBytes.get(bytes) ?? indexIn(this.#bytes, toBase64(bytes));
      this.#indexesOfBytes.set(bytes, index);
      return index;
    }, value);
  }
}

/** `TextDocument.toJSON`. */
export function documentToJSON(document: DocumentModel<Story>): DocumentJSON {
  return new JsonWriter().write(document);
}
