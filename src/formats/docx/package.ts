// The parts of a Word file, and the relationships by which one finds another.
import { TomError } from "../../error.js";
import type { Job } from "../converter.js";
import type { XmlNode } from "./xml.js";
import { parsePart } from "./xml-parser.js";
import { type Entry, Zip } from "./zip.js";

export interface Relationship {
  /** The last word of its type, such as `"styles"`. */
  readonly kind: string;
  readonly target: string;
  /** The part that it leads to, unless that is outside the file or missing. */
  readonly entry: Entry | undefined;
}

export class Package {
  readonly zip: Zip;
  /** Those of the main part, by id. */
  relationships = new Map<string | undefined, Relationship>();

  constructor(bytes: Uint8Array) {
    this.zip = new Zip(bytes);
  }

  /** Finds the main part, and reads its relationships. */
  *open(): Job<Entry> {
    this.relationships = yield* this.#relationshipsOf("");
    const main = this.#related("officeDocument") ?? this.zip.find("word/document.xml");
    if (!main) throw notWord();
    this.relationships = yield* this.#relationshipsOf(main.name);
    return main;
  }

  /** The root of the main part's related part of this kind, if it has one, parsed as far as the element `last`. */
  part(kind: string, last?: string): Job<XmlNode | undefined> {
    return this.parse(this.#related(kind), last);
  }

  /** Parses a part beside the main one. Such parts count as no progress. */
  *parse(entry: Entry | undefined, last?: string): Job<XmlNode | undefined> {
    if (!entry) return undefined;
    const job = parsePart(this.zip, entry, { last });
    for (let step = job.next(); ; step = job.next()) {
      if (step.done) return step.value;
      yield 0;
    }
  }

  #related(kind: string): Entry | undefined {
    return [...this.relationships.values()].find((relationship) => relationship.kind === kind)?.entry;
  }

  *#relationshipsOf(name: string): Job<Map<string | undefined, Relationship>> {
    const folder = name.slice(0, name.lastIndexOf("/") + 1);
    const root = yield* this.parse(this.zip.find(`${folder}_rels/${name.slice(folder.length)}.rels`));
    const relationships = new Map<string | undefined, Relationship>();
    for (const { attributes } of root?.children ?? []) {
      const { Id = "", Type = "", Target: target = "", TargetMode } = attributes;
      const entry = TargetMode === "External" ? undefined : this.#find(target[0] === "/" ? target : folder + target);
      relationships.set(Id, { kind: Type.slice(Type.lastIndexOf("/") + 1), target, entry });
    }
    return relationships;
  }

  #find(path: string): Entry | undefined {
    const steps: string[] = [];
    for (const step of path.split(/[/\\]/)) {
      if (step === "..") steps.pop();
      else if (step && step !== ".") steps.push(step);
    }
    return this.zip.find(steps.join("/")) ?? this.zip.find(steps.join("/").replaceAll("%20", " "));
  }
}

export function notWord(): TomError {
  return new TomError("STG_E_INVALIDHEADER", "this is not a Word file: the ZIP archive holds no Word document");
}
