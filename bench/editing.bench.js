// Editing text, beside the buffers of CodeMirror and VS Code and the fastest rope on npm.
import { ChangeSet, Text } from "@codemirror/state";
import { C1_WHITE, TextDocument, tomCharacter, tomMatchCase, tomParagraph } from "tom-engine";
import { bestTime, createRandom, figure, prose, race, TRACES, trace } from "./harness/index.js";
import {
  applyPatches,
  codeMirrorTextOf,
  documentOf,
  PATCHERS,
  patchOurs,
  pieceTreeOf,
  textOf,
} from "./harness/text-peers.js";

const traceInput = (name) => async () => ({ initial: "", ...(await trace(name)) });

/** Three-character insertions, deletions and replacements, anywhere. */
async function scattered(units, count, language = "en") {
  const random = createRandom(1);
  const initial = await prose(units, language);
  const kinds = [
    [0, initial.slice(100, 103).replaceAll("\n", " ")],
    [3, ""],
    [3, "xyz"],
  ];
  return {
    initial,
    patches: Array.from({ length: count }, () => [random.below(units - 10_000), ...random.pick(kinds)]),
  };
}

/** Words typed at a few places, with a backspace now and then. */
async function typing(units, count) {
  const random = createRandom(2);
  const typed = await prose(count);
  let caret = 0;
  const patches = Array.from(typed, (unit, i) => {
    if (i % 200 === 0) caret = 200 + random.below(units - 400);
    return random.chance(0.1) ? [--caret, 1, ""] : [caret++, 0, unit];
  });
  return { initial: await prose(units), patches };
}

/** Lines of at most 72 units, with each paragraph's first line indented, as old text files have them. */
async function hardWrapped(units) {
  const paragraphs = (await prose(units)).split(/\n+/).map((text) => `  ${text.trim()}`);
  return paragraphs
    .map((text) => text.replace(/(.{1,72})(?: +|$)/g, "$1\n"))
    .join("")
    .slice(0, units)
    .trimEnd();
}

const startsWithBlank = (code) => code === 32 || (code >= 9 && code <= 13) || code === 0xa0;

const enableWrap = race({
  name: "EnableWrap on 4M hard-wrapped units",
  target: 5,
  input: () => hardWrapped(4e6),
  ours(text) {
    const doc = documentOf(text);
    return {
      run() {
        const range = doc.range(0, 0);
        while (range.move(tomParagraph)) {
          if (range.moveWhile(C1_WHITE, 1) !== 0) continue;
          range.move(tomCharacter, -1);
          range.setChar(32);
        }
      },
      answer: () => textOf(doc),
      dispose: () => doc.dispose(),
    };
  },
  peers: {
    "vscode-textbuffer"(text) {
      const tree = pieceTreeOf(text);
      return {
        run() {
          // From the end, so that line numbers hold.
          for (let line = tree.getLineCount(); line > 1; line--) {
            if (startsWithBlank(tree.getLineCharCode(line, 0))) continue;
            const mark = tree.getOffsetAt(line, 1) - 1;
            tree.delete(mark, 1);
            tree.insert(mark, " ", true);
          }
        },
        answer: () => tree.getLinesRawContent(),
      };
    },
    "@codemirror/state"(text) {
      const before = codeMirrorTextOf(text);
      return {
        run() {
          const changes = [];
          let start = 0;
          for (const line of before.iterLines()) {
            if (start > 0 && !startsWithBlank(line.charCodeAt(0)))
              changes.push({ from: start - 1, to: start, insert: " " });
            start += line.length + 1;
          }
          return ChangeSet.of(changes, before.length).apply(before);
        },
        answer: String,
      };
    },
  },
});

const BOLD_TAIL = { units: 2000, spans: 18 };
const boldSpan = (doc, index) => doc.range(index * 110 + 10, index * 110 + 30);

/** Ways to watch a document. Each tells `grow` by how much an edit has changed the length. */
const byChanges = (doc, grow) => doc.onChange(({ removed, inserted }) => grow(inserted - removed));
const byTransactions = (doc, grow) =>
  doc.onTransaction(({ patches }) => grow(patches[0].text.length - patches[0].removed));

/** `byChanges`, in a document with a bookmark and a comment on each bold span. */
function amongAnchors(doc, grow) {
  for (let i = 0; i < BOLD_TAIL.spans; i++) {
    doc.bookmarks.add(`span${i}`, boldSpan(doc, i));
    doc.comments.add(boldSpan(doc, i), "Is this right?");
  }
  byChanges(doc, grow);
}

/** A trace as an editor would feed it: default settings, formatted text after it, and somebody listening. */
function liveTrace(name, conditions, watch, target) {
  return race({
    name: `Live trace ${name}: ${conditions}`,
    target,
    input: async () => ({ ...(await trace(name)), initial: await prose(BOLD_TAIL.units) }),
    ours({ initial, patches }) {
      const doc = new TextDocument(initial);
      for (let i = 0; i < BOLD_TAIL.spans; i++) boldSpan(doc, i).font.bold = true;
      let length = initial.length;
      watch(doc, (growth) => {
        length += growth;
      });
      return {
        run: () => applyPatches(doc, patches),
        answer: () => (length === doc.storyLength - 1 ? textOf(doc) : "the listener missed a change"),
        dispose: () => doc.dispose(),
      };
    },
    peers: { jumprope: PATCHERS.jumprope },
  });
}

const replaceEvery = (doc) => doc.range(0, Infinity).replaceAll(" the ", " a ", tomMatchCase);

function replaceAllRow(name, target, makeDocument, replace = replaceEvery) {
  return race({
    name,
    target,
    input: () => prose(10e6),
    ours(text) {
      const doc = makeDocument(text);
      return {
        run: () => replace(doc),
        answer: () => textOf(doc),
        dispose: () => doc.dispose(),
      };
    },
    peers: {
      "String.replaceAll": (text) => () => {
        const replaced = text.replaceAll(" the ", " a ");
        // Reading a unit flattens the result, which until then is a list of pieces.
        return replaced.charCodeAt(5e6) > 0 ? replaced : "";
      },
    },
  });
}

/** Default settings, and a bold span every 500 units. */
function formattedDocumentOf(text) {
  const doc = new TextDocument(text);
  for (let cp = 0; cp < text.length; cp += 500) doc.range(cp, cp + 20).font.bold = true;
  return doc;
}

function watchedDocumentOf(text) {
  const doc = formattedDocumentOf(text);
  doc.onChange(() => {});
  return doc;
}

/** A contender that reads `length` units at `count` random places through `slicerOf(text)`. The answer is a checksum. */
const reading = (length, count, slicerOf) => (text) => {
  const slice = slicerOf(text);
  const random = createRandom(3);
  return () => {
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const start = random.below(text.length - length + 1);
      sum += slice(start, start + length).charCodeAt(length >> 1);
    }
    return sum;
  };
};

function pieceTreeSlicer(text) {
  const tree = pieceTreeOf(text);
  return (start, end) => tree.getValueInRange2(tree.nodeAt(start), tree.nodeAt(end));
}

function readingRow(name, length, count, target) {
  return race({
    name,
    target,
    input: () => prose(10e6),
    ours: reading(length, count, (text) => {
      const doc = new TextDocument(text);
      return (start, end) => doc.range(start, end).text;
    }),
    peers: {
      "@codemirror/state": reading(length, count, (text) => {
        const lines = codeMirrorTextOf(text);
        return (start, end) => lines.sliceString(start, end);
      }),
      "vscode-textbuffer": reading(length, count, pieceTreeSlicer),
    },
  });
}

function lengthOnceDisposed(doc) {
  const length = doc.storyLength - 1;
  doc.dispose();
  return length;
}

const TINY_DOCUMENTS = 20_000;
const TINY_TEXT = "Dear reader, this letter is just sixty units long, in total.";

/** `job` makes a document of `TINY_TEXT`, puts a name in, and reads it all. The answer is a checksum. */
const tiny = (job) => () => {
  const names = Array.from({ length: TINY_DOCUMENTS }, (_, i) => `no. ${i}`);
  return () => {
    let sum = 0;
    for (const name of names) {
      const text = job(name);
      sum += text.length + text.charCodeAt(9);
    }
    return sum;
  };
};

const tinyCodeMirror = tiny((name) =>
  codeMirrorTextOf(TINY_TEXT)
    .replace(5, 11, Text.of([name]))
    .toString(),
);

const tinyDocuments = race({
  name: "20k documents of 60 units: make, edit, read, dispose",
  target: 0.8,
  ours: tiny((name) => {
    const doc = new TextDocument(TINY_TEXT);
    doc.replace(5, 11, name);
    const text = textOf(doc);
    doc.dispose();
    return text;
  }),
  peers: { "@codemirror/state": tinyCodeMirror },
});

/** WebAssembly memory with no engine on it, and Node's quickest ways to move strings in and out. */
function bareMemory(units) {
  const { buffer } = new WebAssembly.Memory({ initial: Math.ceil(units / 32_768) });
  return { bytes: Buffer.from(buffer), units: new Uint16Array(buffer) };
}

/** What any engine that keeps text outside JavaScript pays for that job: copying the strings in and out. */
const tinyFloor = figure({
  name: "The same: copying in and out alone, over CodeMirror's whole job",
  unit: "×",
  runtime: "node",
  async measure() {
    const { bytes, units } = bareMemory(128);
    const copying = tiny((name) => {
      bytes.ucs2Write(TINY_TEXT, 0, TINY_TEXT.length * 2);
      const keptForUndo = String.fromCharCode(units[5], units[6], units[7], units[8], units[9], units[10]);
      for (let i = 0; i < name.length; i++) units[5 + i] = name.charCodeAt(i);
      return bytes.ucs2Slice(0, (TINY_TEXT.length + name.length - keptForUndo.length) * 2);
    });
    return (await bestTime(copying)) / (await bestTime(tinyCodeMirror));
  },
});

/** What any such engine pays for the scattered spans, were they to lie in one flat array. */
const spansFloor = figure({
  name: "The same: copying them out of flat memory alone, over vscode-textbuffer's whole job",
  unit: "×",
  runtime: "node",
  async measure() {
    const text = await prose(10e6);
    const copying = reading(40, 100_000, () => {
      const { bytes } = bareMemory(text.length);
      bytes.write(text, "utf16le");
      return (start, end) => bytes.ucs2Slice(start * 2, end * 2);
    });
    return (await bestTime(copying, text)) / (await bestTime(reading(40, 100_000, pieceTreeSlicer), text));
  },
});

/** Our time for `input`'s patches while `held` ranges are alive. */
function timeHolding(input, held) {
  return bestTime(() => {
    const doc = documentOf(input.initial);
    const step = Math.floor(input.initial.length / (held + 1));
    const ranges = Array.from({ length: held }, (_, i) => doc.range(i * step, i * step + 5));
    return { run: () => applyPatches(doc, input.patches), answer: () => ranges.length, dispose: () => doc.dispose() };
  });
}

async function readingHeldRanges() {
  const { initial, patches } = await scattered(10e6, 60_000);
  const doc = documentOf(initial);
  const ranges = Array.from({ length: 100_000 }, (_, i) => doc.range(i * 100, i * 100 + 5));
  applyPatches(doc, patches);
  const began = performance.now();
  const starts = ranges.map((range) => range.start);
  const elapsed = performance.now() - began;
  for (let i = 0; i < ranges.length; i += 997) {
    let cp = i * 100;
    for (const [at, deleted, { length }] of patches)
      if (cp >= at + deleted) cp += length - deleted;
      else cp = Math.min(cp, at);
    // An edit can empty a range, whose start then stays in front of text put in at it.
    if (starts[i] !== cp && ranges[i].end > starts[i]) throw new Error(`range ${i} starts at ${starts[i]}, not ${cp}`);
  }
  return elapsed;
}

const slowdownHolding = (makeInput) => async () => {
  const input = await makeInput();
  return (await timeHolding(input, 100_000)) / (await timeHolding(input, 0));
};

export default [
  ...TRACES.map((name) => liveTrace(name, "undo, bold spans and a listener", byChanges, 1.5)),
  liveTrace("seph-blog1", "with bookmarks and comments as well", amongAnchors),
  liveTrace("seph-blog1", "with a listener to transactions instead", byTransactions),
  ...TRACES.map((name) =>
    race({
      name: `Editing trace ${name}, undo off`,
      target: 2,
      input: traceInput(name),
      ours: patchOurs,
      peers: PATCHERS,
    }),
  ),
  race({
    name: "100k scattered edits in 10M",
    target: 3,
    input: () => scattered(10e6, 100_000),
    ours: patchOurs,
    peers: PATCHERS,
  }),
  enableWrap,
  race({
    name: "100k scattered edits in 10M of Japanese",
    input: () => scattered(10e6, 100_000, "ja"),
    ours: patchOurs,
    peers: PATCHERS,
  }),
  replaceAllRow("replaceAll of a common word in 10M, undo off", 3, documentOf),
  replaceAllRow("replaceAll in 10M with undo and 20k bold spans", 1.5, formattedDocumentOf),
  replaceAllRow("replaceAll in 10M with undo, bold spans and a listener", undefined, watchedDocumentOf),
  replaceAllRow("The same inside transact", undefined, watchedDocumentOf, (doc) =>
    doc.transact(() => replaceEvery(doc)),
  ),
  race({
    name: "Make a document of 10M from a string",
    input: () => prose(10e6),
    ours: (text) => ({ run: () => documentOf(text), answer: lengthOnceDisposed }),
    peers: {
      "@codemirror/state": (text) => () => codeMirrorTextOf(text).length,
      "vscode-textbuffer": (text) => () => pieceTreeOf(text).getLength(),
    },
  }),
  readingRow("Read all of 10M out as a string", 10e6, 1),
  readingRow("Read 100k scattered spans of 40 units", 40, 100_000, 0.7),
  spansFloor,
  tinyDocuments,
  tinyFloor,
  figure({
    name: "Typing in 50M over typing in 500k",
    unit: "×",
    atMost: 3,
    measure: async () =>
      (await bestTime(patchOurs, await typing(50e6, 200_000), 3)) /
      (await bestTime(patchOurs, await typing(500e3, 200_000))),
  }),
  figure({
    name: "Scattered edits holding 100k ranges, over none",
    unit: "×",
    atMost: 4,
    measure: slowdownHolding(() => scattered(10e6, 60_000)),
  }),
  figure({
    name: "Typing holding 100k ranges, over none",
    unit: "×",
    atMost: 4,
    measure: slowdownHolding(() => typing(1e6, 200_000)),
  }),
  figure({ name: "Read 100k ranges after 60k edits", unit: "ms", atMost: 500, measure: readingHeldRanges }),
];
