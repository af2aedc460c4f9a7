import { crc32, deflateSync } from "node:zlib";
import { createCanvas } from "@napi-rs/canvas";
import { describe, expect, it } from "vitest";
import { TextDocument, tomAutoColor } from "../../src/index.js";
import { BLANK_OBJECT } from "../../src/model/inline-object.js";
import { createPicture } from "../../src/model/picture.js";
import { readJpeg } from "../../src/pdf/images/jpeg.js";
import { readPng } from "../../src/pdf/images/png.js";
import { PX, para, row } from "../layout/support.js";
import { himetric } from "../services/support.js";
import { differenceFromCanvas, documentOf, entry, lacksPoppler, objectsOf, smallPdfOf } from "./support.js";

/** Renderers put an edge up to a pixel apart. */
const SAME = 75;
const [WIDTH, HEIGHT] = [96, 64];
const SIZE = { width: himetric(WIDTH), height: himetric(HEIGHT) };

const withObject = (picture) => documentOf(para({ shading: 0x00ffff }, ["", { picture }]));
const withPicture = (data, options) => withObject(createPicture(data, { ...SIZE, ...options }));
const imagesOf = async (doc) => objectsOf(await smallPdfOf(doc), "Image");

/** Four colours, so that any turn or flip shows. */
function quarters(type) {
  const context = createCanvas(WIDTH, HEIGHT).getContext("2d");
  for (const [index, color] of ["red", "lime", "blue", "black"].entries()) {
    context.fillStyle = color;
    context.fillRect((index % 2) * (WIDTH / 2), (index >> 1) * (HEIGHT / 2), WIDTH / 2, HEIGHT / 2);
  }
  return context.canvas.toBuffer(type);
}

function withOrientation(jpeg, orientation) {
  const tiff = `4d4d002a00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`.replaceAll(" ", "");
  const exif = Buffer.concat([Buffer.from("Exif\0\0"), Buffer.from(tiff, "hex"), Buffer.from("my street")]);
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.of(0xff, 0xe1, 0, exif.length + 2), exif, jpeg.subarray(2)]);
}

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(data), Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** What each of PNG's filters predicts from the bytes to the left, above, and above that. */
const PREDICTORS = [
  () => 0,
  (left) => left,
  (_, above) => above,
  (left, above) => (left + above) >> 1,
  (...near) => {
    const distance = (byte) => Math.abs(near[0] + near[1] - near[2] - byte);
    return near.reduce((best, byte) => (distance(byte) < distance(best) ? byte : best));
  },
];

/** A PNG whose halves have the bytes `left` and `right` over and over. Its rows take the filters in turn. */
function png(type, depth, left, right, { chunks = [], firstFilter = 0, height = HEIGHT } = {}) {
  const half = (bytes) => Array.from({ length: WIDTH / 2 / Math.ceil(8 / depth) }, () => bytes).flat();
  const line = [...half(left), ...half(right)];
  const rows = Array.from({ length: height }, (_, y) => {
    const filter = (firstFilter + y) % PREDICTORS.length;
    const before = (at) => line[at - left.length] ?? 0;
    return [filter, ...line.map((byte, at) => byte - PREDICTORS[filter](before(at), y && byte, y && before(at)))];
  });
  const header = chunk("IHDR", [0, 0, 0, WIDTH, 0, 0, 0, HEIGHT, depth, type, 0, 0, 0]);
  const data = deflateSync(Buffer.from(rows.flat()));
  const parts = [data.subarray(0, 9), data.subarray(9)].map((part) => chunk("IDAT", part));
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), header, ...chunks, ...parts, chunk("IEND", [])]);
}

const PALETTE = chunk("PLTE", [255, 0, 0, 0, 0, 255]);

describe.skipIf(lacksPoppler)("a PDF looks as a canvas does", () => {
  it.each([
    ["grey", png(0, 8, [0], [200])],
    ["one bit deep", png(0, 1, [0], [255])],
    ["sixteen bits deep", png(0, 16, [0, 0], [200, 0])],
    ["in colour", png(2, 8, [255, 0, 0], [0, 0, 255])],
    ["indexed", png(3, 4, [0], [0x11], { chunks: [PALETTE] })],
    ["indexed, with a clear colour", png(3, 8, [0], [1], { chunks: [PALETTE, chunk("tRNS", [0])] })],
    ["grey, with alpha", png(4, 8, [0, 255], [0, 40])],
    ["in colour, with alpha", png(6, 8, [255, 0, 0, 128], [0, 0, 255, 0])],
    ["cut short", quarters("image/png").subarray(0, 40)],
  ])("with a PNG that is %s", async (_, data) => {
    expect(await differenceFromCanvas(withPicture(data))).toBeLessThan(SAME);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])("with a JPEG of orientation %d", async (orientation) => {
    const data = withOrientation(quarters("image/jpeg"), orientation);
    expect(await differenceFromCanvas(withPicture(data))).toBeLessThan(SAME);
  });

  it.each([
    ["image/png", [0.25, 0.25, 0, 0.125]],
    ["image/jpeg", [-0.25, 0, 0.25, -0.5]],
    ["image/webp", null],
  ])("with an %s cropped by %j", async (type, crop) => {
    expect(await differenceFromCanvas(withPicture(quarters(type), { crop }))).toBeLessThan(SAME);
  });

  const line = { color: 0xff0000, width: himetric(6), isDashed: false, arrows: [true, true] };
  const points = [
    [0, 0],
    [1, 0.5],
    [0.2, 1],
  ];
  it.each([
    ["an ellipse", { outline: "ellipse" }],
    ["a turned box with round corners", { outline: "rounded", rotation: 20 }],
    ["a dashed box", { outline: "rectangle", line: { ...line, isDashed: true } }],
    ["an arrow", { outline: [points], fill: tomAutoColor }],
    ["a turned picture", { outline: "rectangle", rotation: 90, picture: createPicture(quarters("image/png")) }],
  ])("with %s", async (_, own) => {
    const shapes = [{ box: [0.1, 0.1, 0.9, 0.9], rotation: 0, fill: 0x0000ff, line, ...own }];
    const drawing = { ...BLANK_OBJECT, ...SIZE, kind: "drawing", subject: "shape", text: "", preview: null, shapes };
    expect(await differenceFromCanvas(withObject(drawing))).toBeLessThan(SAME);
  });

  it("with a table whose row cuts off its text", async () => {
    const cell = { colorBack: 0x00ff00, borderWidths: Array(4).fill(4 * PX) };
    const doc = documentOf(row({ height: 14 * PX, hasExactHeight: true }, [cell, "██"], [cell, "ש█"]), "█");
    doc.range(0, doc.storyLength).font.size = 30;
    expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
  });

  it.each([
    [
      "a gradient",
      (_object, context) => {
        const gradient = context.createLinearGradient(0, 0, 48, 0);
        gradient.addColorStop(0, "red");
        gradient.addColorStop(1, "blue");
        context.fillStyle = gradient;
        context.fillRect(0, 0, 500, 500);
      },
    ],
    ["nothing", () => {}],
  ])("with a program's own objects, which draw %s", async (_, draw) => {
    const doc = new TextDocument("a b");
    doc.defineObject("own", { measure: () => ({ width: 48, height: 48 }), draw });
    for (const cp of [2, 1]) doc.range(cp, cp).insertCustomObject({ type: "own", data: null, text: "" });
    expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
  });
});

describe("a picture is stored", () => {
  it("as the JPEG that it is, without its Exif or what follows its end", async () => {
    const jpeg = quarters("image/jpeg");
    const [{ dict, bytes }] = await imagesOf(
      withPicture(Buffer.concat([withOrientation(jpeg, 1), Buffer.from("my street")])),
    );
    expect(entry(dict, "Filter").asString()).toBe("/DCTDecode");
    expect(Buffer.from(bytes).subarray(-200)).toEqual(jpeg.subarray(-200));
    expect(Buffer.from(bytes).includes("my street")).toBe(false);
  });

  it("without what its crop hides", async () => {
    const [{ dict }] = await imagesOf(withPicture(quarters("image/jpeg"), { crop: [0.5, 0, 0, 0.75] }));
    expect(["Width", "Height"].map((key) => entry(dict, key).asNumber())).toEqual([WIDTH / 2, HEIGHT / 4]);
  });

  it("once, however often it shows", async () => {
    const data = quarters("image/png");
    const pictures = [1, 2].map((side) => para({}, ["", { picture: createPicture(data, { width: 500 * side }) }]));
    expect(await imagesOf(documentOf(...pictures))).toHaveLength(1);
  });

  it.each([0, 1, 2, 3, 4])(
    "with a mask only if it is not opaque, where the first filter is %d",
    async (firstFilter) => {
      const count = async (alpha) =>
        (await imagesOf(withPicture(png(6, 8, [9, 9, 9, 255], [1, 2, 3, alpha], { firstFilter })))).length;
      expect([await count(255), await count(254)]).toEqual([1, 2]);
    },
  );

  it("as far as the canvas can read it, if its rows end early", async () => {
    const images = await imagesOf(withPicture(png(6, 8, [9, 9, 9, 255], [1, 2, 3, 255], { height: 3 })));
    expect(images.length).toBeGreaterThan(0);
  });
});

it("reads a picture that is cut or changed at any byte without throwing", async () => {
  const files = [
    [readPng, png(6, 8, [1, 2, 3, 4], [5, 6, 7, 8])],
    [readJpeg, withOrientation(quarters("image/jpeg"), 6)],
  ];
  for (const [read, file] of files) {
    for (let at = 0; at < file.length; at++) {
      expect(read(file.subarray(0, at))).toBeNull();
      for (const byte of [0, 0xff]) expect(() => read(Buffer.from(file).fill(byte, at, at + 1))).not.toThrow();
    }
  }
});
