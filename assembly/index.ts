export * from "./buffer/exports";
export * from "./layout/exports";
export * from "./memory/exports";
export * from "./rtf/exports";
export * from "./scan/exports";
export * from "./transcode/exports";
export * from "./unicode/exports";
export * from "./units/exports";
