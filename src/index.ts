// `tom-engine`: the core, with every file format.
import { tomHTML, tomWordDocument } from "./constants.js";
import { docxConverter } from "./formats/docx/index.js";
import { htmlConverter } from "./formats/html/index.js";
import { registerConverter } from "./formats/registry.js";

export * from "./core.js";

registerConverter(tomHTML, () => htmlConverter);
registerConverter(tomWordDocument, () => docxConverter);
