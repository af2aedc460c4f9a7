export * from "./buffer/exports";
export * from "./memory/exports";
