// The parts that describe a document: its title, its author and the like.
import type { Definitions, DocumentProperties } from "../../../model/definitions.js";
import type { Package } from "../package/package.js";
import { localName, type XmlNode } from "../xml/node.js";

export type PropertyElements = readonly (readonly [key: keyof DocumentProperties, element: string])[];

/** The kinds of part that Word lets controls bind to, by their fixed ids. */
export const BUILT_IN_STORES = new Map([
  ["{6C3C8BC8-F283-45AE-878A-BAB7291924A1}", "core-properties"],
  ["{6668398D-A668-4E3E-A5EB-62B293D839F1}", "extended-properties"],
]);

export const CORE_PROPERTIES: PropertyElements = [
  ["title", "dc:title"],
  ["subject", "dc:subject"],
  ["author", "dc:creator"],
  ["keywords", "cp:keywords"],
  ["comments", "dc:description"],
  ["category", "cp:category"],
  ["lastAuthor", "cp:lastModifiedBy"],
  ["created", "dcterms:created"],
  ["modified", "dcterms:modified"],
];
export const EXTENDED_PROPERTIES: PropertyElements = [
  ["company", "Company"],
  ["manager", "Manager"],
];

/** A `dataBinding` as `Converter.bindingOf` gives it. Prefixes are not compared. */
export function bindingOf({ attributes: { storeItemID = "", xpath = "" } }: XmlNode): string {
  const path = xpath.replace(/[\w.-]+:|\[1\]/g, "");
  const [key] =
    [...CORE_PROPERTIES, ...EXTENDED_PROPERTIES].find(([, name]) => path.endsWith(`Properties/${localName(name)}`)) ??
    [];
  const store = storeItemID.toUpperCase();
  // A control shows a date in a form of its own, which is no value for the property.
  return (BUILT_IN_STORES.has(store) && key !== "created" && key !== "modified" && key) || `${store}/${path}`;
}

export function readProperties(source: Package): DocumentProperties {
  const read = (kind: string, elements: PropertyElements) => {
    const nodes = source.parseOptional(source.related(kind))?.children ?? [];
    return elements.flatMap(([key, name]) => {
      const text = nodes.find((node) => localName(node.name) === localName(name))?.text;
      return text ? [[key, text]] : [];
    });
  };
  return Object.fromEntries([
    ...read("core-properties", CORE_PROPERTIES),
    ...read("extended-properties", EXTENDED_PROPERTIES),
  ]);
}

/** The elements of the custom properties, by their names. */
export function customPropertyNodes(source: Package): Map<string, XmlNode> {
  const nodes = source.parseOptional(source.related("custom-properties"))?.children ?? [];
  return new Map(
    nodes.flatMap((node) =>
      node.attributes.name && node.children[0] ? [[node.attributes.name, node.children[0]]] : [],
    ),
  );
}

export function customValueOf({ name, text }: XmlNode): string | number | boolean {
  if (localName(name) === "bool") return text === "true" || text === "1";
  const isNumber =
    /^(u?i[1248]|u?int|r[48]|decimal)$/.test(localName(name)) && Number.isFinite(Number.parseFloat(text));
  return isNumber ? Number.parseFloat(text) : text;
}

export function readCustomProperties(source: Package): Definitions["customProperties"] {
  return Object.fromEntries([...customPropertyNodes(source)].map(([name, value]) => [name, customValueOf(value)]));
}
