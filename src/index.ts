// `tom-engine`: the core, with every file format.
export * from "./core.js";
