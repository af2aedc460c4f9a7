// Laying out and drawing in Chromium, through txGetNaturalSize and txDraw.
import * as pretext from "@chenglou/pretext";
import * as richInline from "@chenglou/pretext/rich-inline";
import { TextDocument, TextServices, tomLineSpaceExactly, tomStart, tomTrue } from "tom-engine";
import { bestTime, createRandom, figure, prose, race } from "./harness/index.js";

const WIDTH = 600;
const BOUNDS = { left: 0, top: 0, right: WIDTH, bottom: 600 };
const NEW_WIDTHS = [410, 520, 730, 840];
const PITCH = 20;

const newContext = () => new OffscreenCanvas(WIDTH, BOUNDS.bottom).getContext("2d", { willReadFrequently: true });
const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);

let lastSize = 16;
/** A font size that nobody has used, so that every cache of widths is cold: ours, pretext's and the browser's. */
function unusedSize() {
  lastSize += 1 / 15;
  return lastSize;
}

/** Prose with no empty paragraph and no run of spaces, to which pretext's fastest mode gives the same lines. */
async function tidyProse(units, language) {
  return (await prose(units * 1.1, language))
    .replace(/\s*\n\s*/g, "\n")
    .replace(/ +/g, " ")
    .slice(0, units)
    .trim();
}

/** A paragraph cut into runs of five words. Every other one is to be bold. */
const runsOf = (paragraph) => paragraph.match(/(?:[^ ]+ ?){1,5}/g);

function oursOn(text, size, format) {
  const context = newContext();
  const doc = new TextDocument(text);
  doc.undoLimit = 0;
  doc.documentFont.size = size * 0.75;
  doc.documentPara.setLineSpacing(tomLineSpaceExactly, PITCH * 0.75);
  format?.(doc);
  const services = new TextServices(doc);
  return {
    linesAt: (width) => services.txGetNaturalSize({ context, width }).height / PITCH,
    dispose: () => doc.dispose(),
  };
}

function domOn(text, size, nodesOf) {
  const box = document.body.appendChild(document.createElement("div"));
  box.style.cssText = `font: ${size}px/${PITCH}px Arial; white-space: pre-wrap; overflow-wrap: break-word;
    contain: content`;
  for (const paragraph of text.split("\n"))
    box.appendChild(document.createElement("div")).append(...nodesOf(paragraph));
  return {
    linesAt(width) {
      box.style.width = `${width}px`;
      return box.offsetHeight / PITCH;
    },
    dispose: () => box.remove(),
  };
}

/** Each engine takes `text` at `size` px, and can then count its lines at a width. */
const PLAIN = {
  ours: oursOn,
  "@chenglou/pretext"(text, size) {
    const paragraphs = text.split("\n").map((paragraph) => pretext.prepare(paragraph, `${size}px Arial`));
    return {
      linesAt: (width) => sum(paragraphs, (prepared) => pretext.layout(prepared, width, PITCH).lineCount),
      dispose: pretext.clearCache,
    };
  },
  DOM: (text, size) => domOn(text, size, (paragraph) => [paragraph]),
};

const RICH = {
  ours: (text, size) =>
    oursOn(text, size, (doc) => {
      let cp = 0;
      for (const paragraph of text.split("\n")) {
        for (const [index, { length }] of runsOf(paragraph).entries()) {
          if (index % 2) doc.range(cp, cp + length).font.bold = tomTrue;
          cp += length;
        }
        cp++;
      }
    }),
  "@chenglou/pretext"(text, size) {
    const itemOf = (run, index) => ({ text: run, font: `${index % 2 ? "bold " : ""}${size}px Arial` });
    const paragraphs = text.split("\n").map((paragraph) => richInline.prepareRichInline(runsOf(paragraph).map(itemOf)));
    return {
      linesAt: (width) => sum(paragraphs, (prepared) => richInline.measureRichInlineStats(prepared, width).lineCount),
      dispose: pretext.clearCache,
    };
  },
  DOM(text, size) {
    const nodeOf = (run, index) => (index % 2 ? Object.assign(document.createElement("b"), { textContent: run }) : run);
    return domOn(text, size, (paragraph) => runsOf(paragraph).map(nodeOf));
  },
};

/** Every run's number of lines must be within 0.5% of the first one's, which then stands as its answer. */
function layoutRace(name, contenderOf, { units, language = "en", engines = PLAIN, target }) {
  let first;
  function answerOf(lines) {
    first ??= lines;
    return Math.abs(lines - first) <= Math.max(1, first * 0.005) ? first : lines;
  }
  const contenders = Object.entries(engines).map(([key, open]) => [key, contenderOf(open, answerOf)]);
  const { ours, ...peers } = Object.fromEntries(contenders);
  return race({ name, target, input: () => tidyProse(units, language), ours, peers });
}

/** The width grows with the size, so that every run has nearly the same lines to find. */
const firstLayout = (open, answerOf) => (text) => {
  const size = unusedSize();
  let engine;
  return {
    run() {
      engine = open(text, size);
      return engine.linesAt((WIDTH * size) / 16);
    },
    answer: answerOf,
    dispose: () => engine.dispose(),
  };
};

/** As while a window is resized: the text is measured already, and the time is the mean over several widths. */
function rewrap(open, answerOf) {
  let engine;
  return (text) => {
    engine ??= open(text, 16);
    engine.linesAt(WIDTH);
    return {
      run() {
        const start = performance.now();
        const lines = sum(NEW_WIDTHS, engine.linesAt);
        return { lines, ms: (performance.now() - start) / NEW_WIDTHS.length };
      },
      elapsed: ({ ms }) => ms,
      answer: ({ lines }) => answerOf(lines),
    };
  };
}

/** A live view whose host repaints what was invalidated. Without `rasterizes`, the canvas only records the calls. */
function openView(doc, rasterizes = true) {
  const context = newContext();
  let update;
  const services = new TextServices(doc, {
    txInvalidateRect(rect) {
      const { top, bottom } = rect ?? BOUNDS;
      update = { ...BOUNDS, top: Math.min(top, update?.top ?? top), bottom: Math.max(bottom, update?.bottom ?? 0) };
    },
  });
  services.onTxInPlaceActivate(BOUNDS);
  function paint(area) {
    services.txDraw({ context, bounds: BOUNDS, update: area });
    update = undefined;
    if (rasterizes) context.getImageData(0, 0, 1, 1);
  }
  function jump(cp) {
    doc.range(cp, cp).scrollIntoView(tomStart);
    paint();
  }
  function type(cp, character) {
    doc.replace(cp, cp, character);
    if (!update) throw new Error("a keystroke in view invalidated nothing");
    paint(update);
  }
  function checkInk() {
    const isInk = (value, index, data) => index % 4 === 0 && value < 128 && data[index + 3] > 0;
    if (!context.getImageData(0, 0, WIDTH, 100).data.some(isInk)) throw new Error("nothing was drawn");
  }
  return { doc, paint, jump, type, checkInk };
}

const ACTIONS = {
  keystroke(view, random) {
    const cp = random.below(view.doc.storyLength - 4000);
    view.jump(cp);
    return () => {
      for (let index = 0; index < 40; index++) view.type(cp + 100 + index, "typed words "[index % 12]);
    };
  },
  jump: (view, random) => () => {
    for (let index = 0; index < 10; index++) view.jump(random.below(view.doc.storyLength - 4000));
  },
};

/** The median time of an action in a large text over its time in 20k units of paragraphs, all soon laid out. */
function scaling(name, action, { units, isOneParagraph, language, rasterizes, atMost }) {
  async function measure() {
    const random = createRandom(1);
    const text = await prose(units, language);
    const texts = [text.slice(0, 20e3), isOneParagraph ? text.replaceAll("\n", " ") : text];
    const views = texts.map((content) => openView(new TextDocument(content), rasterizes));
    const times = views.map(() => []);
    for (let round = 0; round < 21; round++) {
      for (const [index, view] of views.entries()) {
        const run = ACTIONS[action](view, random);
        const start = performance.now();
        run();
        times[index].push(performance.now() - start);
        view.checkInk();
      }
    }
    const [small, large] = times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
    return large / small;
  }
  return figure({ name, unit: "×", atMost, measure });
}

/** Opening a view of a loaded story and drawing it, in a font that nothing has been measured in. */
function firstScreen(text) {
  const doc = new TextDocument(text);
  doc.documentFont.size = unusedSize() * 0.75;
  let view;
  return {
    run() {
      view = openView(doc);
      view.paint();
    },
    answer: () => view.checkInk(),
    dispose: () => doc.dispose(),
  };
}

const LARGE = { units: 20e6, atMost: 2 };
const PARAGRAPH = { units: 5e6, isOneParagraph: true };

export default [
  layoutRace("First full layout of 2M, from a string", firstLayout, { units: 2e6, target: 3 }),
  layoutRace("Full re-wrap of 2M at a new width", rewrap, { units: 2e6, target: 2 }),
  layoutRace("First full layout of 5k", firstLayout, { units: 5e3 }),
  layoutRace("First full layout of 200k, Japanese", firstLayout, { units: 2e5, language: "ja" }),
  layoutRace("First full layout of 100k, Arabic", firstLayout, { units: 1e5, language: "ar" }),
  layoutRace("First full layout of 100k, Thai", firstLayout, { units: 1e5, language: "th" }),
  layoutRace("First full layout of 500k, half of it in bold runs", firstLayout, { units: 5e5, engines: RICH }),
  layoutRace("Full re-wrap of 200k, Japanese", rewrap, { units: 2e5, language: "ja" }),
  layoutRace("Full re-wrap of 500k, half of it in bold runs", rewrap, { units: 5e5, engines: RICH }),
  figure({
    name: "First screen of a loaded story: 100M over 20k",
    unit: "×",
    atMost: 2,
    async measure() {
      const small = await bestTime(firstScreen, await prose(20e3));
      return (await bestTime(firstScreen, await prose(100e6))) / small;
    },
  }),
  scaling("Keystroke and repaint: 20M over 20k", "keystroke", LARGE),
  scaling("Jump and draw: 20M over 20k", "jump", LARGE),
  scaling("Jump and draw, before rasterizing: 20M over 20k", "jump", { units: 20e6, rasterizes: false }),
  scaling("Keystroke and repaint: one 5M paragraph over 20k", "keystroke", { ...PARAGRAPH, atMost: 4 }),
  scaling("Jump and draw: one 5M paragraph over 20k", "jump", { ...PARAGRAPH, atMost: 4 }),
  scaling("Keystroke and repaint, Arabic: one 5M paragraph over 20k", "keystroke", { ...PARAGRAPH, language: "ar" }),
  scaling("Jump and draw, Arabic: one 5M paragraph over 20k", "jump", { ...PARAGRAPH, language: "ar" }),
];
