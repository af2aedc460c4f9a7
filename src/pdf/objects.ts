// The objects of a PDF in the making. pdf-lib holds and writes them, and zlib compresses them.
import type * as PdfLib from "pdf-lib";

export type Entries = NonNullable<Parameters<PdfLib.PDFContext["stream"]>[1]>;

/** Something that a content stream uses by name. */
export interface Resource {
  readonly name: string;
  readonly category: "Font" | "XObject";
}

/** One of zlib's quick levels. The slow ones, from 4 on, take twice as long for a PDF that is 5% smaller. */
const LEVEL = 2;
/** Handing fewer bytes than this to another thread costs more than compressing them. */
const LEAST_HANDED_OVER = 2 ** 15;

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const STREAM_END = "\nendstream";

/** zlib comes back to the main thread for each chunk of output, so there should be only one. */
function chunkFor(length: number): number {
  return length + 1024;
}

export function deflate(bytes: Uint8Array): Promise<Buffer> {
  const zlib = process.getBuiltinModule("node:zlib");
  const options = { level: LEVEL, chunkSize: chunkFor(bytes.length >> 1) };
  if (bytes.length < LEAST_HANDED_OVER) return Promise.resolve(zlib.deflateSync(bytes, options));
  return new Promise((resolve, reject) => {
    zlib.deflate(bytes, options, (error, result) => (error ? reject(error) : resolve(result)));
  });
}

/** Null unless the data is sound and inflates to `length` bytes. */
export function inflate(bytes: Uint8Array, length: number): Promise<Buffer | null> {
  const zlib = process.getBuiltinModule("node:zlib");
  return new Promise((resolve) => {
    const options = { maxOutputLength: length, chunkSize: chunkFor(length) };
    zlib.inflate(bytes, options, (error, result) => resolve(error || result.length !== length ? null : result));
  });
}

/** Two bytes as four hexadecimal digits. */
export function hexOf(value: number): string {
  return HEX_BYTES[value >> 8] + HEX_BYTES[value & 0xff];
}

export function utf16Hex(text: string): string {
  let hex = "";
  for (let at = 0; at < text.length; at++) hex += hexOf(text.charCodeAt(at));
  return hex;
}

/** Makes the class of objects that are already in PDF's syntax. pdf-lib's own would copy them a byte at a time. */
function verbatimClassOf({ PDFObject }: typeof PdfLib) {
  return class extends PDFObject {
    readonly #head: string;
    readonly #stream: Uint8Array | null;

    /** `head` is Latin-1. With `stream`, it is that stream's dictionary. */
    constructor(head: string, stream: Uint8Array | null) {
      super();
      this.#head = stream ? `${head}\nstream\n` : head;
      this.#stream = stream;
    }

    override toString(): string {
      return this.#head;
    }

    override sizeInBytes(): number {
      return this.#head.length + (this.#stream ? this.#stream.length + STREAM_END.length : 0);
    }

    override copyBytesInto(buffer: Uint8Array, offset: number): number {
      const target = Buffer.from(buffer.buffer, buffer.byteOffset + offset, this.sizeInBytes());
      target.write(this.#head, "latin1");
      if (this.#stream) {
        target.set(this.#stream, this.#head.length);
        target.write(STREAM_END, target.length - STREAM_END.length, "latin1");
      }
      return target.length;
    }
  };
}

/** A value in PDF's syntax. Making pdf-lib's objects of a dictionary's parts would take several times as long. */
function sourceOf(value: Entries[string]): string {
  if (typeof value === "string") return `/${value}`;
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(" ")}]`;
  if (value?.constructor !== Object) return `${value}`;
  let source = "<<";
  const entries = value as Entries;
  for (const key in entries) if (entries[key] !== undefined) source += `/${key} ${sourceOf(entries[key])}`;
  return `${source}>>`;
}

let Verbatim: ReturnType<typeof verbatimClassOf>;

export class Objects {
  readonly lib: typeof PdfLib;
  readonly context: PdfLib.PDFContext;

  constructor(lib: typeof PdfLib, context: PdfLib.PDFContext) {
    this.lib = lib;
    this.context = context;
    Verbatim ??= verbatimClassOf(lib);
  }

  /** In `entries`, a string is a name of letters, digits and hyphens. */
  add(entries: Entries, ref = this.context.nextRef()): PdfLib.PDFRef {
    this.context.assign(ref, this.raw(sourceOf(entries)));
    return ref;
  }

  addStream(bytes: Uint8Array, entries: Entries): PdfLib.PDFRef {
    return this.context.register(new Verbatim(sourceOf({ ...entries, Length: bytes.length }), bytes));
  }

  addDeflated(deflated: Uint8Array, entries: Entries = {}): PdfLib.PDFRef {
    return this.addStream(deflated, { ...entries, Filter: "FlateDecode" });
  }

  /** A name that may have any bytes. */
  name(name: string): PdfLib.PDFObject {
    return this.raw(`/${name.replace(/[^\w+-]/g, (byte) => `#${HEX_BYTES[byte.charCodeAt(0) & 0xff]}`)}`);
  }

  /** A string that a reader shows. */
  text(text: string): PdfLib.PDFObject {
    return this.raw(`<feff${utf16Hex(text)}>`);
  }

  /** An array of lengths in points, to a thousandth. */
  numbers(...points: number[]): PdfLib.PDFObject {
    return this.raw(`[${points.map((length) => Math.round(length * 1000) / 1000).join(" ")}]`);
  }

  /** A value that is already in PDF's syntax. */
  raw(source: string): PdfLib.PDFObject {
    return new Verbatim(source, null);
  }
}
