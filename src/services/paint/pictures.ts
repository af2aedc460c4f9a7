// Decoded pictures. Node's canvases decode at once; browsers only in the background.

import type { Picture } from "../../model/inline-object.js";
import { readImageHeader } from "../../model/picture.js";
import { type Weak, weak } from "../../weak.js";
import type { TextHost } from "../host/host.js";
import { newContext, nodeCanvasFor } from "./platform.js";
import type { Context } from "./surface.js";

/** A larger picture is shown as a placeholder, for it would take over 512 MB. */
const MAX_PIXELS = 2 ** 27;
/** Past this many pixels, pictures that have not been drawn lately are dropped. */
const KEPT_PIXELS = 2 ** 26;
const RECENT_MS = 10_000;

interface Decoded {
  /** Null while it is being decoded, and if it cannot be. */
  image: CanvasImageSource | null;
  pending: Promise<void> | null;
  usedAt: number;
}

type Decoder = TextHost["txDecodePicture"];

function decodeOnPlatform({ data, mimeType }: Picture, context?: Context): object | null {
  const canvas = nodeCanvasFor(context);
  if (!canvas) return globalThis.createImageBitmap?.(new Blob([data as BlobPart], { type: mimeType }));
  const image = new canvas.Image();
  image.src = Buffer.from(data.buffer, data.byteOffset, data.length);
  // A damaged file has the size that its header gives; only a pattern tells at once whether it has pixels.
  return newContext(1, 1, context)?.createPattern(image, "repeat") ? image : null;
}

/** The pictures of one decoder. It keeps none alive. */
export class PictureCache {
  readonly #decoder: Decoder;
  readonly #decoded = new WeakMap<Picture, Decoded>();
  readonly #sizes = new Map<Weak<Picture>, number>();
  #pixels = 0;

  constructor(decoder?: Decoder) {
    this.#decoder = decoder;
  }

  /** Starts decoding if need be. `context` says what kind of canvas it is for. */
  get(picture: Picture, context?: Context): Decoded {
    const decoded = this.#decoded.get(picture) ?? this.#decode(picture, context);
    decoded.usedAt = Date.now();
    return decoded;
  }

  #decode(picture: Picture, context?: Context): Decoded {
    const decoded: Decoded = { image: null, pending: null, usedAt: 0 };
    const { width, height } = readImageHeader(picture.data);
    this.#evict();
    const finish = (image: unknown) => {
      decoded.image = (image ?? null) as Decoded["image"];
      decoded.pending = null;
      if (!image) return;
      this.#sizes.set(weak(picture), width * height || 1);
      this.#pixels += width * height || 1;
    };
    try {
      if (width * height <= MAX_PIXELS) {
        const image = this.#decoder?.(picture.data, picture.mimeType) ?? decodeOnPlatform(picture, context);
        if (image instanceof Promise) decoded.pending = image.then(finish, () => finish(null));
        else finish(image);
      }
    } catch {
      // A decoder throws on bytes that it cannot read, and those get the placeholder.
    }
    this.#decoded.set(picture, decoded);
    return decoded;
  }

  #evict(): void {
    const now = Date.now();
    // The oldest is looked at even when there is room, so that entries of collected pictures do not pile up.
    for (const [reference, pixels] of this.#sizes) {
      const picture = reference.deref();
      if (picture && this.#pixels <= KEPT_PIXELS) return;
      if (picture && now - (this.#decoded.get(picture)?.usedAt ?? 0) < RECENT_MS) continue;
      if (picture) this.#decoded.delete(picture);
      this.#sizes.delete(reference);
      this.#pixels -= pixels;
    }
  }
}

let shared: PictureCache | undefined;

export function platformPictures(): PictureCache {
  shared ??= new PictureCache();
  return shared;
}
