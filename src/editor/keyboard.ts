// Keys, typing and input methods: from the mirror's events to the text services' messages.
import { type EditCommand, S_FALSE } from "../index.js";
import { listen, modifiersOf, type Session } from "./session.js";

/** The `keyCode` of a key that an input method has taken. Safari sends one after the composition has ended. */
const TAKEN_BY_INPUT_METHOD = 229;

export function handleKeyboard(session: Session): void {
  const { mirror, parts } = session;
  /** Where in the mirror the composition starts, once it has text. */
  let composedAt: number | undefined;

  listen(session, parts.mirror, "keydown", (event) => {
    if (event.defaultPrevented || event.isComposing || event.keyCode === TAKEN_BY_INPUT_METHOD) return;
    const { key, code } = event;
    const modifiers = modifiersOf(event);
    // Some layouts type characters with AltGr, which Windows reports as Control and Alt.
    if (!key || event.getModifierState("AltGraph")) return;
    mirror.adoptSelection();
    if (session.send({ type: "keydown", key, code, ...modifiers }) !== S_FALSE) event.preventDefault();
  });

  listen(session, parts.mirror, "beforeinput", (event) => {
    const { inputType } = event;
    if (mirror.composing) {
      // An on-screen keyboard may begin by taking up a word that is already there.
      if (inputType === "insertCompositionText") composedAt ??= mirror.adoptTarget(event);
      return;
    }
    if (event.defaultPrevented || !event.cancelable) return;
    event.preventDefault();
    mirror.adoptSelection();
    const text = event.data ?? event.dataTransfer?.getData("text/plain");
    if (text && inputType.startsWith("insert")) {
      // Spelling corrections and the accent menu of macOS replace text before the caret.
      mirror.adoptTarget(event);
      session.send({ type: "text", text }, inputType);
    } else {
      session.send({ type: "command", command: inputType as EditCommand }, inputType);
    }
  });

  listen(session, parts.mirror, "input", (event) => {
    // The element dispatches its own, for changes to the document.
    event.stopPropagation();
    const { inputType, data } = event as InputEvent;
    if (mirror.composing) {
      if (inputType !== "insertCompositionText") return;
      const text = data ?? "";
      const caret = Math.max(0, Math.min(mirror.caretOffset() - (composedAt ?? 0), text.length));
      session.send({ type: "compositionupdate", text, caret }, inputType);
      return;
    }
    const edit = mirror.nativeEdit();
    if (edit && session.editable) {
      session.document.selection.setRange(edit.start, edit.end);
      session.send(
        edit.text ? { type: "text", text: edit.text } : { type: "command", command: "deleteContentBackward" },
        inputType,
      );
    }
    mirror.refresh();
  });

  listen(session, parts.mirror, "compositionstart", () => {
    mirror.adoptSelection();
    mirror.composing = true;
    composedAt = undefined;
  });

  listen(session, parts.mirror, "compositionend", ({ data }) => {
    if (!mirror.composing) return;
    mirror.composing = false;
    // With no update there was nothing in the story to replace: the keyboard only underlined a word and let it go.
    if (composedAt !== undefined) session.send({ type: "compositionend", text: data }, "insertCompositionText");
    mirror.refresh();
  });

  const { signal } = session;
  document.addEventListener(
    "selectionchange",
    (event) => event.isTrusted && session.isOpen() && mirror.adoptSelection(),
    { signal },
  );
}
