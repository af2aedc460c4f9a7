// The text that kept markup shows: WordArt, which watermarks are, and phonetic guides.
import type { Retained } from "../../model/retained.js";
import { keptAs, retain } from "./kept.js";
import { escaped } from "./xml/serialize.js";
import { unescaped } from "./xml/tags.js";

/** The start of a text with a space at either end, which Word would drop. */
const EDGE_SPACE = /<w:t>(?= |[^<]* <)/g;

export function rewordDocx(retained: Retained, change: (text: string) => string): Retained {
  const changed = (xml: string, place: RegExp) =>
    xml.replace(place, (_, before, text) => before + escaped(change(unescaped(text))));
  const object = keptAs("object", retained);
  const wrapper = keptAs("wrapper", retained);
  if (object) {
    const xml = changed(object.markup.xml, /(<v:textpath[^>]* string=")([^"]+)/g);
    return retain("object", { ...object, markup: { ...object.markup, xml } }, retained.loss);
  }
  if (!wrapper) return retained;
  const start = changed(wrapper.start, /(<w:t\b[^>]*>)([^<]+)/g).replace(EDGE_SPACE, '<w:t xml:space="preserve">');
  return retain("wrapper", { ...wrapper, start }, retained.loss);
}
