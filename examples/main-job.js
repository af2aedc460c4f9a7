// The main job: open a file, edit it through ranges, draw it and save it. `npm start` runs this.
import { mkdir, writeFile } from "node:fs/promises";
import { createCanvas } from "@napi-rs/canvas";
import { TextDocument, TextServices, tomForward, tomMatchWord, tomSentence } from "tom-engine";

const doc = new TextDocument();
await doc.open(new URL("sample.rtf", import.meta.url));

// Ranges are live: this one keeps to its sentence while the text before it changes.
const promise = doc.range(0, 0);
promise.findText("keeps its place");
promise.expand(tomSentence);

doc.range(0, doc.storyLength).replaceAll("{name}", "reader");
const found = doc.range(0, 0);
while (found.findText("range", tomForward, tomMatchWord)) {
  found.font.bold = true;
  found.collapse(false);
}
promise.font.backColor = 0xa8f3ff; // 0xBBGGRR

const [width, margin, scale] = [720, 48, 2];
const services = new TextServices(doc);
const { height } = services.txGetNaturalSize({ context: createCanvas(1, 1).getContext("2d"), width });
const canvas = createCanvas((width + 2 * margin) * scale, (height + 2 * margin) * scale);
const context = canvas.getContext("2d");
context.fillStyle = "white";
context.fillRect(0, 0, canvas.width, canvas.height);
context.scale(scale, scale);
services.txDraw({ context, bounds: { left: margin, top: margin, right: margin + width, bottom: margin + height } });

await mkdir("out", { recursive: true });
await writeFile("out/sample.png", await canvas.encode("png"));
await doc.save("out/sample.docx");
console.log("Edited sample.rtf, drew it in out/sample.png and saved it as out/sample.docx");
