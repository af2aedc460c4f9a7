/**
 * A module's path within src/; "" for a library's.
 * @param {string} id
 */
export const sourcePath = (id) => id.replaceAll("\\", "/").split("/build/tsc/")[1] ?? "";
