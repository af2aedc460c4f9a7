// Carets against painted pixels, through the public API. It runs in Node, in a page and in a worker.
import { CARET_SAMPLES } from "../layout/caret-samples.js";

const BOUNDS = { left: 0, top: 0, right: 700, bottom: 64 };
/** Each "I" follows something whose width is not the sum of its characters'. */
const INK_SAMPLES = [
  ["AVAVAVAVI To, Ty WAVEI", { name: "Arial" }],
  ["officeI baffling fjord fiI", { name: "DejaVu Serif" }],
  ["e\u0301I a\u0308\u0323I Vie\u0323\u0302tI", { name: "Times New Roman" }],
  ["😀I 👨‍👩‍👧I 👍🏽I 🇯🇵I", { name: "Arial" }],
  ["日本語、I น้ำที่I क्षत्रियI", { name: "Arial" }],
  ["I مرحبا لا I שלום I", { name: "Arial" }],
  ["AVI spaced I", { name: "Arial", spacing: 1.5, scaling: 130 }],
];

function viewOf(tom, text, font, bounds = BOUNDS) {
  const doc = new tom.TextDocument(text);
  Object.assign(doc.range(0, text.length).font, font);
  const services = new tom.TextServices(doc);
  services.onTxInPlaceActivate(bounds);
  return services;
}

/** Returns a line for each "I" that is painted more than 1 px from where its caret says. */
export function misplacedInk(tom, createCanvas, scale) {
  const context = createCanvas(BOUNDS.right * scale, BOUNDS.bottom * scale).getContext("2d");
  context.scale(scale, scale);
  /** The middle of the stem that is nearest `x`, half a small letter above the baseline. */
  const stemNear = (x, baseline) => {
    const { data } = context.getImageData(0, Math.round((baseline - 9) * scale), BOUNDS.right * scale, 1);
    const row = Array.from({ length: data.length / 4 }, (_, i) => +(data[i * 4] < 128)).join("");
    const stems = Array.from(row.matchAll(/1+/g), ({ index, 0: run }) => (index + run.length / 2) / scale);
    return stems.sort((a, b) => Math.abs(a - x) - Math.abs(b - x))[0];
  };
  const drawn = (text, font) => {
    const services = viewOf(tom, text, { size: 24, ...font });
    services.txDraw({ context });
    return services.document;
  };
  return INK_SAMPLES.flatMap(([text, font]) => {
    const bearing = stemNear(0, drawn("I", font).range(0, 0).getPoint().y);
    const doc = drawn(text, font);
    return Array.from(text.matchAll(/I/g)).flatMap(({ index }) => {
      const { x, y } = doc.range(index, index).getPoint();
      const error = stemNear(x + bearing, y) - x - bearing;
      return Math.abs(error) <= 1 ? [] : `${text} at ${index}: ${error} px`;
    });
  });
}

/** Returns a line for each cluster boundary that its own point does not lead back to, unwrapped and wrapped. */
export function failedRoundTrips(tom) {
  const faults = [];
  for (const [text, { name = "Arial", size = 16, rtl = false }] of CARET_SAMPLES) {
    for (const right of [700, 90]) {
      const { document: doc } = viewOf(tom, text, { name, size: size * 0.75 }, { ...BOUNDS, right, bottom: 900 });
      doc.range(0, 0).para.setEffects(rtl ? tom.tomParaEffectRTL : 0, tom.tomParaEffectRTL);
      for (const { index } of new Intl.Segmenter().segment(`${text}\r`)) {
        const { left, top, bottom } = doc.range(index, index).getRect(tom.tomAllowOffClient);
        const { start } = doc.rangeFromPoint(left, (top + bottom) / 2);
        if (start !== index) faults.push(`${text} in ${right} px: ${index} came back as ${start}`);
      }
    }
  }
  return faults;
}
