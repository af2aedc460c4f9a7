// Mixed operations over many documents, on the built package, beside a string model of each.
// Usage: node --expose-gc soak.js OPERATIONS. It prints the memory in use after each tenth, as JSON.
import { createCanvas } from "@napi-rs/canvas";
import * as tom from "tom-engine";
import { bytesInUse } from "../support/memory.js";
import { createRandom } from "../support/random.js";

const DOCUMENTS = 100;
const UNDO_LIMIT = 10;
const LONG = 1000;
const PIECES = ["a", "e", "word ", "Two words. ", "\r", "é", "漢字", "שלום ", "\t"];
const FORMATS = [tom.tomText, tom.tomRTF, tom.tomHTML, tom.tomWordDocument];

const random = createRandom();
const context = createCanvas(200, 100).getContext("2d");
const position = ({ text }) => random.below(text.length + 1);

function subjectOf(doc, text) {
  doc.undoLimit = UNDO_LIMIT;
  return { doc, text, undos: [], redos: [], bookmark: doc.range(0, 0), services: undefined };
}

function check({ doc, text }) {
  const actual = doc.range(0, Infinity).text;
  if (actual !== `${text}\r`) throw new Error(`${JSON.stringify(actual)} should be ${JSON.stringify(text)}`);
}

/** Notes one undo step, after which the text is `text`. */
function step(subject, text) {
  if (subject.undos.push(subject.text) > UNDO_LIMIT) subject.undos.shift();
  subject.redos.length = 0;
  subject.text = text;
}

function edit(subject) {
  const { doc, text } = subject;
  const start = position(subject);
  const end = Math.min(text.length, start + random.below(text.length > LONG ? 200 : 3));
  const piece = random.pick(PIECES);
  if (random.chance(0.5)) doc.replace(start, end, piece);
  else doc.range(start, end).text = piece;
  step(subject, text.slice(0, start) + piece + text.slice(end));
}

function format(subject) {
  const start = position(subject);
  const range = subject.doc.range(start, start + 1 + random.below(20));
  if (random.chance(0.2)) range.para.keepTogether = tom.tomToggle;
  else range.font[random.pick(["bold", "italic", "underline"])] = tom.tomToggle;
  step(subject, subject.text);
}

function undoOrRedo(subject) {
  const [method, from, to] = random.chance(0.7)
    ? ["undo", subject.undos, subject.redos]
    : ["redo", subject.redos, subject.undos];
  if (subject.doc[method]() !== Math.min(1, from.length)) throw new Error(`${method} has the wrong number of steps`);
  if (from.length === 0) return;
  to.push(subject.text);
  subject.text = from.pop();
}

function search(subject) {
  const { bookmark, text } = subject;
  const start = position(subject);
  bookmark.setRange(start, start);
  const found = bookmark.findText("word", tom.tomForward, tom.tomMatchCase) ? bookmark.start : -1;
  if (found !== text.indexOf("word", start)) throw new Error(`found "word" at ${found} from ${start}`);
  bookmark.move(tom.tomWord, 2);
}

function read(subject) {
  const start = position(subject);
  const { text } = subject.doc.range(start, Math.min(start + 8, subject.text.length));
  if (text !== subject.text.slice(start, start + 8)) throw new Error(`read ${JSON.stringify(text)} at ${start}`);
}

function draw(subject) {
  subject.services ??= new tom.TextServices(subject.doc);
  // The canvas keeps every command until it is reset.
  context.reset();
  subject.services.txDraw({ context, bounds: { left: 0, top: 0, right: 100 + random.below(100), bottom: 100 } });
}

/** Saves the document, opens the file as a new one, and drops the old, disposed or not. */
function reopen(subject) {
  check(subject);
  const format = random.pick(FORMATS);
  const doc = new tom.TextDocument();
  doc.load(subject.doc.toBytes(format), format);
  if (random.chance(0.5)) subject.doc.dispose();
  check(Object.assign(subject, subjectOf(doc, subject.text)));
}

const operations = Number(process.argv[2]);
const common = [edit, edit, edit, edit, format, undoOrRedo, search, search, read, read];
const subjects = Array.from({ length: DOCUMENTS }, () => subjectOf(new tom.TextDocument(), ""));
const memory = [];
let subject = subjects[0];
for (let done = 1; done <= operations; done++) {
  if (random.chance(0.005)) subject = random.pick(subjects);
  const operation = done % 10_000 === 0 ? reopen : done % 10_000 === 5000 ? draw : random.pick(common);
  operation(subject);
  // As a service does between requests; only then can finalizers run.
  if (done % 10_000 === 0) await new Promise(setImmediate);
  if (done % (operations / 10) === 0) memory.push(await bytesInUse());
}
subjects.forEach(check);
console.log(JSON.stringify(memory));
