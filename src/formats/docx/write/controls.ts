// Content controls. Their value is their text, and everything else that states it is made to agree.
import type { ContentControl } from "../../../model/anchor.js";
import { hardMarkPattern } from "../../../model/characters.js";
import { keptAs } from "../kept.js";
import { plainMarkup } from "../package/markup.js";
import { BOXES } from "../properties/vocabulary.js";
import { childOf, element, named, valOf, withChildren, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { serializeAll } from "../xml/serialize.js";
import type { DocumentContext, Place } from "./context.js";
import type { Tags } from "./runs.js";

const BINDINGS = ["dataBinding", "w15:dataBinding"];
const CHECKED = /[☒☑🗹✓✔]/u;

function newProperties({ form: { type, name, choices }, tag, placeholder }: ContentControl, text: string): XmlNode {
  const items = choices.map(({ text: displayText, value }) => element("listItem", { displayText, value }));
  const state = (key: string, character: string) =>
    element(`w14:${key}`, { "w14:val": character.charCodeAt(0).toString(16), "w14:font": "MS Gothic" });
  const typed = {
    text: () => element("text"),
    date: () => element("date"),
    dropDown: () => element("dropDownList", undefined, items),
    comboBox: () => element("comboBox", undefined, items),
    checkBox: () =>
      element("w14:checkbox", undefined, [state("checkedState", BOXES[1]), state("uncheckedState", BOXES[0])]),
  }[type as string];
  const prompts = placeholder !== "" && text === placeholder;
  return element("sdtPr", undefined, [
    name && element("alias", name),
    tag && element("tag", tag),
    element("id", 1),
    prompts && element("showingPlcHdr"),
    typed?.(),
  ]);
}

/**
 * The date that a text gives, as the format stores one; undefined if it is not plain which it is. Its numbers are in the
 * order of a `picture` such as `dd.MM.yy`, unless the year comes first or the month has an English name.
 */
function dateOf(text: string, picture = ""): string | undefined {
  const numbers = text.match(/\d+/g)?.map(Number) ?? [];
  const order = numbers[0] > 999 ? "yMd" : picture.replace(/'.*?'|ddd+|MMM+|[^dMy]|(.)(?=\1)/g, "");
  const [year, month, day] = [..."yMd"].map((letter) => numbers[order.indexOf(letter)]);
  let date = new Date(Date.UTC(year < 100 ? year + 2000 : year, month - 1, day));
  if (date.getUTCMonth() !== month - 1)
    date = new Date(/[a-z]{3}.*\d{4}/i.test(text) && /\b\d\d?\b/.test(text) ? `${text} UTC` : "");
  return date.getUTCFullYear() <= 9999 ? `${date.toISOString().slice(0, 10)}T00:00:00Z` : undefined;
}

/** One child of `sdtPr` for a control that now shows `text`, and the value to store if it is the one that decides that. */
function withValue(node: XmlNode, { form }: ContentControl, text: string): [XmlNode, string?] {
  if (node.name === "w14:checkbox") {
    const code = Number.parseInt(childOf(node, "w14:checkedState")?.attributes["w14:val"] ?? "", 16);
    const isChecked = CHECKED.test(text) || text.charCodeAt(0) === code;
    const others = node.children.filter(({ name }) => name !== "w14:checked");
    return [withChildren(node, [element("w14:checked", { "w14:val": Number(isChecked) }), ...others]), `${isChecked}`];
  }
  if (node.name === "date") {
    const fullDate = dateOf(text, valOf(node, "dateFormat"));
    const storage = valOf(node, "storeMappedDataAs");
    const stored = storage === "text" ? text : storage === "date" ? fullDate?.slice(0, 10) : fullDate;
    return [element("date", { ...node.attributes, fullDate }, node.children), stored ?? text];
  }
  if (node.name !== "dropDownList" && node.name !== "comboBox") return [node];
  const value = form.choices.find((choice) => choice.text === text)?.value ?? text;
  return [
    element(
      node.name,
      { ...node.attributes, lastValue: node.attributes.lastValue === undefined ? undefined : value },
      node.children,
    ),
    value,
  ];
}

/**
 * The element for a control that spans `text`. If it `isSplit` across paragraphs, the rest is in other elements, whose
 * label is the id of the first.
 */
export function controlTags(
  control: ContentControl,
  text: string,
  isSplit: boolean,
  context: DocumentContext,
  place: Place,
): Tags {
  const { target, ids, data } = context;
  const kept = keptAs("control", control.retained);
  const nodes = parseMarkup(kept?.markup.xml ?? "");
  const properties = named(nodes, "sdtPr") ?? (kept ? element("sdtPr") : newProperties(control, text));
  const id = ids.controls.claim(valOf(properties, "id") ?? 1);
  let children = properties.children.map((node) => (node.name === "id" ? element("id", id) : node));
  const without = (...names: string[]) => children.filter(({ name }) => !names.includes(name));
  // In another file its data and its prompt are missing, or are another control's.
  if (kept?.fileId !== target.source.id) children = without(...BINDINGS, "placeholder");
  if (text !== kept?.text) {
    let value = text
      .replace(hardMarkPattern(), "\n")
      .replaceAll("\v", "\n")
      .replace(/[\ufff9\ufffb]\n|\ufffc/g, "");
    if (kept) children = without("showingPlcHdr");
    children = children.map((node) => {
      const [changed, stored = value] = withValue(node, control, text);
      value = stored;
      return changed;
    });
    const binding = children.find(({ name }) => BINDINGS.includes(name));
    // The stored form of rich text is a whole document, which would bring the old text back.
    const isRich = binding?.name === "w15:dataBinding" && control.form.type === "richText";
    const isSection = named(children, "w15:repeatingSection") ?? named(children, "picture");
    if (
      binding &&
      !isSection &&
      !data.holdsProperty(kept?.binding, value) &&
      (!data.bind(binding.attributes, isRich ? "" : value, (loss) => context.lose(loss)) || isRich)
    )
      children = without(...BINDINGS);
  }
  // Word would show the whole of a stored value in the first piece.
  if (isSplit) children = without(...BINDINGS);
  if (isSplit && !named(children, "id"))
    children = children.toSpliced(
      children.findLastIndex(({ name }) => /^(rPr|alias|tag)$/.test(name)) + 1,
      0,
      element("id", id),
    );
  const xml = serializeAll([withChildren(properties, children), named(nodes, "sdtEndPr")]);
  const own = ids.unique(target.adoptWithParts({ ...(kept?.markup ?? plainMarkup("")), xml }, place.part));
  const resume = () => `<w:sdt><w:sdtPr><w:label w:val="${id}"/></w:sdtPr><w:sdtContent>`;
  return { start: `<w:sdt>${own}<w:sdtContent>`, end: "</w:sdtContent></w:sdt>", resume };
}
