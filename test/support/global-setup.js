import { execFileSync } from "node:child_process";
import { ROOT } from "./build.js";

/** Builds the core that this project's tests run on. The few tests that need dist/ ask for it with `ensureBuilt`. */
export default function setup(project) {
  execFileSync(process.execPath, ["scripts/build-wasm.mjs", project.name], { cwd: ROOT, stdio: "inherit" });
}
