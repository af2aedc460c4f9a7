// `tom-engine`: the core, with every file format.
import { tomHTML } from "./constants.js";
import { htmlConverter } from "./formats/html/index.js";
import { registerConverter } from "./formats/registry.js";

export * from "./core.js";

registerConverter(tomHTML, htmlConverter);
