import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** The project's folder, with a separator at its end. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Brings dist/ up to date, or with "modules" only build/tsc/. */
export async function ensureBuilt(stage = "dist") {
  await promisify(execFile)(process.execPath, [`${ROOT}scripts/build.mjs`, stage]);
}
