import { type ParaFormat, paraFormats } from "../../../model/para-format.js";
import type { DocumentModel } from "../../../story/document-model.js";
import { changeParas } from "../../../story/formatting.js";
import type { Story } from "../../../story/story.js";
import type { Verdict } from "../../converter.js";
import { memoized } from "../../markup/values.js";
import { isEqual } from "../equality.js";
import { type Kept, keptAs, keptPackage, markupOfText, retain, retainedText } from "../kept.js";
import type { Package, Part } from "../package/package.js";
import { PackageWriter } from "../package/package-writer.js";
import type { ZipEntry } from "../package/zip-reader.js";
import { sourceFileOf } from "../read/document.js";
import { FormatReader } from "../read/formats.js";
import { TRACKED_FORMAT_LOSS } from "../read/losses.js";
import { element, named, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { serializeAll } from "../xml/serialize.js";
import { sectionNodes, settleAnchors, settleObjects } from "./anchors.js";
import { isTracked, ownerGoes, rebased, settledNodes } from "./markup.js";
import { settleTables } from "./tables.js";

/** What a paragraph keeps can say that its number has changed, or that it was put in its list. */
function settledParagraph(format: ParaFormat, verdict: Verdict, formats: FormatReader): ParaFormat {
  if (!isTracked(format.retained)) return format;
  const nodes = parseMarkup(markupOfText(format.retained));
  const leavesList = ownerGoes(named(nodes, "numPr"), verdict);
  const staying = leavesList ? nodes.filter(({ name }) => name !== "numPr") : nodes;
  const retained = retainedText(serializeAll(settledNodes(staying, verdict)));
  if (!leavesList) return paraFormats.set(format, "retained", retained);
  const [before, after] = [nodes, staying].map(
    (own) =>
      formats.paragraph(element("pPr", undefined, [element("pStyle", format.styleId), ...own]), undefined).format,
  );
  // These two come from counting the items, and not from the markup.
  const { listType, listStart } = after;
  return paraFormats.with(format, { ...rebased(format, before, after), listType, listStart, retained });
}

function acceptedPart(part: Part, source: Package): Part {
  const root = source.parseOptional(part);
  if (!root) return part;
  const target = new PackageWriter(source);
  const writer = target.write(part.name, part.contentType);
  target.setRoot(writer, root.name, target.adopt(serializeAll(settledNodes(root.children, "accept"))));
  return { ...part, ...(writer.content as () => ZipEntry)() };
}

/** A save copies these parts, or starts from them. The same object if none of them has anything to settle. */
function settledPackage(kept: Kept<"package">, source: Package, verdict: Verdict): Kept<"package"> {
  const hasChanges = memoized(
    (part: Part | undefined) =>
      part !== undefined && source.parseOptional(part) !== undefined && isTracked(source.textOf(part)),
  );
  // A part that is not known to be unchanged is written from its stories.
  const readings = kept.readings.filter(({ partName }) => !hasChanges(source.find(partName)));
  // Text holds the values that its styles and lists come to, so those cannot go back to what they were.
  const kinds = verdict === "accept" ? ["styles", "numbering", "glossaryDocument"] : [];
  const tracked = kinds.map((kind) => source.related(kind)).filter(hasChanges);
  if (tracked.length === 0 && readings.length === kept.readings.length) return kept;
  const names = tracked.map((part) => part?.name);
  const parts = kept.parts.map((part) => (names.includes(part.name) ? acceptedPart(part, source) : part));
  return { ...kept, parts, readings };
}

/** The first section says how notes are numbered. */
function firstSectionNodes({ anchors }: Story): XmlNode[] {
  const first = anchors?.anchors().find(({ data }) => data.kind === "section");
  return first ? sectionNodes(first.data) : [];
}

export function settleDocx(document: DocumentModel<Story>, verdict: Verdict): void {
  const { definitions, main } = document;
  const kept = keptPackage(definitions);
  const file = sourceFileOf(kept);
  const formats = new FormatReader(file.formatter);
  const paragraph = memoized((format: ParaFormat) => settledParagraph(format, verdict, formats));
  const oldNumberings = file.noteNumberings(firstSectionNodes(main));
  for (const story of document.allStories()) {
    // It may have gone with a cell.
    if (!story.isAlive) continue;
    settleTables(story, verdict, formats);
    settleObjects(story, verdict);
    settleAnchors(story, verdict);
    changeParas(story, [{ start: 0, end: story.length }], paragraph);
  }
  const numberings = file.noteNumberings(firstSectionNodes(main));
  if (!isEqual(numberings, oldNumberings)) document.changeDefinitions(numberings);
  const settled = settledPackage(kept, file.package, verdict);
  const retained = definitions.retained.filter(({ loss }) => loss !== TRACKED_FORMAT_LOSS);
  if (settled === kept && retained.length === definitions.retained.length) return;
  document.changeDefinitions({
    retained: retained.map((each) => (keptAs("package", each) ? retain("package", settled) : each)),
  });
}
