// What only a real canvas can draw: shaped scripts, emoji, fonts that we cannot embed, and a program's own objects.
// Each stretch of that is a page of the canvas's own PDF, which becomes a form that our page shows in its turn.
import type * as Canvas from "@napi-rs/canvas";
import type * as PdfLib from "pdf-lib";
import { Objects, type Resource } from "./objects.js";

export type FormContext = ReturnType<Canvas.PDFDocument["beginPage"]>;

export class CanvasForms {
  readonly #canvas: typeof Canvas;
  readonly #forms: Resource[] = [];
  #pdf: Canvas.PDFDocument | null = null;

  constructor(canvas: typeof Canvas) {
    this.#canvas = canvas;
  }

  /** Ends the last form, and begins one. Its y counts down from the top for the context, and up for the PDF. */
  begin(width: number, height: number): { readonly form: Resource; readonly context: FormContext } {
    this.#pdf?.endPage();
    this.#pdf ??= new this.#canvas.PDFDocument();
    const form = { name: `X${this.#forms.length}`, category: "XObject" } as const;
    this.#forms.push(form);
    return { form, context: this.#pdf.beginPage(width, height) };
  }

  /** Starts the PDF's objects with those of the forms, and puts each form's in `refs`. */
  async finish(lib: typeof PdfLib, refs: Map<Resource, PdfLib.PDFRef>): Promise<Objects> {
    const { ParseSpeeds, PDFContext, PDFDocument, PDFName, PDFPageTree, PDFRawStream } = lib;
    if (!this.#pdf) return new Objects(lib, PDFContext.create());
    this.#pdf.endPage();
    const pdf = await PDFDocument.load(this.#pdf.close(), { parseSpeed: ParseSpeeds.Fastest, updateMetadata: false });
    const { context } = pdf;
    for (const [index, { node, ref }] of pdf.getPages().entries()) {
      const content = node.get(PDFName.Contents) as PdfLib.PDFRef;
      const stream = context.lookup(content);
      if (!(stream instanceof PDFRawStream)) throw new Error("the canvas wrote a page that is not one stream");
      const entries = context.obj({
        Type: "XObject",
        Subtype: "Form",
        BBox: node.MediaBox(),
        Resources: node.Resources(),
      });
      for (const [key, value] of entries.entries()) stream.dict.set(key, value);
      refs.set(this.#forms[index], content);
      context.delete(ref);
    }
    for (const [ref, object] of context.enumerateIndirectObjects())
      if (object instanceof PDFPageTree) context.delete(ref);
    for (const ref of [context.trailerInfo.Root, context.trailerInfo.Info]) context.delete(ref as PdfLib.PDFRef);
    return new Objects(lib, context);
  }
}
