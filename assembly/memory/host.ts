// What the core imports. The file's name is the import module's.

/** Tells the facade that its views of the memory have been detached. */
export declare function onMemoryGrown(): void;
