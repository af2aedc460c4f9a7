import { toBoolean, toBounded, toInteger } from "../../arguments.js";
import { tomNullCaret } from "../../constants.js";
import type { JsonValue } from "../../model/json-value.js";
import { MAX_STORY_LENGTH } from "../../wasm/text-buffer.js";
import { defineObject, type ObjectRenderer } from "../editing/custom-objects.js";
import { caretFromPoint, unitAtPoint } from "../navigation/geometry.js";
import type { Rect } from "../state/display.js";
import type { Flag } from "../types.js";
import { type TextDecoration, TextDecorations } from "./decorations.js";
import { liveState, TextDocumentBase } from "./document-base.js";
import { createRange, type TextRange } from "./range.js";

/** The members of `TextDocument` that concern its views. */
export abstract class TextDocumentDisplay extends TextDocumentBase {
  /** Holds screen updates until the matching `unfreeze`, and returns the freeze count. */
  freeze(): number {
    return ++liveState(this).freezeCount;
  }

  /** Takes back one `freeze`, and returns the count. At 0 the views repaint once. */
  unfreeze(): number {
    const count = Math.max(0, liveState(this).freezeCount - 1);
    liveState(this).freezeCount = count;
    liveState(this).settle();
    return count;
  }

  /** By how many units `count` more would pass the view's length limit, or with no view the engine's; else 0. */
  checkTextLimit(count: number): number {
    const limit = Math.min(liveState(this).display?.maxLength ?? Infinity, MAX_STORY_LENGTH - 1);
    return Math.max(0, this.storyLength - 1 + toInteger(count, "count") - limit);
  }

  /** An insertion point at or nearest a screen point; null with no view. */
  rangeFromPoint(x: number, y: number): TextRange | null {
    return this.rangeFromPoint2(x, y, 0);
  }

  /** `rangeFromPoint` with `TextRange.getPoint`'s options, such as `tomClientCoord`. */
  rangeFromPoint2(x: number, y: number, type: number): TextRange | null {
    const caret = caretFromPoint(liveState(this), x, y, type);
    return caret && createRange(liveState(this), caret.cp, caret.cp);
  }

  /** The main story's layer of decorations with this name. It is made at first use, on top of the others. */
  decorations<Data = unknown>(name: string): TextDecorations<Data> {
    return TextDecorations.named(liveState(this), name);
  }

  /** `TextDecorations.at` in every layer of the main story, the topmost layer first. */
  decorationsAt(cp: number): TextDecoration[] {
    return TextDecorations.allOf(liveState(this)).flatMap((layer) => layer.at(cp));
  }

  /** `TextDecorations.atPoint` in every layer, the topmost layer first. */
  decorationsAtPoint(x: number, y: number, type = 0): TextDecoration[] {
    return TextDecorations.allOf(liveState(this)).flatMap((layer) => layer.atPoint(x, y, type));
  }

  /**
   * Says how this document's views measure and draw the custom objects of a type; with null they show their text again.
   * Calling it again measures them afresh.
   */
  defineObject<Data = JsonValue>(type: string, renderer: ObjectRenderer<Data> | null): void {
    defineObject(liveState(this), type, renderer as ObjectRenderer | null);
  }

  /** A range over the picture or other object under a point, given as for `decorationsAtPoint`; null if there is none. */
  objectFromPoint(x: number, y: number, type = 0): TextRange | null {
    const state = liveState(this);
    const cp = unitAtPoint(state, x, y, type);
    return cp >= 0 && state.story.chars.at(cp).object ? createRange(state, cp + 1, cp) : null;
  }

  /** The view's client rectangle, less the insets under `tomIncludeInset`; null with no view. */
  getClientRect(type = 0): Rect | null {
    return liveState(this).display?.clientRect(toInteger(type, "type")) ?? null;
  }

  /** `tomNormalCaret`, `tomKoreanBlockCaret` or `tomNullCaret`. */
  get caretType(): number {
    return liveState(this).caretType;
  }

  set caretType(type: number) {
    liveState(this).caretType = toBounded(type, "caretType", 0, tomNullCaret);
    liveState(this).settle();
  }

  /** Whether hosts get `txNotify` calls. On at first. */
  get notificationMode(): boolean {
    return liveState(this).notifies;
  }

  set notificationMode(notifies: Flag) {
    liveState(this).notifies = toBoolean(notifies, "notificationMode");
  }

  /** Refreshes the selection and the caret in every view, and with `scrolls` brings them into sight. */
  update(scrolls: Flag = false): void {
    if (toBoolean(scrolls, "scrolls")) liveState(this).active.revealSelection();
    else liveState(this).settle();
  }

  /** Asks the view's host for a repaint. */
  updateWindow(): void {
    liveState(this).display?.repaint();
  }

  /** Says whether an input method is composing. Either way it ends the current run of typing. */
  setIMEInProgress(inProgress: Flag): void {
    const { active } = liveState(this);
    toBoolean(inProgress, "inProgress");
    active.typingRevision = -1;
  }

  /** Passes a notification code on to the view's host. */
  notify(code: number): void {
    liveState(this).display?.notify(toInteger(code, "code"));
  }

  /** Asks the view to beep. */
  sysBeep(): void {
    liveState(this).display?.beep();
  }
}
