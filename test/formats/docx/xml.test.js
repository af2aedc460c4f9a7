// Our scanner beside saxes, on the same documents cut into pieces anywhere.
import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { runJob } from "../../../src/formats/converter.js";
import { validUri } from "../../../src/formats/docx/package/uri.js";
import { NAMESPACES } from "../../../src/formats/docx/xml/namespaces.js";
import { expanded } from "../../../src/formats/docx/xml/node.js";
import { parseXml } from "../../../src/formats/docx/xml/parse.js";
import { serialize } from "../../../src/formats/docx/xml/serialize.js";
import { withTextAt } from "../../../src/formats/docx/xml/set-text.js";
import { corpusFiles } from "../../support/corpus.js";
import { createRandom, SEED } from "../../support/random.js";
import { sample } from "./sample.js";

const W = NAMESPACES.get("w");
const isStamp = (name) => /[ ](rsid\w*|paraId|textId|Ignorable)$/.test(name);
const isLayout = (child) => typeof child === "string" && !/[^ \t\n]/.test(child);

/** A tree of `[name, attributes, ...children]` with URIs for prefixes, less the white space between elements. */
function tree(name, attributes, children) {
  const kept =
    children.some(Array.isArray) && name !== `${W} t` ? children.filter((child) => !isLayout(child)) : children;
  return [name, Object.fromEntries(attributes.filter(([key]) => !isStamp(key))), ...kept];
}

function bySaxes(xml) {
  const open = [{ children: [] }];
  const parser = new SaxesParser({ xmlns: true });
  const addText = (text) => {
    const { children } = open.at(-1);
    if (text) children.push(typeof children.at(-1) === "string" ? children.pop() + text : text);
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", (tag) => open.push({ tag, children: [] }));
  parser.on("closetag", () => {
    const { tag, children } = open.pop();
    const own = Object.values(tag.attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name));
    const attributes = own.map(({ uri, local, value }) => [`${uri || (tag.uri === W ? W : "")} ${local}`, value]);
    open.at(-1).children.push(tree(`${tag.uri} ${tag.local}`, attributes, children));
  });
  parser.write(xml).close();
  return open[0].children.find(Array.isArray);
}

function treeOf(node) {
  if (node.name === "#text") return node.text;
  const inFull = (name, uri) => {
    const [local, prefix] = name.split(":").reverse();
    return `${prefix ? (node.attributes[`xmlns:${prefix}`] ?? NAMESPACES.get(prefix)) : uri} ${local}`;
  };
  const own = Object.entries(node.attributes).filter(([name]) => !name.startsWith("xmlns:"));
  const attributes = own.map(([name, value]) => [inFull(name, node.name.includes(":") ? "" : W), value]);
  return tree(inFull(node.name, W), attributes, expanded(node).text ? [node.text] : node.children.map(treeOf));
}

function scanned(bytes, random) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += pieces.at(-1).length)
    pieces.push(bytes.subarray(at, at + 4 + random.below(random.pick([9, 300, 1e5]))));
  return runJob(parseXml("part", pieces, bytes.length, {}));
}

function randomXml(random) {
  const names = ["w:p", "w:r", "w:t", "w:rPr", "w:pPr", "w:abstractNum", "x:p", "o:é", "plain", "a:b.c-d"];
  const texts = [
    "word",
    " ",
    "\n",
    "\r\n",
    "\r",
    "\t",
    "é中😀",
    "&amp;",
    "&lt;",
    "&#13;",
    "&#x1F600;",
    ">",
    "]]",
    "/>",
    "=",
  ];
  const declarations = [
    ` xmlns:x="${W}"`,
    ' xmlns:x="urn:x"',
    ' xmlns:w="urn:not-word"',
    ` xmlns="${W}"`,
    ' xmlns="urn:default"',
  ];
  const space = () => random.pick(["", "", " ", "\n\t"]);
  const text = () => random.text(texts, random.below(4)).replaceAll("]]>", "]] >");
  const attribute = (name) => {
    const quote = random.pick(['"', "'"]);
    return ` ${space()}${name}${space()}=${space()}${quote}${text()}${quote === '"' ? "'" : '"'}${quote}`;
  };
  const content = (depth, outer) => {
    if (random.chance(0.4) || depth === 0)
      return random.pick([`${text()}.`, "<!-- <w:p> -->", "<?pi a>b?>", "<![CDATA[<&\r\n]]>"]);
    // Word's definitions of lists are never inside one another.
    const name = random.pick(names.filter((each) => each !== "w:abstractNum" || !outer.includes(each)));
    const attributes = ["w:val", "o:id", "bare", "xml:space", "w:rsidR"]
      .filter(() => random.chance(0.2))
      .map(attribute);
    const start = `<${name}${random.chance(0.1) ? random.pick(declarations) : ""}${attributes.join("")}${space()}`;
    const children = Array.from({ length: random.below(4) }, () => content(depth - 1, [...outer, name]));
    return random.chance(0.2) ? `${start}/>` : `${start}>${children.join("")}</${name}${space()}>`;
  };
  const root = `<w:body xmlns:w="${W}" xmlns:x="${W}" xmlns:o="urn:o" xmlns:a="${NAMESPACES.get("a")}" xmlns="urn:plain">`;
  return `<?xml version="1.0"?>\n${root}${Array.from({ length: 6 }, () => content(4, [])).join("")}</w:body>\n`;
}

test("random documents give the tree that saxes gives, and so does what is written from them", () => {
  for (let seed = SEED; seed < SEED + 400; seed++) {
    const random = createRandom(seed);
    const xml = randomXml(random);
    const root = scanned(Buffer.from(xml), random);
    expect(treeOf(root), `seed ${seed}`).toEqual(bySaxes(xml));
    const written = serialize(root).replace("<w:body", `<w:body xmlns:w="${W}" xmlns:a="${NAMESPACES.get("a")}"`);
    expect(bySaxes(written), `seed ${seed}`).toEqual(bySaxes(xml));
  }
});

test("the parts of real files give the tree that saxes gives", () => {
  const random = createRandom();
  const parts = [sample(), ...corpusFiles("docx").map(({ bytes }) => bytes)].flatMap((bytes) =>
    Object.values(
      unzipSync(bytes, { filter: ({ name, originalSize }) => /^word\/\w+\.xml$/.test(name) && originalSize < 20_000 }),
    ),
  );
  for (const bytes of parts) {
    expect(JSON.stringify(treeOf(scanned(bytes, random)))).toBe(
      JSON.stringify(bySaxes(new TextDecoder().decode(bytes))),
    );
  }
});

test.each([
  ["/a[1]/b[2]", '<a k="1"><b>x</b><!-- <b> --><c><b/></c><n:b>&lt;</n:b><b/></a>'],
  ["/a/b[3]", '<a k="1"><b>x</b><!-- <b> --><c><b/></c><n:b><i>y</i></n:b><b>&lt;</b></a>'],
  ["/n:a/@k", '<a k="&lt;"><b>x</b><!-- <b> --><c><b/></c><n:b><i>y</i></n:b><b/></a>'],
  ["/a/c/i", undefined],
  ["//c/b", '<a k="1"><b>x</b><!-- <b> --><c><b>&lt;</b></c><n:b><i>y</i></n:b><b/></a>'],
  ["//i/text()", '<a k="1"><b>x</b><!-- <b> --><c><b/></c><n:b><i>&lt;</i></n:b><b/></a>'],
  ["/a[@k='1']/b", '<a k="1"><b>&lt;</b><!-- <b> --><c><b/></c><n:b><i>y</i></n:b><b/></a>'],
  ["/a[@k='2']/b", undefined],
  [
    "/*[local-name()='a' and namespace-uri()='http://x/y']/*[local-name()='b'][2]",
    '<a k="1"><b>x</b><!-- <b> --><c><b/></c><n:b>&lt;</n:b><b/></a>',
  ],
  ["/a/b[last()]", undefined],
])("a value is set at %s, and nothing else changes", (path, expected) => {
  expect(withTextAt('<a k="1"><b>x</b><!-- <b> --><c><b/></c><n:b><i>y</i></n:b><b/></a>', path, "<")).toBe(expected);
});

test.each([
  ["http://example.test/100%zz%20", "http://example.test/100%25zz%20"],
  ["http://example.test/a[1]#a#b", "http://example.test/a%5B1%5D#a%23b"],
  ["http://[bad", "http://%5Bbad"],
  ["http://a:b/", "http://a%3Ab/"],
  ["1:2/3:4", "1%3A2/3:4"],
  ["https://u:p@[::1]:8080/é?a=b:c", "https://u:p@[::1]:8080/é?a=b:c"],
  ["file:///C:\\a b.docx", "file:///C:\\a b.docx"],
])("the target for %s is %s", (url, target) => {
  expect(validUri(url)).toBe(target);
});
