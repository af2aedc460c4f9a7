import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect } from "vitest";
import { TextDocument, TomError } from "../../src/index.js";
import { useScratchFolder } from "../support/process.js";

/** A function that gives a path in a folder of the test's own, and writes `content` there if any is given. */
export function useFiles() {
  const root = useScratchFolder();
  let folder;
  beforeEach(() => {
    folder = mkdtempSync(join(root, "case-"));
  });
  return (name = "", content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

export const read = (path) => readFileSync(path, "latin1");
export const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
export const bytesOf = (text) => Buffer.from(text, "latin1");

/** The story without its final mark. */
export const textOf = (doc) => doc.range(0, doc.storyLength - 1).text;

export async function opened(...args) {
  const doc = new TextDocument();
  await doc.open(...args);
  return doc;
}

export function loaded(content, ...args) {
  const doc = new TextDocument();
  doc.load(typeof content === "string" ? bytesOf(content) : content, ...args);
  return doc;
}

/** Asserts that a promise, or a function, fails with a `TomError` of this code. Resolves to the error. */
export async function fails(action, code, message = "") {
  const error = await (async () => (typeof action === "function" ? action() : action))().then(
    () => "no error",
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(TomError);
  expect(`${error.code}: ${error.message}`).toMatch(new RegExp(`^${code}:`));
  expect(error.message).toMatch(message);
  return error;
}

/** A web stream that gives what the test pushes, when it pushes it. */
export function manualStream() {
  const source = { cancelled: false };
  source.stream = new ReadableStream({
    start(controller) {
      source.push = (text) => controller.enqueue(bytesOf(text));
      source.end = () => controller.close();
    },
    cancel() {
      source.cancelled = true;
    },
  });
  return source;
}

/** Resolves once a call has got as far as reading `source`. */
export const reading = (source) => expect.poll(() => source.stream.locked, { interval: 1 }).toBe(true);
