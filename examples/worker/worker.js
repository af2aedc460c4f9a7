// With a bundler, import from "tom-engine/core".
import { TextDocument, TextServices } from "../../dist/core.js";

const doc = new TextDocument();
const services = new TextServices(doc);
const opened = fetch("../sample.rtf").then((response) => doc.open(response.body));
const canvas = new OffscreenCanvas(1, 1);
const context = canvas.getContext("2d");

addEventListener("message", async ({ data: { width, density } }) => {
  await opened;
  const { height } = services.txGetNaturalSize({ context, width });
  canvas.width = width * density;
  canvas.height = height * density;
  context.scale(density, density);
  services.txDraw({ context, bounds: { left: 0, top: 0, right: width, bottom: height } });
  const bitmap = canvas.transferToImageBitmap();
  postMessage(bitmap, [bitmap]);
});
