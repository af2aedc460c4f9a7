// Whole parts, and kept markup, as trees.
import { joinBytes } from "../../bytes.js";
import type { Job } from "../../converter.js";
import { CP_UTF16BE, isUtf16 } from "../../encoding/code-pages.js";
import { sniffBom } from "../../encoding/sniff.js";
import { PARSE_STEP } from "../../markup/limits.js";
import { Bytes, utf8Of } from "./bytes.js";
import { NAMESPACES } from "./namespaces.js";
import { element, TEXT_NODE, type XmlNode } from "./node.js";
import { type ParseOptions, Scanner } from "./scanner.js";
import { Scope } from "./tags.js";

const NO_BYTES = new Bytes(new Uint8Array(0));
const OUTSIDE_ROOT = new Scope(new Map([["xml", NAMESPACES.get("xml") as string]]), [], undefined);
const IN_KEPT_MARKUP = new Scope(NAMESPACES, [], undefined);

export function encodingOf(head: Uint8Array): string {
  const codePage = sniffBom(head)?.codePage ?? 0;
  if (isUtf16(codePage)) return codePage === CP_UTF16BE ? "utf-16be" : "utf-16le";
  return head[0] === 0 ? "utf-16be" : head[1] === 0 ? "utf-16le" : "utf-8";
}

/** Parses a part of `size` bytes, and returns its root. */
export function* parseXml(
  name: string,
  pieces: Iterable<Uint8Array>,
  size: number,
  options: ParseOptions,
): Job<XmlNode> {
  const top = element("");
  const scanner = new Scanner(name, top, OUTSIDE_ROOT, options);
  let decoder: TextDecoder | undefined;
  let source = NO_BYTES;
  let at = 0;
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  let received = 0;
  const takeWaiting = () => {
    const rest = at < source.length ? [source.array.subarray(at), ...waiting] : waiting;
    source = new Bytes(rest.length === 1 ? rest[0] : joinBytes(rest));
    waiting = [];
    at = waitingBytes = 0;
  };
  for (const piece of pieces) {
    if (received > 0) yield received / size;
    else if (encodingOf(piece) !== "utf-8") decoder = new TextDecoder(encodingOf(piece));
    waiting.push(decoder ? utf8Of(decoder.decode(piece, { stream: true })) : piece);
    waitingBytes += piece.length;
    received += piece.length;
    // Waiting until an unfinished text or tag has doubled keeps a very long one from being scanned at every step.
    if (waitingBytes < source.length - at) continue;
    takeWaiting();
    for (;;) {
      const limit = Math.min(at + PARSE_STEP, source.length);
      at = scanner.scan(source, at, limit);
      if (at < limit || at === source.length) break;
      yield (received - Math.min(piece.length, source.length - at)) / size;
    }
    if (scanner.isDone) break;
  }
  if (waitingBytes > 0) takeWaiting();
  scanner.finish(source, at);
  return top.children.find((child) => child.name !== TEXT_NODE) ?? top;
}

/** Parses markup that `serialize` wrote. */
export function parseMarkup(xml: string): XmlNode[] {
  const top = element("");
  if (xml) new Scanner("kept markup", top, IN_KEPT_MARKUP, { keepsStamps: true }).finish(new Bytes(utf8Of(xml)), 0);
  return top.children;
}

/** A scanner of nothing, to keep its shape alive. */
export function idleScanner(): object {
  return new Scanner("", element(""), OUTSIDE_ROOT, {});
}
