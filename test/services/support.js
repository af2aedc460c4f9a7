// Controls to test with: on a context with predictable widths, or on real pixels.
import { createHash } from "node:crypto";
import { createCanvas } from "@napi-rs/canvas";
import * as constants from "../../src/constants.js";
import { TextDocument, TextServices } from "../../src/index.js";
import { fakeContext } from "../layout/support.js";

/** A constant by name, for tables whose rows read as titles. */
export const constant = (name) => Reflect.get(constants, name);
export const rect = (left, top, right, bottom) => ({ left, top, right, bottom });
export const himetric = (pixels) => (pixels * 2540) / 96;
export const inset = (...sides) => rect(...sides.map(himetric));
/** Paragraphs "line 0", "line 1" and so on; the first ten are 7 units long. */
export const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}`).join("\r");

const REPORTS = `txInvalidateRect txViewChange txCreateCaret txSetCaretPos txShowCaret txSetScrollRange txSetScrollPos
  txShowScrollBar txEnableScrollBar txSetCursor txSetCapture txSetFocus txSetTimer txKillTimer txBeep txActivate
  txDeactivate txNotify onTxCharFormatChange onTxParaFormatChange`.split(/\s+/);

/**
 * A control that measures with `fakeContext`: a character is 10 px wide and a line 20 px high. It is active in
 * `client` unless that is null. `heard(name)` takes the calls that the host has had, or the arguments of one kind.
 */
export function control(content, { client = rect(0, 0, 100, 60), focus = false, ...callbacks } = {}) {
  const doc = typeof content === "string" ? new TextDocument(content) : content;
  const device = fakeContext();
  const calls = [];
  const host = { txGetDC: () => device, ...callbacks };
  for (const name of REPORTS) {
    host[name] = (...values) => {
      calls.push([name, ...values]);
      return callbacks[name]?.(...values);
    };
  }
  const services = new TextServices(doc, host);
  const send = (type, fields) => services.txSendMessage({ type, ...fields });
  if (client) services.onTxInPlaceActivate(client);
  if (focus) send("focus");
  calls.length = 0;
  return {
    doc,
    services,
    host,
    device,
    send,
    selection: doc.selection,
    selected: () => [doc.selection.start, doc.selection.end],
    scrolled: () => services.txGetVScroll().pos,
    heard(name) {
      const all = calls.splice(0);
      return name ? all.filter((call) => call[0] === name).map((call) => call.slice(1)) : all;
    },
    /** Presses chords such as "C-S-ArrowLeft", and returns the last result. */
    press(...chords) {
      const held = (chord, letter) => chord.includes(`${letter}-`);
      const results = chords.map((chord) =>
        send("keydown", {
          key: chord.split("-").at(-1),
          ctrlKey: held(chord, "C"),
          altKey: held(chord, "A"),
          metaKey: held(chord, "M"),
          shiftKey: held(chord, "S"),
        }),
      );
      return results.at(-1);
    },
  };
}

export const BOUNDS = rect(0, 0, 200, 100);

export function newContext(scale = 1, { right, bottom } = BOUNDS) {
  const context = createCanvas(right * scale, bottom * scale).getContext("2d");
  context.scale(scale, scale);
  return context;
}

/** What a canvas shows. Colours are "rrggbb", or "" where nothing is painted; places are device pixels. */
export function pictureOf(context) {
  const { width, height } = context.canvas;
  const data = Buffer.from(context.getImageData(0, 0, width, height).data);
  const at = (x, y) => {
    const index = (y * width + x) * 4;
    return data[index + 3] ? data.toString("hex", index, index + 3) : "";
  };
  const pixels = function* ({ left, top, right, bottom } = rect(0, 0, width, height)) {
    for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) yield [x, y, at(x, y)];
  };
  return {
    at,
    /** Short enough for a failure to print. */
    digest: createHash("sha1").update(data).digest("hex"),
    colours: (area) => new Set(Array.from(pixels(area), (pixel) => pixel[2])),
    /** The box round the pixels of a colour, by default of any but white; null if there are none. */
    box(colour, area) {
      let box = null;
      for (const [x, y, found] of pixels(area)) {
        if (colour === undefined ? found === "" || found === "ffffff" : found !== colour) continue;
        box = rect(Math.min(box?.left ?? x, x), box?.top ?? y, Math.max(box?.right ?? 0, x + 1), y + 1);
      }
      return box;
    },
  };
}

/** Draws a text, a document or a control on a new canvas. */
export function draw(content, { host, scale, ...options } = {}) {
  const doc = typeof content === "string" ? new TextDocument(content) : content;
  const context = newContext(scale);
  (doc instanceof TextServices ? doc : new TextServices(doc, host)).txDraw({ context, bounds: BOUNDS, ...options });
  return pictureOf(context);
}

/** A document of `text`, all of it with these font properties. */
export function formatted(text, font = {}) {
  const doc = new TextDocument(text);
  Object.assign(doc.range(0, text.length).font, font);
  return doc;
}

export function redSquare() {
  const context = createCanvas(8, 8).getContext("2d");
  context.fillStyle = "red";
  context.fillRect(0, 0, 8, 8);
  return context.canvas.toBuffer("image/png");
}
