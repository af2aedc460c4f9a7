// TOM has nearly 800 constants. As variables they cost a browser kilobytes, and Node milliseconds at every start.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { sourcePath } from "./paths.mjs";

/** @returns {Promise<Record<string, number>>} */
export const readConstants = () => import(pathToFileURL(resolve("build/tsc/constants.js")).href);

/**
 * Exports every constant, with one variable for all those of a value.
 * @param {Record<string, number>} constants
 */
function exportAll(constants) {
  const values = [...new Set(Object.values(constants))];
  const names = Object.entries(constants).map(([name, value]) => `value${values.indexOf(value)} as ${name}`);
  return `${values.map((value, index) => `const value${index} = ${value};`).join("\n")}\nexport { ${names.join(", ")} };`;
}

/**
 * A Rollup plugin that gives each module its own copies of the constants that it imports, which a minifier folds.
 * @param {{ exported: boolean }} options whether the entries still export them
 * @returns {import("rollup").Plugin}
 */
export function inlineConstants({ exported }) {
  return {
    name: "inline-constants",
    async transform(code, id) {
      if (!sourcePath(id)) return null;
      const constants = await readConstants();
      const declare = (_, names) =>
        names.replace(/(\w+)(?: as (\w+))?,?/g, (_, name, alias = name) => `const ${alias} = ${constants[name]};`);
      return code
        .replace(/^import \{([^}]*)\} from "[./]+\/constants\.js";/gm, declare)
        .replace('export * from "./constants.js";', () => (exported ? exportAll(constants) : ""));
    },
  };
}
