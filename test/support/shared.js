import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file in the folder of third-party test data that lies beside the project. */
export function sharedPath(name = "") {
  return fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
}

/** For `describe.skipIf`. In CI nothing is skipped, so missing data fails there. */
export const lacksShared = !process.env.CI && !existsSync(sharedPath("unicode"));
