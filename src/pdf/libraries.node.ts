// Importing CommonJS has Node parse it twice, and pdf-lib's own single file loads four times as fast as its modules.
import type * as Imported from "./libraries.js";

const load = (name: string) => process.getBuiltinModule("node:module").createRequire(import.meta.url)(name);

export const importCanvas: typeof Imported.importCanvas = async () => load("@napi-rs/canvas");
export const importPdfLib: typeof Imported.importPdfLib = async () => load("pdf-lib/dist/pdf-lib.min.js");
