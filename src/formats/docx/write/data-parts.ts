// The parts that hold data: the document's properties, and the custom XML that content controls are bound to.
import type { Definitions, DocumentProperties } from "../../../model/definitions.js";
import { isEqual } from "../equality.js";
import { kindOf, type Part, unlessDamaged } from "../package/package.js";
import type { PackageWriter } from "../package/package-writer.js";
import {
  BUILT_IN_STORES,
  CORE_PROPERTIES,
  customPropertyNodes,
  customValueOf,
  EXTENDED_PROPERTIES,
  type PropertyElements,
} from "../properties/metadata.js";
import type { SourceFile } from "../source.js";
import { SCHEMAS } from "../xml/namespaces.js";
import { type Attributes, localName } from "../xml/node.js";
import { escaped, XML_DECLARATION } from "../xml/serialize.js";
import { isKnownPath, withTextAt } from "../xml/set-text.js";

const BINDING_LOSS = "A content control with an unusual path is no longer bound, and its data keeps the old value.";
const OFFICE_TYPES = "application/vnd.openxmlformats-officedocument";
const CORE_NAMESPACES: Record<string, string> = {
  cp: `${SCHEMAS}package/2006/metadata/core-properties`,
  dc: "http://purl.org/dc/elements/1.1/",
  dcterms: "http://purl.org/dc/terms/",
  xsi: "http://www.w3.org/2001/XMLSchema-instance",
};
const CUSTOM_FORMAT_ID = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}";

const declaration = (prefix: string) => ` xmlns:${prefix}="${CORE_NAMESPACES[prefix]}"`;

/** A part of properties with the element `name` set to `value`, or without it for `""`. */
function withProperty(xml: string, name: string, value: string): string {
  const local = localName(name);
  const [prefix] = name.split(":");
  const others = xml.replace(new RegExp(`<((?:\\w+:)?${local})(?:\\s[^<>]*?)?(?:/>|>[^<]*</\\1\\s*>)`), "");
  if (!value) return others;
  const isDate = prefix === "dcterms";
  const undeclared = [prefix, isDate ? "xsi" : ""].filter(
    (each) => CORE_NAMESPACES[each] && !xml.includes(declaration(each)),
  );
  const added = `<${name}${undeclared.map(declaration).join("")}${isDate ? ' xsi:type="dcterms:W3CDTF"' : ""}>${escaped(value)}</${name}>`;
  const opened = others.replace(/<((?:\w+:)?(?:coreP|P)roperties)(\s[^<>]*)?\/>/, "<$1$2></$1>");
  const end = opened.lastIndexOf("</");
  return opened.slice(0, end) + added + opened.slice(end);
}

export class DataParts {
  readonly #target: PackageWriter;
  /** The text of the parts that have been changed. */
  readonly #texts = new Map<string, string>();
  readonly #stores = new Map<string, Part[]>();
  #properties: Readonly<Record<string, string | undefined>> | undefined;

  constructor(target: PackageWriter) {
    this.#target = target;
  }

  setProperties({ properties, customProperties }: Definitions, file: SourceFile): void {
    this.#properties = { ...properties };
    const namespace = (kind: string) => this.#target.inForm(`${SCHEMAS}officeDocument/2006/${kind}`);
    const core = `<cp:coreProperties${Object.keys(CORE_NAMESPACES).map(declaration).join("")}></cp:coreProperties>`;
    const extended = `<Properties xmlns="${namespace("extended-properties")}"></Properties>`;
    this.#setKind("core", CORE_PROPERTIES, core, properties, file.properties);
    this.#setKind("extended", EXTENDED_PROPERTIES, extended, properties, file.properties);
    if (isEqual(customProperties, file.customProperties)) return;
    const old = customPropertyNodes(this.#target.source);
    const entries = Object.entries(customProperties).map(([name, value], i) => {
      const was = old.get(name);
      const isInteger = Number.isInteger(value) && Math.abs(value as number) < 2 ** 31;
      const usual =
        typeof value === "string" ? "lpwstr" : typeof value === "boolean" ? "bool" : isInteger ? "i4" : "r8";
      const type = was && customValueOf(was) === value ? localName(was.name) : usual;
      return `<property fmtid="${CUSTOM_FORMAT_ID}" pid="${i + 2}" name="${escaped(name)}"><vt:${type}>${escaped(`${value}`)}</vt:${type}></property>`;
    });
    const start = `<Properties xmlns="${namespace("custom-properties")}" xmlns:vt="${namespace("docPropsVTypes")}">`;
    const part = this.#target.writeRelated(
      this.#target.root,
      "custom-properties",
      "docProps/custom.xml",
      `${OFFICE_TYPES}.custom-properties+xml`,
    );
    this.#target.setText(part, `${XML_DECLARATION}${start}${entries.join("")}</Properties>`);
  }

  /** Whether `setProperties` has stored this value for a control's binding. An empty property has no element to find. */
  holdsProperty(binding: string | undefined, value: string): boolean {
    if (!this.#properties || !binding || binding.includes("/")) return false;
    return (this.#properties[binding] ?? "") === value;
  }

  /** Stores a control's value where its `dataBinding` says, and returns whether there is such a place. */
  bind(binding: Attributes, value: string, lose: (loss: string) => void): boolean {
    const attribute = (name: string) => binding[name] ?? binding[`w:${name}`] ?? "";
    const stores = this.#storesOf(attribute("storeItemID").toUpperCase());
    for (const part of stores) {
      const xml = withTextAt(this.#textOf(part), attribute("xpath"), value);
      if (xml === undefined) continue;
      this.#texts.set(part.name, xml);
      this.#target.setText(this.#target.write(part.name, part.contentType), xml);
      return true;
    }
    if (stores.length > 0 && !isKnownPath(attribute("xpath"))) lose(BINDING_LOSS);
    return false;
  }

  #textOf(part: Part): string {
    return this.#texts.get(part.name) ?? unlessDamaged(() => this.#target.source.textOf(part)) ?? "";
  }

  /** The parts that a binding may mean: the one with its id, or else any. */
  #storesOf(id: string): Part[] {
    const { source } = this.#target;
    let stores = this.#stores.get(id);
    if (stores) return stores;
    const builtIn = source.related(BUILT_IN_STORES.get(id) ?? "?");
    const custom = (source.main?.relationships ?? []).flatMap(
      (each) => (kindOf(each) === "customXml" && source.find(each.partName)) || [],
    );
    const hasId = ({ relationships }: Part) =>
      relationships.some(
        ({ partName }) =>
          id &&
          partName &&
          this.#textOf(source.find(partName) as Part)
            .toUpperCase()
            .includes(id),
      );
    stores = builtIn ? [builtIn] : custom.some(hasId) ? custom.filter(hasId) : custom;
    this.#stores.set(id, stores);
    return stores;
  }

  #setKind(
    kind: "core" | "extended",
    elements: PropertyElements,
    empty: string,
    now: DocumentProperties,
    before: DocumentProperties,
  ): void {
    const target = this.#target;
    const changed = elements.filter(([key]) => (now[key] ?? "") !== (before[key] ?? ""));
    if (changed.length === 0) return;
    const old = target.source.related(`${kind}-properties`);
    let xml = old && target.source.parseOptional(old) ? this.#textOf(old) : XML_DECLARATION + empty;
    for (const [key, name] of changed) xml = withProperty(xml, name, now[key] ?? "");
    const [usualName, type] =
      kind === "core" ? ["core", "application/vnd.openxmlformats-package"] : ["app", OFFICE_TYPES];
    const part = target.writeRelated(
      target.root,
      `${kind}-properties`,
      `docProps/${usualName}.xml`,
      `${type}.${kind}-properties+xml`,
    );
    this.#texts.set(part.name, xml);
    target.setText(part, xml);
  }
}
