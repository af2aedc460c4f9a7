// What is remembered from other files, or unpacked ahead, never changes what a file says.
import { afterEach, describe, expect, test, vi } from "vitest";
import { runJob } from "../../../src/formats/converter.js";
import { Bytes, SourceCache } from "../../../src/formats/docx/xml/bytes.js";
import { NAMESPACES } from "../../../src/formats/docx/xml/namespaces.js";
import { parseXml } from "../../../src/formats/docx/xml/parse.js";
import { serialize } from "../../../src/formats/docx/xml/serialize.js";
import { TextDocument } from "../../../src/index.js";
import { createRandom } from "../../support/random.js";
import { packageFaults, xmlParts } from "./checks.js";
import { opened } from "./documents.js";
import { docx, p, zip } from "./files.js";
import { sample } from "./sample.js";

const W = NAMESPACES.get("w");

function parsed(content, declarations = `xmlns:w="${W}"`, options = {}) {
  const bytes = Buffer.from(`<root ${declarations}>${content}</root>`);
  return runJob(parseXml("part", [bytes], bytes.length, options)).children;
}

afterEach(() => vi.restoreAllMocks());

test("a byte is found wherever it lies in a word, and never past the end", () => {
  const random = createRandom();
  for (let round = 0; round < 500; round++) {
    const all = Uint8Array.from({ length: 24 }, () => random.pick([0x3c, 0x3d, 0x3b, 0xbc, 0, 1, 0xff]));
    const array = all.subarray(random.below(4), 4 + random.below(20));
    const start = random.below(array.length + 2);
    const at = array.indexOf(0x3c, start);
    expect(new Bytes(array).indexOf(0x3c, start)).toBe(at < 0 ? array.length : at);
  }
});

test("a cache that fills up many times gives only the value of the very same bytes", () => {
  const cache = new SourceCache();
  const anywhere = { accepts: () => true };
  const keyOf = (text) => [new Bytes(Buffer.from(`.${text}.`)), 1, 1 + text.length];
  for (let i = 0; i < 20_000; i++) {
    const text = `<a${"b".repeat(i % 200)} c="${i}">`;
    expect(cache.get(...keyOf(text), anywhere)).toBeUndefined();
    cache.set(...keyOf(text), undefined, i);
    if (cache.get(...keyOf(text), anywhere) !== i) throw new Error(`${text} is forgotten at once`);
  }
});

describe("markup that another file had", () => {
  test("is read by the namespaces of its own file", () => {
    const properties =
      '<w:rPr><w:b/></w:rPr><w:rPr><x:b x:val="1"/></w:rPr><w:pPr><w:rPr><x:b x:val="1"/></w:rPr></w:pPr>';
    const read = (w, x) => parsed(properties, `xmlns:w="${w}" xmlns:x="${x}"`).map((node) => serialize(node));
    const foreign = '<x:b xmlns:x="urn:x" x:val="1"/>';
    for (let round = 0; round < 2; round++) {
      expect(read(W, W).join("")).toBe(properties.replaceAll("x:", "w:"));
      expect(read(W, "urn:x").slice(1)).toEqual([
        `<w:rPr>${foreign}</w:rPr>`,
        `<w:pPr><w:rPr>${foreign}</w:rPr></w:pPr>`,
      ]);
      expect(read("urn:w", W)[0]).toBe('<nsw:rPr xmlns:nsw="urn:w"><nsw:b xmlns:nsw="urn:w"/></nsw:rPr>');
    }
  });

  test("is formatted by the styles of its own file", () => {
    const sizes = [20, 40, 20].map((size) => {
      const styles = `<style type="paragraph" styleId="S"><rPr><sz val="${size}"/></rPr></style>`;
      return opened(docx(p("a", '<pStyle val="S"/>'), { styles })).range(0, 1).font.size;
    });
    expect(sizes).toEqual([10, 20, 10]);
  });

  test("gives the document and the saved file that it gave at first", () => {
    const [first, second] = [sample(), sample()].map(opened);
    first.replaceAll("e", "é");
    first.toBytes();
    const third = opened(sample());
    expect(JSON.stringify(third)).toBe(JSON.stringify(second));
    expect(third.toBytes()).toEqual(second.toBytes());
  });
});

test.each([
  ['<w:p w:rsidR="00A15F3B" w14:paraId="0123ABCD" w14:textId="77777777">a</w:p>', "<w:p>a</w:p>"],
  ['<w:p w:rsidR="00A15F3B" w:rsidRDefault="00A15F3B"/>', "<w:p/>"],
  ['<w:p w:rsidR="00A15F3B" w:k="0123456789">a</w:p>', '<w:p w:k="0123456789">a</w:p>'],
  ['<w:p w:rsidR="" w:k="1" w:rsidP="00A15F3B">a</w:p>', '<w:p w:k="1">a</w:p>'],
  ['<w:tr w:k="1" w:rsidTr="00A15F3B">a</w:tr>', '<w:tr w:k="1">a</w:tr>'],
  ["<w:r w:rsidR='00A15F3B' w:k='>\"'>a</w:r>", '<w:r w:k="&gt;&quot;">a</w:r>'],
])("only the stamps of %s are passed over", (xml, expected) => {
  const declarations = `xmlns:w="${W}" xmlns:w14="${NAMESPACES.get("w14")}"`;
  expect(parsed(xml + xml, declarations).map((node) => serialize(node))).toEqual([expected, expected]);
});

test("a comment's paragraph keeps its id after another has dropped the same one", () => {
  const declarations = `xmlns:w="${W}" xmlns:w14="${NAMESPACES.get("w14")}"`;
  const idOf = (options) =>
    parsed('<w:p w14:paraId="0123ABCD"></w:p>', declarations, options)[0].attributes["w14:paraId"];
  expect([idOf({}), idOf({ keepsStamps: true }), idOf({})]).toEqual([undefined, "0123ABCD", undefined]);
});

describe("parts that are unpacked together", () => {
  test("give what fflate and TextDecoder give, one by one", () => {
    const inNode = opened(sample());
    const [file, json, saved] = [sample(), JSON.stringify(inNode), xmlParts(inNode.toBytes())];
    vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    const doc = new TextDocument();
    vi.stubGlobal("Buffer", undefined);
    let bytes;
    try {
      doc.load(file);
      bytes = doc.toBytes();
    } finally {
      vi.unstubAllGlobals();
    }
    expect(JSON.stringify(doc)).toBe(json);
    expect(xmlParts(bytes)).toEqual(saved);
  });

  test("still tell of a wrong checksum", () => {
    const bytes = Buffer.from(docx(p("a"), { settings: '<defaultTabStop val="560"/>' }));
    const entry = bytes.lastIndexOf("PK\x01\x02");
    bytes[entry + 16] ^= 1;
    const doc = opened(bytes);
    expect([doc.defaultTabStop, doc.losses]).toEqual([28, [expect.stringContaining("checksum")]]);
  });
});

test("a bookmark, a control and a drawing keep clear of the ids in a header that is copied", () => {
  const withIds = (name) =>
    `<w:p><w:bookmarkStart w:id="0" w:name="${name}"/><w:sdt><w:sdtPr><w:id w:val="7"/></w:sdtPr><w:sdtContent><w:r>
    <w:drawing><wp:inline><wp:docPr id="1"/></wp:inline></w:drawing></w:r></w:sdtContent></w:sdt><w:bookmarkEnd w:id="0"/></w:p>`;
  const declarations = ["w", "r", "wp"].map((prefix) => `xmlns:${prefix}="${NAMESPACES.get(prefix)}"`).join(" ");
  const section = '<w:sectPr><w:headerReference r:id="h"/></w:sectPr>';
  const header = `<w:hdr ${declarations}>${withIds("top")}</w:hdr>`;
  const file = zip({
    "word/header1.xml": header,
    "word/document.xml": `<w:document ${declarations}><w:body>${withIds("body")}${section}</w:body></w:document>`,
    "word/_rels/document.xml.rels":
      '<Relationships><Relationship Id="h" Type="x/header" Target="header1.xml"/></Relationships>',
  });
  const saved = opened(file).toBytes();
  expect([xmlParts(saved)["word/header1.xml"], packageFaults(saved)]).toEqual([header, []]);
});
