// The text of a page to tags, text and comments for the tree builder.
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { Tokenizer } from "htmlparser2";
import type { Job } from "../../converter.js";
import { PARSE_STEP } from "../../markup/limits.js";
import { NO_ATTRIBUTES, newAttributes, RAW_TEXT } from "./tags.js";
import { type Sink, TreeBuilder } from "./tree.js";

/** Parses a page or a fragment into `sink`. */
export function* parseHtml<Element>(html: string, sink: Sink<Element>): Job<void> {
  const tree = new TreeBuilder(sink);
  // Read as HTML, the `<script/>` or `<title/>` of an XHTML file would swallow the page.
  const isXhtml = /^\s*<\?xml\s|xmlns=["']http:\/\/www\.w3\.org\/1999\/xhtml/.test(html.slice(0, 1024));
  let name = "";
  let offset = 0;
  let attributes: Record<string, string> | undefined;
  let attribute = "";
  let value = "";
  let text = "";
  let isRaw = false;
  const nameAt = (start: number, end: number) => html.slice(start, end).toLowerCase();
  // Text comes in pieces, at the steps of the parse; the sink gets it whole.
  const flushText = () => {
    if (text) tree.text(isRaw || !text.includes("&") ? text : decodeHTML(text));
    text = "";
  };
  const comment = (start: number, end: number, trailing = 0) => {
    flushText();
    sink.comment(html.slice(start, end - trailing));
  };
  const tokenizer = new Tokenizer(
    // The tokenizer skips through text far faster when it need not look for entities.
    { recognizeSelfClosing: isXhtml, decodeEntities: false },
    {
      onopentagname(start, end) {
        flushText();
        name = nameAt(start, end);
        offset = start;
        attributes = undefined;
        isRaw = RAW_TEXT.has(name) && !tree.isForeign;
      },
      onattribname(start, end) {
        attribute = nameAt(start, end);
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribentity() {},
      onattribend() {
        attributes ??= newAttributes();
        attributes[attribute] ??= value.includes("&") ? decodeHTMLAttribute(value) : value;
        value = "";
      },
      onopentagend: () => tree.start({ name, attributes: attributes ?? NO_ATTRIBUTES, offset }),
      onselfclosingtag() {
        isRaw &&= !isXhtml;
        // Word's `<o:p/>` and the like are XML.
        tree.start({ name, attributes: attributes ?? NO_ATTRIBUTES, offset }, true, isXhtml || name.includes(":"));
      },
      onclosetag(start, end) {
        flushText();
        isRaw = false;
        tree.end(nameAt(start, end));
      },
      ontext(start, end) {
        text += html.slice(start, end);
      },
      ontextentity() {},
      oncomment: comment,
      oncdata(start, end, trailing) {
        flushText();
        if (tree.isForeign) tree.text(html.slice(start, end - trailing));
      },
      ondeclaration: comment,
      onprocessinginstruction: comment,
      onend: flushText,
      isInForeignContext: () => tree.isForeign,
    },
  );
  for (let at = 0; at < html.length; at += PARSE_STEP) {
    if (at > 0) yield at / html.length;
    tokenizer.write(html.slice(at, at + PARSE_STEP));
  }
  tokenizer.end();
  tree.finish();
}
