const ENUM = /^(export )?var (\w+);\n\(function \(\2\) \{\n([\s\S]*?)^\}\)\(\2 \|\| \(\2 = \{\}\)\);$/gm;

/**
 * A Rollup plugin that puts the values of a library's compiled TypeScript enums in place of their names. Minifiers
 * cannot, and the HTML tokenizer has one in every comparison.
 * @returns {import("rollup").Plugin}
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
