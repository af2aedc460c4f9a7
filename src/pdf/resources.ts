// The fonts, images and forms that the pages of one PDF share.

import type * as Canvas from "@napi-rs/canvas";
import type { PDFRef } from "pdf-lib";
import { CanvasForms } from "./canvas-forms.js";
import { EmbeddedFont } from "./fonts/embedded-font.js";
import type { FontProgram } from "./fonts/font-library.js";
import { EmbeddedImages } from "./images/embedded-images.js";
import { importPdfLib } from "./libraries.js";
import type { Objects, Resource } from "./objects.js";

export class Resources {
  readonly images: EmbeddedImages;
  readonly forms: CanvasForms;
  readonly #fonts: EmbeddedFont[] = [];
  readonly #latestFonts = new Map<FontProgram, EmbeddedFont>();

  constructor(canvas: typeof Canvas) {
    this.images = new EmbeddedImages(canvas);
    this.forms = new CanvasForms(canvas);
  }

  /** The subset to which `count` more glyphs of a font can be added. */
  fontOf(program: FontProgram, count: number): EmbeddedFont {
    let font = this.#latestFonts.get(program);
    if (!font || font.lacksRoomFor(count)) {
      font = new EmbeddedFont(`F${this.#fonts.length}`, program);
      this.#fonts.push(font);
      this.#latestFonts.set(program, font);
    }
    return font;
  }

  /** Starts the PDF's objects with these, once all the pages are drawn. */
  async finish(): Promise<{ readonly objects: Objects; readonly refs: ReadonlyMap<Resource, PDFRef> }> {
    const embedded = [...this.#fonts, ...this.images.all];
    const refs = new Map<Resource, PDFRef>();
    const [adders, objects] = await Promise.all([
      Promise.all(embedded.map((resource) => resource.finish())),
      importPdfLib().then((lib) => this.forms.finish(lib, refs)),
    ]);
    for (const [index, addTo] of adders.entries()) refs.set(embedded[index], addTo(objects));
    return { objects, refs };
  }
}
