// The parts of a Word file, and the relationships by which one finds another.
import { TomError } from "../../../error.js";
import { type Job, runJob } from "../../converter.js";
import { damaged, notWord } from "../errors.js";
import { NO_NODES, type XmlNode } from "../xml/node.js";
import { encodingOf, parseXml } from "../xml/parse.js";
import type { ParseOptions } from "../xml/scanner.js";
import { readEntries, Unpacker, type ZipEntry } from "./zip-reader.js";

export const CONTENT_TYPES_NAME = "[Content_Types].xml";
/** Matches a path that may have a step which is empty, `.` or `..`, or that has a backslash. */
const ROUNDABOUT_PATH = /\\|\/\/|\.\/|[./]$/;

/** The usual names of the parts that every load reads. */
const USUALLY_READ = /^\[|\.rels$|^word\/(document|styles|numbering|settings|theme\/theme|header|footer)\d*\.xml$/;

const isUsuallyRead = ({ name }: ZipEntry) => USUALLY_READ.test(name);

export type Relationship = {
  readonly id: string;
  readonly type: string;
  readonly target: string;
  readonly isExternal: boolean;
  /** The name of the part that it leads to; `""` if that is outside the file or missing. */
  readonly partName: string;
  /** Set by the reader when something in the document has taken it over. It is then written only if that is. */
  isOwned: boolean;
};

/** A part, still packed. */
export type Part = ZipEntry & {
  readonly contentType: string;
  readonly relationships: Relationship[];
};

/** A whole file as plain data. The main part has no content. */
export type PackageData = {
  readonly parts: readonly Part[];
  readonly relationships: readonly Relationship[];
  /** Content types by extension. */
  readonly defaultTypes: readonly (readonly [extension: string, contentType: string])[];
  readonly mainName: string;
};

/** The last word of a relationship's type, such as `"styles"`, as the transitional form spells it. */
export function kindOf({ type }: { readonly type: string }): string {
  const kind = type.slice(type.lastIndexOf("/") + 1);
  return kind === "extendedProperties" || kind === "customProperties" ? kind.replace("P", "-p") : kind;
}

export function folderOf(partName: string): string {
  return partName.slice(0, partName.lastIndexOf("/") + 1);
}

export function extensionOfPart(partName: string): string {
  const dot = partName.lastIndexOf(".");
  return dot < 0 || partName.includes("/", dot) ? "" : partName.slice(dot + 1).toLowerCase();
}

/** The name of the part that lists a part's relationships; for `""`, those of the whole file. */
export function relationshipsNameOf(partName: string): string {
  const folder = folderOf(partName);
  return `${folder}_rels/${partName.slice(folder.length)}.rels`;
}

function withoutEscapes(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function unlessDamaged<Result>(read: () => Result, onDamage?: () => void): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TomError) || error.code !== "STG_E_DOCFILECORRUPT") throw error;
    onDamage?.();
    return undefined;
  }
}

/** Finds and unpacks the parts of one file. */
export class Package {
  readonly data: PackageData;
  readonly unpacker: Unpacker;
  /** The names of the optional parts that have been found damaged. */
  readonly damaged = new Set<string | undefined>();
  /** By name in lower case, as part names are compared. */
  readonly #parts: Map<string, Part>;
  readonly #related = new Map<string, string>();

  constructor(data: PackageData, unpacker = new Unpacker()) {
    this.data = data;
    this.unpacker = unpacker;
    this.#parts = new Map(data.parts.map((part) => [part.name.toLowerCase(), part]));
    for (const relationship of (this.main?.relationships ?? []).concat(data.relationships)) {
      const kind = kindOf(relationship);
      if (relationship.partName && !this.#related.has(kind)) this.#related.set(kind, relationship.partName);
    }
  }

  get main(): Part | undefined {
    return this.find(this.data.mainName);
  }

  /** Tells this file from others. */
  get id(): number {
    return this.main?.checksum ?? -1;
  }

  find(name: string | undefined): Part | undefined {
    return name ? this.#parts.get(name.toLowerCase()) : undefined;
  }

  /** The part that the first relationship of this kind leads to: of the main part, or else of the whole file. */
  related(kind: string): Part | undefined {
    return this.find(this.#related.get(kind));
  }

  /** The parts that these relationships lead to, directly or through others. */
  reachableFrom(relationships: readonly Relationship[]): Set<Part> {
    const reached = new Set(relationships.flatMap(({ partName }) => this.find(partName) ?? []));
    for (const part of reached) {
      for (const { partName } of part.relationships) if (partName) reached.add(this.find(partName) as Part);
    }
    return reached;
  }

  scan(part: ZipEntry, options: ParseOptions): Job<XmlNode> {
    return parseXml(part.name, this.unpacker.pieces(part), part.size, options);
  }

  parse(part: ZipEntry | undefined, options: ParseOptions = {}): XmlNode | undefined {
    return part && runJob(this.scan(part, options));
  }

  /** As `parse`, for a part that the document can do without: a damaged one counts as missing. */
  parseOptional(part: ZipEntry | undefined, options: ParseOptions = {}): XmlNode | undefined {
    return unlessDamaged(
      () => this.parse(part, options),
      () => this.damaged.add(part?.name),
    );
  }

  textOf(part: ZipEntry): string {
    const bytes = this.unpacker.read(part);
    return new TextDecoder(encodingOf(bytes)).decode(bytes);
  }
}

/** The entries of an archive, by name in lower case. */
type Entries = ReadonlyMap<string, ZipEntry>;

function entryAt(entries: Entries, path: string): ZipEntry | undefined {
  const plain = ROUNDABOUT_PATH.test(path) ? undefined : entries.get(path.slice(path[0] === "/" ? 1 : 0).toLowerCase());
  if (plain) return plain;
  const steps: string[] = [];
  for (const step of path.toLowerCase().split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return entries.get(steps.join("/")) ?? entries.get(withoutEscapes(steps.join("/")));
}

/** The children of an entry's root. */
function listedIn(entries: Entries, name: string, unpacker: Unpacker): readonly XmlNode[] {
  const entry = entries.get(name.toLowerCase());
  return entry ? runJob(parseXml(entry.name, unpacker.pieces(entry), entry.size, {})).children : NO_NODES;
}

function relationshipsOf(entries: Entries, name: string, unpacker: Unpacker): Relationship[] {
  const relationships: Relationship[] = [];
  for (const { attributes } of listedIn(entries, relationshipsNameOf(name), unpacker)) {
    const { Id: id = "", Type: type = "", Target: target = "", TargetMode } = attributes;
    const isExternal = TargetMode === "External";
    const part = isExternal ? undefined : entryAt(entries, target[0] === "/" ? target : folderOf(name) + target);
    relationships.push({ id, type, target, isExternal, partName: part?.name ?? "", isOwned: false });
  }
  return relationships;
}

/** Opens a ZIP archive as a Word file. `misplaced` are the parts that its directory lists and it does not hold. */
export function openPackage(bytes: Uint8Array): { source: Package; main: Part; misplaced: string[] } {
  const { entries, misplaced } = readEntries(bytes);
  const byName = new Map<string, ZipEntry>();
  for (const entry of entries) byName.set(entry.name.toLowerCase(), entry);
  const unpacker = new Unpacker();
  unpacker.unpackAhead(entries.filter(isUsuallyRead));
  const defaults = new Map<string, string>();
  const overrides = new Map<ZipEntry | undefined, string>();
  for (const { attributes } of unlessDamaged(() => listedIn(byName, CONTENT_TYPES_NAME, unpacker)) ?? []) {
    const { Extension, PartName, ContentType = "" } = attributes;
    if (Extension) defaults.set(Extension.toLowerCase(), ContentType);
    else if (PartName) overrides.set(entryAt(byName, PartName), ContentType);
  }
  byName.delete(CONTENT_TYPES_NAME.toLowerCase());
  const parts: Part[] = [];
  for (const entry of byName.values()) {
    const contentType = overrides.get(entry) ?? defaults.get(extensionOfPart(entry.name)) ?? "";
    const { name, method, checksum, size, packed } = entry;
    parts.push({
      name,
      method,
      checksum,
      size,
      packed,
      contentType,
      relationships: relationshipsOf(byName, name, unpacker),
    });
  }
  const relationships = relationshipsOf(byName, "", unpacker);
  const mainName =
    relationships.find((relationship) => kindOf(relationship) === "officeDocument")?.partName ||
    byName.get("word/document.xml")?.name;
  const at = parts.findIndex(({ name }) => name === mainName);
  if (!mainName || at < 0) throw misplaced[0] ? damaged(`${misplaced[0]} is not where the directory says`) : notWord();
  const main = parts[at];
  parts[at] = { ...main, packed: new Uint8Array(0) };
  return {
    source: new Package({ parts, relationships, defaultTypes: [...defaults], mainName }, unpacker),
    main,
    misplaced,
  };
}
