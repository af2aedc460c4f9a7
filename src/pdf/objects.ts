// The objects of a PDF in the making. pdf-lib holds and writes them; zlib compresses them, on other threads.
import type * as PdfLib from "pdf-lib";

export type Entries = NonNullable<Parameters<PdfLib.PDFContext["stream"]>[1]>;

/** Something that a content stream uses by name. */
export interface Resource {
  readonly name: string;
  readonly category: "Font" | "XObject";
}

/** The last of zlib's quick levels. The next takes nearly twice as long, for a PDF that is 4% smaller. */
const LEVEL = 3;
/** Handing fewer bytes than this to another thread costs more than compressing them. */
const LEAST_HANDED_OVER = 2 ** 15;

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

export class Objects {
  readonly lib: typeof PdfLib;
  readonly context: PdfLib.PDFContext;

  constructor(lib: typeof PdfLib, context: PdfLib.PDFContext) {
    this.lib = lib;
    this.context = context;
  }

  /** In `entries`, a string is a name. */
  add(entries: Entries, ref = this.context.nextRef()): PdfLib.PDFRef {
    this.context.assign(ref, this.context.obj(entries));
    return ref;
  }

  addStream(bytes: Uint8Array, entries: Entries): PdfLib.PDFRef {
    return this.context.register(this.context.stream(bytes, entries));
  }

  addDeflated(deflated: Uint8Array, entries: Entries = {}): PdfLib.PDFRef {
    return this.addStream(deflated, { ...entries, Filter: "FlateDecode" });
  }

  /** A string that a reader shows. */
  text(text: string): PdfLib.PDFHexString {
    return this.lib.PDFHexString.fromText(text);
  }

  /** An array of lengths in points, to a thousandth. */
  numbers(...points: number[]): PdfLib.PDFObject {
    return this.raw(`[${points.map((length) => Math.round(length * 1000) / 1000).join(" ")}]`);
  }

  /** A value that is already in PDF's syntax. */
  raw(source: string): PdfLib.PDFObject {
    return this.lib.PDFInvalidObject.of(Buffer.from(source, "latin1"));
  }
}
