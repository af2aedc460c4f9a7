// The large libraries, loaded at their first use. The build for Node takes libraries.node.ts instead.
import type * as Canvas from "@napi-rs/canvas";
import type * as PdfLib from "pdf-lib";

export const importCanvas = (): Promise<typeof Canvas> => import("@napi-rs/canvas");
export const importPdfLib = (): Promise<typeof PdfLib> => import("pdf-lib");
