// A conversion service. POST a text, RTF, HTML or Word file to /txt, /rtf, /html or /docx:
//   node examples/service.js
//   curl --data-binary @examples/sample.rtf http://127.0.0.1:8080/html
import { createServer } from "node:http";
import { CP_UTF8, TextDocument, TomError, tomHTML, tomRTF, tomText, tomWordDocument } from "tom-engine";

const LARGEST = 20_000_000;
const TARGETS = new Map([
  ["/txt", [tomText, CP_UTF8, "text/plain; charset=utf-8"]],
  ["/html", [tomHTML, CP_UTF8, "text/html; charset=utf-8"]],
  ["/rtf", [tomRTF, 0, "application/rtf"]],
  ["/docx", [tomWordDocument, 0, "application/vnd.openxmlformats-officedocument.wordprocessingml.document"]],
]);

const server = createServer(async (request, response) => {
  const refuse = (status, why) => response.writeHead(status, { "content-type": "text/plain" }).end(`${why}\n`);
  if (request.method !== "POST" || !TARGETS.has(request.url))
    return refuse(404, `POST to ${[...TARGETS.keys()].join(", ")}`);
  if (!(Number(request.headers["content-length"]) <= LARGEST))
    return refuse(413, `Send at most ${LARGEST} bytes, with their length`);

  const [format, codePage, type] = TARGETS.get(request.url);
  const doc = new TextDocument();
  try {
    await doc.open(request);
    const bytes = doc.toBytes(format, codePage);
    response.writeHead(200, { "content-type": type, "x-losses": encodeURI(doc.losses.join(" ")) }).end(bytes);
  } catch (error) {
    refuse(error instanceof TomError ? 422 : 500, error.message);
  } finally {
    doc.dispose();
  }
});

server.listen(process.env.PORT ?? 8080, "127.0.0.1", () =>
  console.log(`Listening at http://127.0.0.1:${server.address().port}`),
);
