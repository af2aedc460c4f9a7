// Formatting: beside ProseMirror's document model, and against itself with a thousand times the runs.
import { Schema } from "prosemirror-model";
import { Transform } from "prosemirror-transform";
import { tomToggle } from "tom-engine";
import { bestTime, createRandom, figure, prose, race } from "./harness/index.js";
import { documentOf, embolden } from "./harness/text-peers.js";

/** Toggles, insertions and deletions, each inside one paragraph, which is where ProseMirror is quickest. */
async function togglesAndEdits(units, count) {
  const random = createRandom(4);
  const paragraphs = (await prose(units * 1.02)).split(/\n+/).filter((text) => text.length > 0);
  const lengths = paragraphs.map((text) => text.length);
  // Sums of the lengths before each paragraph, as a Fenwick tree.
  const sums = new Int32Array(lengths.length + 1);
  const add = (index, delta) => {
    for (let i = index + 1; i < sums.length; i += i & -i) sums[i] += delta;
  };
  for (const [index, length] of lengths.entries()) add(index, length);
  const steps = Array.from({ length: count }, () => {
    const index = random.below(lengths.length);
    const offset = random.below(lengths[index]);
    const kind = lengths[index] < 20 ? "insert" : random.pick(["toggle", "toggle", "insert", "delete"]);
    const length = Math.min(lengths[index] - offset, kind === "toggle" ? 1 + random.below(20) : 3);
    let before = offset;
    for (let i = index; i > 0; i -= i & -i) before += sums[i];
    const delta = kind === "insert" ? 3 : kind === "delete" ? -length : 0;
    lengths[index] += delta;
    add(index, delta);
    return { kind, length, cp: before + index, position: before + index * 2 + 1 };
  });
  return { paragraphs, steps };
}

/** The answer is the text, with bold letters' runs in braces. */
const marked = (runs) => runs.map(([text, bold]) => (bold ? `{${text}}` : text)).join("");

function ours({ paragraphs, steps }) {
  const doc = documentOf(paragraphs.join("\r"));
  return {
    run() {
      for (const { kind, cp, length } of steps) {
        if (kind === "toggle") doc.range(cp, cp + length).font.bold = tomToggle;
        else doc.replace(cp, kind === "delete" ? cp + length : cp, kind === "delete" ? "" : "new");
      }
    },
    answer: () => marked(Array.from(doc.range(0, Infinity).runs(), ({ text, font }) => [text, font.bold])),
    dispose: () => doc.dispose(),
  };
}

function proseMirror({ paragraphs, steps }) {
  const nodes = { doc: { content: "paragraph+" }, paragraph: { content: "text*" }, text: {} };
  const schema = new Schema({ nodes, marks: { bold: {} } });
  const bold = schema.mark("bold");
  let doc = schema.node(
    "doc",
    null,
    paragraphs.map((text) => schema.node("paragraph", null, schema.text(text))),
  );
  const isBoldThroughout = (from, to) => {
    let all = true;
    doc.nodesBetween(from, to, (node) => {
      all &&= !node.isText || node.marks.length > 0;
    });
    return all;
  };
  return {
    run() {
      for (const { kind, position: from, length } of steps) {
        const change = new Transform(doc);
        if (kind === "insert") change.insert(from, schema.text("new", doc.resolve(from).marks()));
        else if (kind === "delete") change.delete(from, from + length);
        else if (isBoldThroughout(from, from + length)) change.removeMark(from, from + length, bold);
        else change.addMark(from, from + length, bold);
        doc = change.doc;
      }
    },
    answer: () =>
      doc.children
        .map((node) => `${marked(node.children.map(({ text, marks }) => [text, marks.length > 0]))}\r`)
        .join(""),
  };
}

/** The cost of `act` with 1M runs over its cost with 1,000. It acts at a caret that moves on, and jumps now and then. */
const scalingOf = (act) => async () => {
  const timeWith = async (runs) => {
    const doc = documentOf(await prose(10e6));
    embolden(doc, 10e6, runs);
    const random = createRandom(5);
    const time = await bestTime(() => () => {
      for (let i = 0, caret = 0; i < 20_000; i++, caret++) {
        if (i % 20 === 0) caret = random.below(9e6);
        act(doc, caret);
      }
    });
    doc.dispose();
    return time;
  };
  return (await timeWith(1e6)) / (await timeWith(1000));
};

/** Toggles italic on and off again, so that the number of runs stays what the row says. */
function formatChange(doc, cp) {
  const { font } = doc.range(cp, cp + 5);
  font.italic = true;
  font.italic = false;
}

export default [
  race({
    name: "100k bold toggles and edits in 1M",
    target: 10,
    input: () => togglesAndEdits(1e6, 100_000),
    ours,
    peers: { prosemirror: proseMirror },
  }),
  figure({
    name: "A keystroke among 1M runs, over 1,000",
    unit: "×",
    atMost: 3,
    measure: scalingOf((doc, cp) => doc.replace(cp, cp, "x")),
  }),
  figure({ name: "A format change among 1M runs, over 1,000", unit: "×", atMost: 3, measure: scalingOf(formatChange) }),
];
