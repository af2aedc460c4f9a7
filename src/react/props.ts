// What the component and the bare element take.
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { TomEditor, TomEditorEventMap } from "../editor/index.js";
import type { TextDocument } from "../index.js";

/** The `<tom-editor>` that a `ref` leads to. */
export type TomEditorElement = TomEditor;

/** What `onChange` is given. The content is worked out only if `target.value` is read. */
export interface TomEditorChangeEvent {
  /** The name that form libraries look for. */
  readonly type: "change";
  /** The editor. */
  readonly target: TomEditorElement;
  /** The editor too. */
  readonly currentTarget: TomEditorElement;
}

/** The properties of the element that JSX can set. */
type ElementProps = {
  [Name in
    | "format"
    | "name"
    | "placeholder"
    | "readOnly"
    | "disabled"
    | "required"
    | "maxLength"
    | "zoom"
    | "view"
    | "wrap"
    | "inputRules"
    | "markup"]?: TomEditorElement[Name] | undefined;
};

/** A listener for one of the element's own events. */
type Listener<Type extends keyof TomEditorEventMap> = ((event: TomEditorEventMap[Type]) => void) | undefined;

/** The props of `TomEditor`. Any other prop of an HTML element goes to `<tom-editor>`. */
export interface TomEditorProps
  extends ElementProps,
    Omit<HTMLAttributes<TomEditorElement>, keyof ElementProps | "defaultValue" | "onChange" | "onBeforeInput"> {
  /** The content, in `format`, of a controlled editor. A change that does not come back as `value` is taken back. */
  value?: string | undefined;
  /** The first content of an uncontrolled editor, and what a form's reset goes back to. */
  defaultValue?: string | undefined;
  /** The document to show, in place of the editor's own. */
  document?: TextDocument | undefined;
  /** The content changed, by the user's hand or a program's, other than through `value`. */
  onChange?: ((event: TomEditorChangeEvent) => void) | undefined;
  /** The user is about to edit. This is the DOM's event, with its `inputType`, and not React's. */
  onBeforeInput?: Listener<"beforeinput">;
  /** The selection moved. */
  onSelectionChange?: Listener<"selectionchange">;
  /** The user is following a link. */
  onLinkClick?: Listener<"linkclick">;
  /** The editor has something to tell the user. */
  onNotice?: Listener<"notice">;
  /** The lines in view may have changed. */
  onViewChange?: Listener<"viewchange">;
  /** The user clicked a custom object. */
  onObjectClick?: Listener<"objectclick">;
  /** The user asked for a context menu. */
  onTextMenu?: Listener<"textmenu">;
}

/** The props of a bare `<tom-editor>`. React 19 sets them as properties, and listens for events in lower case. */
export interface TomEditorAttributes
  extends ElementProps,
    Omit<DetailedHTMLProps<HTMLAttributes<TomEditorElement>, TomEditorElement>, keyof ElementProps> {
  /** The content, in `format`. */
  value?: string | undefined;
  /** The document to show. */
  document?: TextDocument;
  /** The user is about to edit. */
  onbeforeinput?: Listener<"beforeinput">;
  /** The selection moved. */
  onselectionchange?: Listener<"selectionchange">;
  /** The user is following a link. */
  onlinkclick?: Listener<"linkclick">;
  /** The editor has something to tell the user. */
  onnotice?: Listener<"notice">;
  /** The lines in view may have changed. */
  onviewchange?: Listener<"viewchange">;
  /** The user clicked a custom object. */
  onobjectclick?: Listener<"objectclick">;
  /** The user asked for a context menu. */
  ontextmenu?: Listener<"textmenu">;
}
