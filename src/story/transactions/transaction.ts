// The public form of a transaction. It is plain JSON, and a format that programs store: it changes only with `version`.

import type { JsonValue } from "../../model/json-value.js";

/** Runs of formats, as pairs of a length and an index into `Transaction.formats`. */
export type EncodedRuns = readonly number[];

/** One change to the story with the index `story`. Positions are those that the earlier patches leave. */
export type TransactionPatch =
  | {
      /** `removed` units at `start` become `text`. The markers of anchors there go to `offsets` in it. */
      readonly kind: "splice";
      readonly story: number;
      readonly start: number;
      readonly removed: number;
      readonly text: string;
      readonly chars: EncodedRuns;
      readonly paras: EncodedRuns;
      readonly offsets: readonly number[];
    }
  | {
      /** The units from `start` become `text`, and keep their formats. */
      readonly kind: "overwrite";
      readonly story: number;
      readonly start: number;
      readonly text: string;
    }
  | {
      /** The text from `start` gets new character or paragraph formats. `was` is a hash of the old ones. */
      readonly kind: "chars" | "paras";
      readonly story: number;
      readonly start: number;
      readonly runs: EncodedRuns;
      readonly was: number;
    }
  | {
      /** A bookmark, a field or the like comes, changes or goes. A rank orders the markers at one position. */
      readonly kind: "addAnchor" | "changeAnchor" | "removeAnchor";
      readonly story: number;
      readonly start: number;
      readonly end: number;
      readonly startRank: number;
      readonly endRank: number;
      readonly anchor: JsonValue;
      /** A hash of what the anchor was, and of how many the story then has. */
      readonly was?: number;
    }
  | {
      /**
       * A story comes, whole. For story 0 this starts a new document, as `load` does. `markers` are pairs of a position
       * and an index into `anchors`, which each come twice.
       */
      readonly kind: "addStory";
      readonly story: number;
      readonly type: number;
      readonly text: string;
      readonly chars: EncodedRuns;
      readonly paras: EncodedRuns;
      readonly anchors: readonly JsonValue[];
      readonly markers: readonly number[];
    }
  | {
      /** A story gets another type, or with null goes. */
      readonly kind: "changeStory";
      readonly story: number;
      readonly type: number | null;
    }
  | {
      /** The document's default formats, as indexes into `Transaction.formats`, and its tab distance in twips. */
      readonly kind: "defaults";
      readonly story: 0;
      readonly char: number;
      readonly para: number;
      readonly tabStop: number;
    }
  | {
      /** The document's styles, lists or properties are replaced. */
      readonly kind: "definitions";
      readonly story: 0;
      readonly changes: JsonValue;
      /** A hash of those that they replace, as they were before the transaction. */
      readonly was?: number;
    };

/** All that one call changed, as plain JSON. `TextDocument.apply` makes the same changes to an equal document. */
export interface Transaction {
  /** The version of this form: 1. */
  readonly version: number;
  /** As in `TextChange`. */
  readonly origin: string;
  /** The length and a hash of the text of each story that it changes, as they were before. */
  readonly base: readonly { readonly story: number; readonly length: number; readonly hash: number }[];
  /** The changes, in order. */
  readonly patches: readonly TransactionPatch[];
  /** The formats that the patches use, each as the properties that differ from the engine's defaults. */
  readonly formats: readonly JsonValue[];
}

export const TRANSACTION_VERSION = 1;
