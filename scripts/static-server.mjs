// A static file server on loopback, for the demo, the browser tests and the benchmarks.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const CONTENT_TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

/** @typedef {{ body: string | Uint8Array, headers?: Record<string, string> }} Reply */

/**
 * The file at a URL's path under `folder`. Rejects if there is none.
 * @param {string} folder
 * @param {string} path
 * @returns {Promise<Reply>}
 */
export async function fileIn(folder, path) {
  // Joining to the root first drops any ".." that would leave the folder.
  return { body: await readFile(join(folder, join("/", path))) };
}

/**
 * Serves what `find` gives for each path. A path that ends in "/" stands for its index.html.
 * @param {(path: string) => Reply | Promise<Reply>} find
 * @returns {Promise<{ origin: string, close: () => void }>}
 */
export async function serve(find, port = 0) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent((request.url ?? "/").split("?")[0]).replace(/\/$/, "/index.html");
      const { body, headers } = await find(path);
      const type = CONTENT_TYPES[extname(path)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, ...headers }).end(body);
    } catch (error) {
      const missing = error.code === "ENOENT" || error.code === "EISDIR";
      if (!missing) console.error(error);
      response.writeHead(missing ? 404 : 500).end();
    }
  });
  await new Promise((resolve, reject) => server.on("error", reject).listen(port, "127.0.0.1", resolve));
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
