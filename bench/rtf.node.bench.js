// Reading RTF. The inputs are spelled out here, as word processors spell them, so that our writer has no say in them.
import parseRtf from "rtf-parser";
import { TextDocument } from "tom-engine";
import { bestTime, createRandom, figure, prose, race } from "./harness/index.js";

const HEADER =
  "{\\rtf1\\ansi\\ansicpg1252\\deff0\\uc0{\\fonttbl{\\f0\\fswiss\\fcharset0 Arial;}{\\f1\\froman\\fcharset0 Georgia;}}\n" +
  "{\\colortbl;\\red192\\green0\\blue0;\\red0\\green0\\blue192;}\n";
const STYLES = ["\\b", "\\i", "\\ul", "\\b\\i", "\\cf1", "\\f1\\fs28", "\\cf2\\ul"];

// With \uc0, as TextEdit writes, since rtf-parser takes the fallback of a \u for text.
const escaped = (text) =>
  text.replace(/[\\{}]|[^ -~]/g, (c) => (/[\\{}]/.test(c) ? `\\${c}` : `\\u${(c.charCodeAt(0) << 16) >> 16} `));

/** A paragraph in which about one word in eight is formatted. */
function styledParagraph(text, random) {
  const words = text.split(" ").map(escaped);
  const styled = words.map((word) => (random.chance(1 / 8) ? `{${random.pick(STYLES)} ${word}}` : word));
  return `\\pard\\sa120\\sl276\\slmult1\\f0\\fs22 ${styled.join(" ")}\\par\n`;
}

/** A row of four ruled cells, each with a few words. */
function tableRow(text) {
  const borders = [..."ltrb"].map((side) => `\\clbrdr${side}\\brdrs\\brdrw10`).join("");
  const cells = [0, 1, 2, 3].map((i) => `\\pard\\intbl ${escaped(text.slice(i * 24, i * 24 + 24))}\\cell\n`);
  return `\\trowd\\trgaph108${[1, 2, 3, 4].map((i) => `${borders}\\cellx${i * 2200}`).join("")}\n${cells.join("")}\\row\n`;
}

/** About `size` bytes of RTF. Past a megabyte, the body repeats. */
async function document(size, spell, language) {
  const random = createRandom(1);
  let body = "";
  for (const line of (await prose(1e6, language)).split(/[\r\n]+/)) {
    if (body.length < Math.min(size, 1e6)) body += spell(line, random);
  }
  return Buffer.from(`${HEADER}${body.repeat(Math.round(size / body.length))}}`, "latin1");
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
const letters = (text) => text.replace(/[\s\u0007\ufff9\ufffb]/g, "");

function load(bytes) {
  const doc = new TextDocument();
  return {
    run: () => doc.load(bytes),
    answer: () => letters(doc.range(0, 1e9).text),
    dispose: () => doc.dispose(),
  };
}

function rtfParser(bytes) {
  const source = bytes.toString("latin1");
  const textOf = (node) => node.value ?? node.content.map(textOf).join("");
  return {
    run: () =>
      new Promise((resolve, reject) => parseRtf.string(source, (error, doc) => (error ? reject(error) : resolve(doc)))),
    answer: (doc) => letters(textOf(doc)),
  };
}

const against = (name, target, input) => race({ name, target, input, ours: load, peers: { "rtf-parser": rtfParser } });

async function timePerByte(size) {
  const bytes = await document(size, styledParagraph);
  const loadAndCheck = () => {
    const doc = new TextDocument();
    return {
      run: () => doc.load(bytes),
      dispose() {
        if (doc.range().storyLength < size / 2 || doc.losses.length > 0) throw new Error("the file was not read whole");
        doc.dispose();
      },
    };
  };
  return (await bestTime(loadAndCheck, undefined, 3)) / bytes.length;
}

export default [
  against("Load 1M of RTF", 20, () => document(1e6, styledParagraph)),
  against("Load 1M of RTF, Japanese in \\u escapes", undefined, () => document(1e6, styledParagraph, "ja")),
  against("Load 1M of RTF, all tables", undefined, () => document(1e6, tableRow)),
  figure({
    name: "RTF: time a byte at 100 MB over that at 10 MB",
    unit: "×",
    atMost: 2,
    measure: async ({ quick }) => (await timePerByte(quick ? 30e6 : 100e6)) / (await timePerByte(10e6)),
  }),
];
