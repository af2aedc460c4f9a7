// Rollup plugins that take dead weight out of the bundled libraries.

/** @typedef {import("rollup").Plugin} Plugin */

/**
 * Leaves out htmlparser2's entity decoder and its table. The HTML reader turns it off, but the tokenizer makes one.
 * @returns {Plugin}
 */
export function withoutEntityDecoder() {
  const STAND_IN = "\0entities";
  const source = "export class EntityDecoder {} export const DecodingMode = {}, htmlDecodeTree = 0, xmlDecodeTree = 0;";
  return {
    name: "without-entity-decoder",
    resolveId: (id, importer) => (id === "entities/decode" && importer?.endsWith("Tokenizer.js") ? STAND_IN : null),
    load: (id) => (id === STAND_IN ? source : null),
  };
}

/**
 * Leaves out the wrappers that the AssemblyScript loader makes for every export. The engine calls the instance's own,
 * and making the others is a tenth of a cold start.
 * @returns {Plugin}
 */
export function withoutLoaderWrappers() {
  const decoder = 'new TextDecoder("utf-16le", { fatal: true })';
  const cuts = [
    ["postInstantiate(extended, instance)", "instance.exports"],
    [`const utf16 = ${decoder}`, `const utf16 = () => ${decoder}`],
    ["utf16.decode(", "utf16().decode("],
  ];
  return {
    name: "without-loader-wrappers",
    transform(code, id) {
      if (!/@assemblyscript.loader/.test(id)) return null;
      for (const [old] of cuts) if (!code.includes(old)) this.error(`the loader no longer has ${old}`);
      return cuts.reduce((cut, [old, replacement]) => cut.replaceAll(old, replacement), code);
    },
  };
}

const ENUM = /^(export )?var (\w+);\n\(function \(\2\) \{\n([\s\S]*?)^\}\)\(\2 \|\| \(\2 = \{\}\)\);$/gm;

/**
 * Puts the values of a library's compiled TypeScript enums in place of their names. Minifiers
 * cannot, and the HTML tokenizer has one in every comparison.
 * @returns {Plugin}
 */
export function foldEnums() {
  return {
    name: "fold-enums",
    transform(code, id) {
      if (!id.includes("node_modules")) return null;
      let folded = code;
      for (const [definition, isExported, name, body] of code.matchAll(ENUM)) {
        const values = new Map(Array.from(body.matchAll(/\["(\w+)"\] = (\d+)\]/g), ([, key, value]) => [key, value]));
        const rest = folded
          .replace(definition, "")
          .replace(new RegExp(`\\b${name}\\.(\\w+)`, "g"), (use, key) => values.get(key) ?? use);
        const isNeeded = isExported || new RegExp(`\\b${name}[.[]`).test(rest);
        folded = isNeeded ? `${definition}\n${rest}` : rest;
      }
      return folded;
    },
  };
}
