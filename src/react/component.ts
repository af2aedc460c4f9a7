// The component. React 18 gives a custom element only attributes, so effects set its content and listen to it.
import {
  createElement,
  type ForwardRefExoticComponent,
  forwardRef,
  type RefAttributes,
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import type { TomEditorElement, TomEditorProps } from "./props.js";

/** React 18 warns of a layout effect on a server, where no effect runs. */
const useDomEffect = typeof window === "undefined" ? useEffect : useLayoutEffect;

/** The props that listen to the element's own events. Each event is named as its prop is, in lower case. */
const LISTENERS = [
  "onBeforeInput",
  "onSelectionChange",
  "onLinkClick",
  "onNotice",
  "onViewChange",
  "onObjectClick",
  "onTextMenu",
] as const;

/** What React itself passes to the element. A property that it sets must never be `undefined`. */
function attributesOf(props: TomEditorProps): Record<string, unknown> {
  const { value, defaultValue, document, onChange, className, readOnly, maxLength, inputRules, ...others } = props;
  const {
    format = "text",
    name = "",
    placeholder = "",
    zoom = 1,
    view = "flow",
    wrap = "soft",
    markup = "all",
    disabled,
    required,
  } = others;
  const attributes: Record<string, unknown> = {
    ...others,
    format,
    name,
    placeholder,
    zoom,
    view,
    wrap,
    markup,
    inputrules: inputRules ? "" : undefined,
    class: className,
    readonly: readOnly ? "" : undefined,
    maxlength: maxLength,
    disabled: disabled || undefined,
    required: required || undefined,
  };
  for (const listener of LISTENERS) delete attributes[listener];
  return attributes;
}

/** A `<tom-editor>`: controlled if it has a `value`, like a `<textarea>`. Its `ref` is the element. */
export const TomEditor: ForwardRefExoticComponent<TomEditorProps & RefAttributes<TomEditorElement>> = forwardRef(
  function TomEditor(props, ref) {
    const { value, defaultValue, document, onChange } = props;
    const element = useRef<TomEditorElement>(null);
    const latest = useRef(props);
    /** The changes that the document has had, and whether one that comes now is the component's own. */
    const changes = useRef({ count: 0, isOwn: false }).current;
    /** How many of those `onChange` had been told of when this render began. */
    const [toldCount, setToldCount] = useState(0);
    /** A server sends it as the attribute, so that the editor has its content before React starts. */
    const [firstValue] = useState(document ? undefined : (value ?? defaultValue));
    const isWatched = value !== undefined || onChange !== undefined;

    /** Changes the element without telling `onChange`. */
    function write(change: (editor: TomEditorElement) => void): void {
      changes.isOwn = true;
      try {
        if (element.current) change(element.current);
      } finally {
        changes.isOwn = false;
      }
    }

    useDomEffect(() => {
      latest.current = props;
    });

    useDomEffect(() => {
      if (document) write((editor) => Object.assign(editor, { document }));
    }, [document]);

    useDomEffect(() => {
      if (defaultValue !== undefined) write((editor) => editor.setAttribute("value", defaultValue));
    }, [defaultValue]);

    useDomEffect(() => {
      // A value from before the last change would undo that change. Another render follows.
      if (value !== undefined && toldCount === changes.count) write((editor) => Object.assign(editor, { value }));
    }, [value, toldCount, document]);

    useDomEffect(() => {
      const editor = element.current;
      if (!editor || !isWatched) return;
      let isPending = false;
      const tell = () => {
        isPending = false;
        setToldCount(changes.count);
        latest.current.onChange?.({ type: "change", target: editor, currentTarget: editor });
      };
      return editor.document.onTransaction(() => {
        if (changes.isOwn) return;
        changes.count++;
        // A toolbar's button may make several changes, and the value is dear.
        if (!isPending) queueMicrotask(tell);
        isPending = true;
      });
    }, [document, isWatched]);

    useDomEffect(() => {
      const listening = new AbortController();
      for (const name of LISTENERS) {
        const listener = (event: Event) => latest.current[name]?.(event as never);
        element.current?.addEventListener(name.slice("on".length).toLowerCase(), listener, listening);
      }
      return () => listening.abort();
    }, []);

    useImperativeHandle(ref, () => element.current as TomEditorElement, []);

    return createElement("tom-editor", { ...attributesOf(props), value: firstValue, ref: element });
  },
);
