import { minifySync } from "rolldown/utils";

/**
 * Prints each module that goes beyond ASCII again, with escapes and nothing shortened. A page that declares no charset reads
 * a classic script as Windows-1252, which garbles raw characters and can make a regular expression invalid.
 * @returns {import("rollup").Plugin}
 */
export function asciiOnly() {
  const options = {
    module: true,
    compress: false,
    mangle: false,
    codegen: { removeWhitespace: false, asciiOnly: true },
  };
  return {
    name: "ascii-only",
    transform(code, id) {
      // Printing drops comments, and some of those tell bundlers to leave an import alone.
      if (!/[^\0-\x7f]/.test(code)) return null;
      const printed = minifySync(id, code, options);
      if (printed.errors.length > 0) this.error(printed.errors[0].message);
      return printed.code;
    },
  };
}
