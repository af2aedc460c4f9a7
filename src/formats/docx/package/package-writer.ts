// Assembles a Word file from parts that are written afresh and parts that are copied, still packed, from the source.
import type { Picture } from "../../../model/inline-object.js";
import { memoized } from "../../markup/values.js";
import { utf8Of } from "../xml/bytes.js";
import { isExtension, isStrictForm, NAMESPACES, SCHEMAS, strictForm } from "../xml/namespaces.js";
import { escaped, XML_DECLARATION } from "../xml/serialize.js";
import { type Markup, namesRelationship, RELATIONSHIP_ATTRIBUTE } from "./markup.js";
import {
  CONTENT_TYPES_NAME,
  extensionOfPart,
  folderOf,
  kindOf,
  type Package,
  type Part,
  type Relationship,
  relationshipsNameOf,
} from "./package.js";
import type { ZipEntry } from "./zip-reader.js";
import { pack, writeZip } from "./zip-writer.js";
import { checksumOf } from "./zlib.js";

const WORD_TYPES = "application/vnd.openxmlformats-officedocument.wordprocessingml";
const RELATIONSHIPS_TYPE = "application/vnd.openxmlformats-package.relationships+xml";
const OTHER_PREFIX = /[< ](?!w:|xml:)\w+:/;
const PREFIX_USES = /[< ](?!w:|xml)\w+:| Requires="[^"]*"/g;

export function wordContentType(kind: string): string {
  return `${WORD_TYPES}.${kind}+xml`;
}

function packXml(name: string, xml: string): ZipEntry {
  return pack(name, utf8Of(xml));
}

function isSamePart(a: Part, b: Part): boolean {
  return a.checksum === b.checksum && a.size === b.size;
}

/** The path from the folder of one part to another part. */
function pathBetween(from: string, to: string): string {
  let folder = folderOf(from);
  let up = "";
  for (; !to.startsWith(folder); up += "../") folder = folderOf(folder.slice(0, -1));
  return up + to.slice(folder.length).replace(/%(?![\da-f]{2})|[ #?[\]]/gi, encodeURIComponent);
}

/** A part that is written afresh. It keeps those of its old relationships that nothing in the document has taken over. */
export class PartWriter {
  readonly name: string;
  readonly contentType: string;
  readonly relationships: Set<Relationship>;
  /** Gives the packed content, once every part has been written. */
  content: (() => ZipEntry) | undefined = undefined;
  /** The markup inside its root, if `setRoot` has given it. */
  body: string | undefined = undefined;
  readonly #byTarget = new Map<string, Relationship>();
  readonly #ids: Set<string>;
  #lastId = 0;

  constructor(name: string, contentType: string, old: readonly Relationship[]) {
    this.name = name;
    this.contentType = contentType;
    const sound = old.filter(({ isExternal, partName }) => isExternal || partName);
    this.relationships = new Set(sound.filter(({ isOwned }) => !isOwned));
    this.#ids = new Set(old.map(({ id }) => id));
    for (const relationship of sound.toReversed()) {
      this.#byTarget.set(`${kindOf(relationship)} ${relationship.partName || relationship.target}`, relationship);
    }
  }

  /** Whether the part has, or had, this relationship. */
  knows(kind: string, target: string): boolean {
    return this.#byTarget.has(`${kind} ${target}`);
  }

  /** The id of a relationship to a part, or to what is outside the file. */
  relate(type: string, target: string, isExternal = false): string {
    const key = `${kindOf({ type })} ${target}`;
    let relationship = this.#byTarget.get(key);
    if (!relationship) {
      while (this.#ids.has(`rId${++this.#lastId}`));
      const place = isExternal
        ? { target, partName: "" }
        : { target: pathBetween(this.name, target), partName: target };
      relationship = { id: `rId${this.#lastId}`, type, isExternal, isOwned: false, ...place };
      this.#byTarget.set(key, relationship);
    }
    this.relationships.add(relationship);
    return relationship.id;
  }
}

export class PackageWriter {
  readonly source: Package;
  /** Holds the relationships of the whole file. */
  readonly root: PartWriter;
  /** By name in lower case. */
  readonly #written = new Map<string, PartWriter>();
  readonly #isStrict: boolean;
  /** The source's parts that something being written already leads to. */
  readonly #claimed = new Set<Part>();
  readonly #imageNames = new Map<Uint8Array, string>();
  readonly #imagesByChecksum = memoized((_checksum: number): Uint8Array[] => []);
  /** The first image that had the same bytes. */
  readonly #imageKeyOf = memoized((data: Uint8Array) => {
    const known = this.#imagesByChecksum(checksumOf(data));
    const same = known.find((other) => other.length === data.length && other.every((byte, at) => byte === data[at]));
    if (!same) known.push(data);
    return same ?? data;
  });
  readonly #lastNumbers = new Map<string, number>();
  readonly #namespaces = new Map(["w", "r"].map((prefix) => [prefix, NAMESPACES.get(prefix) as string]));
  readonly #ignorable = new Set<string>();

  constructor(source: Package) {
    this.source = source;
    this.root = new PartWriter("", "", source.data.relationships);
    this.#isStrict = source.data.relationships.some(({ type }) => isStrictForm(type));
  }

  /** A namespace or a type of relationship, in the form that the file has. */
  inForm(uri: string): string {
    return this.#isStrict ? strictForm(uri) : uri;
  }

  relationshipType(kind: string): string {
    const isOfPackage = kind === "core-properties";
    return this.inForm(
      `${isOfPackage ? `${SCHEMAS}package/2006/relationships/metadata` : NAMESPACES.get("r")}/${kind}`,
    );
  }

  /** Starts a part, in place of any that the source has by this name. */
  write(name: string, contentType: string): PartWriter {
    const part = new PartWriter(name, contentType, this.source.find(name)?.relationships ?? []);
    this.#written.set(name.toLowerCase(), part);
    return part;
  }

  /** Starts the one part of its kind that `owner` leads to. */
  writeRelated(owner: PartWriter, kind: string, usualName: string, contentType = wordContentType(kind)): PartWriter {
    const old = this.source.related(kind);
    const part = this.write(old?.name ?? this.freeName(usualName), contentType);
    owner.relate(this.relationshipType(kind), part.name);
    return part;
  }

  /** `wanted` if no part has that name; otherwise the same with another number. */
  freeName(wanted: string): string {
    const [, stem, extension] = /^(.*?)\d{0,9}(\.[^./]*|)$/s.exec(wanted) as string[];
    let name = wanted;
    while (this.source.find(name) || this.#written.has(name.toLowerCase())) {
      const number = (this.#lastNumbers.get(stem) ?? 0) + 1;
      this.#lastNumbers.set(stem, number);
      name = stem + number + extension;
    }
    return name;
  }

  /** Notes that a part of the source is copied whole, so that what it leads to is in use. */
  copy(part: Part): void {
    for (const reached of this.source.reachableFrom(part.relationships)) this.#claimed.add(reached);
  }

  setText(part: PartWriter, xml: string): void {
    part.content = () => packXml(part.name, xml.replace(/^(<\?xml[^>]*encoding=)["'][^"']*["']/, '$1"UTF-8"'));
  }

  /** Gives a part its root element, which declares the namespaces of all that has been adopted. */
  setRoot(part: PartWriter, rootName: string, content: string, attributes = ""): void {
    part.body = content;
    part.content = () => {
      const ignorable = [...this.#ignorable].join(" ");
      if (ignorable) this.#declare("mc");
      const declared = [...this.#namespaces].map(([prefix, uri]) => ` xmlns:${prefix}="${this.inForm(uri)}"`).join("");
      const start = `<w:${rootName}${declared}${ignorable && ` mc:Ignorable="${ignorable}"`}${attributes}>`;
      return packXml(part.name, `${XML_DECLARATION}${start}${content}</w:${rootName}>`);
    };
  }

  /** What `setRoot` has given the part of this name; undefined if it is copied. */
  bodyOf(name: string): string | undefined {
    return this.#written.get(name.toLowerCase())?.body;
  }

  /** Kept markup, ready to write: the roots will declare its usual prefixes and those that a reader may pass over. */
  adopt(xml: string): string {
    if (!OTHER_PREFIX.test(xml)) return xml;
    for (const use of new Set(xml.match(PREFIX_USES))) {
      if (use.endsWith(":")) this.#declare(use.slice(1, -1));
      else for (const required of use.split('"')[1].split(" ")) this.#declare(required);
    }
    if (!xml.includes(' mc:Ignorable="')) return xml;
    return xml.replace(/<[^<>]*>/g, (tag) => {
      let rest = tag.replace(/ mc:Ignorable="[^"]*"/, "");
      for (const prefix of / mc:Ignorable="([^"]*)"/.exec(tag)?.[1].split(" ") ?? []) {
        const uri = tag.split(` xmlns:${prefix}="`)[1].split('"')[0];
        if (!this.#namespaces.has(prefix)) this.#namespaces.set(prefix, uri);
        if (this.#namespaces.get(prefix) === uri) rest = rest.replace(` xmlns:${prefix}="${uri}"`, "");
        this.#ignorable.add(prefix);
      }
      return rest;
    });
  }

  /** As `adopt`, and gives `part` the relationships that the markup names, and the file the parts that they lead to. */
  adoptWithParts({ xml, relationships, parts }: Markup, part: PartWriter): string {
    if (!namesRelationship(xml)) return this.adopt(xml);
    const byId = new Map(relationships.map((relationship) => [relationship.id, relationship]));
    const byName = new Map(parts.map((kept) => [kept.name, kept]));
    const names = new Map<string, string>();
    return this.adopt(xml).replace(RELATIONSHIP_ATTRIBUTE, (_, attribute: string, id: string) => {
      const { type = "", target = "", partName = "", isExternal = false } = byId.get(id) ?? {};
      const place = isExternal ? target : partName && this.#bring(partName, byName, names);
      return ` ${attribute}="${place && escaped(part.relate(this.inForm(type), place, isExternal))}"`;
    });
  }

  /** The name of the part that holds a picture's image, which is stored once. */
  imageName({ data, mimeType }: Picture): string {
    const key = this.#imageKeyOf(data);
    let name = this.#imageNames.get(key);
    if (!name) {
      const extension = /^image\/(\w+)/.exec(mimeType)?.[1] ?? "bin";
      const part = this.write(this.freeName(`word/media/image1.${extension}`), mimeType.replace(/[ew]mf/, "x-$&"));
      part.content = () => pack(part.name, data, !/png|jpeg|gif|webp/.test(extension));
      name = part.name;
      this.#imageNames.set(key, name);
    }
    return name;
  }

  /** The archive. It holds what the relationships lead to, and what they did not lead to in the source either. */
  finish(): Uint8Array {
    const { source } = this;
    const entries = [this.#relationshipsEntry(this.root)];
    const types = new Map<string, string>();
    const names = new Set([...this.root.relationships].map(({ partName }) => partName));
    const related = source.reachableFrom(source.data.relationships);
    if (source.main) for (const part of source.reachableFrom(source.main.relationships)) related.add(part);
    for (const part of source.data.parts) {
      if (!related.has(part) && !/(^|\/)_rels\/[^/]*\.rels$/i.test(part.name)) names.add(part.name);
    }
    for (const name of names) {
      const written = this.#written.get(name.toLowerCase());
      const part = written?.content ? written : source.find(name);
      if (!part) continue;
      for (const { partName } of part.relationships) names.add(partName);
      types.set(name, part.contentType);
      if (part instanceof PartWriter) {
        entries.push((part.content as () => ZipEntry)());
        if (part.relationships.size > 0 || source.find(relationshipsNameOf(name)))
          entries.push(this.#relationshipsEntry(part));
      } else {
        const listed = source.find(relationshipsNameOf(name));
        entries.push(part);
        if (listed) entries.push(listed);
      }
    }
    return writeZip([this.#contentTypesEntry(types), ...entries]);
  }

  #declare(prefix: string): void {
    if (this.#namespaces.has(prefix) || !NAMESPACES.has(prefix)) return;
    this.#namespaces.set(prefix, NAMESPACES.get(prefix) as string);
    if (isExtension(prefix)) this.#ignorable.add(prefix);
  }

  /** Puts a kept part in the file, and gives its name there. Images are shared, but Word wants a chart to itself. */
  #bring(name: string, kept: ReadonlyMap<string, Part>, names: Map<string, string>): string {
    const part = kept.get(name);
    if (!part || names.has(name)) return names.get(name) ?? "";
    const isShared = part.contentType.startsWith("image/") || /\/media\//.test(name);
    const isInSource = (wanted: Part | undefined) => {
      const own = this.source.find(wanted?.name);
      return own && wanted && isSamePart(own, wanted) ? own : undefined;
    };
    const own = isInSource(part);
    const isWhole = part.relationships.every(({ partName }) => !partName || isInSource(kept.get(partName)));
    if (own && isWhole && (isShared || !this.#claimed.has(own))) {
      this.#claimed.add(own);
      this.copy(own);
      names.set(name, own.name);
      return own.name;
    }
    const known = isShared && this.#imageNames.get(this.#imageKeyOf(part.packed));
    if (known) return known;
    const copy = this.write(this.freeName(name), part.contentType);
    copy.content = () => ({ ...part, name: copy.name });
    names.set(name, copy.name);
    if (isShared) this.#imageNames.set(this.#imageKeyOf(part.packed), copy.name);
    for (const relationship of part.relationships) {
      const partName = relationship.partName && this.#bring(relationship.partName, kept, names);
      const target = partName ? pathBetween(copy.name, partName) : relationship.target;
      copy.relationships.add({ ...relationship, partName, target });
    }
    return copy.name;
  }

  #relationshipsEntry({ name, relationships }: PartWriter): ZipEntry {
    const oldEntry = this.source.find(relationshipsNameOf(name));
    const old = name ? this.source.find(name)?.relationships : this.source.data.relationships;
    if (oldEntry && old?.length === relationships.size && old.every((each) => relationships.has(each))) return oldEntry;
    let xml = `${XML_DECLARATION}<Relationships xmlns="${SCHEMAS}package/2006/relationships">`;
    for (const { id, type, target, isExternal } of relationships) {
      const mode = isExternal ? ' TargetMode="External"' : "";
      xml += `<Relationship Id="${escaped(id)}" Type="${escaped(type)}" Target="${escaped(target)}"${mode}/>`;
    }
    return packXml(relationshipsNameOf(name), `${xml}</Relationships>`);
  }

  #contentTypesEntry(types: ReadonlyMap<string, string>): ZipEntry {
    const defaults = new Map([
      ["xml", "application/xml"],
      ...this.source.data.defaultTypes,
      ["rels", RELATIONSHIPS_TYPE],
    ]);
    let overrides = "";
    for (const [name, type] of types) {
      const extension = extensionOfPart(name);
      if (!type || defaults.get(extension) === type) continue;
      if (extension && !defaults.has(extension)) defaults.set(extension, type);
      else overrides += `<Override PartName="/${escaped(pathBetween("", name))}" ContentType="${escaped(type)}"/>`;
    }
    const listed = [...defaults].map(
      ([key, type]) => `<Default Extension="${escaped(key)}" ContentType="${escaped(type)}"/>`,
    );
    const start = `${XML_DECLARATION}<Types xmlns="${SCHEMAS}package/2006/content-types">`;
    return packXml(CONTENT_TYPES_NAME, `${start}${listed.join("")}${overrides}</Types>`);
  }
}
