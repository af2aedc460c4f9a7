// The Unicode Character Database, read from npm packages.
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const VERSION = "17.0.0";
export const CODE_POINTS = 0x110000;

const PACKAGE = `@unicode/unicode-${VERSION}`;
const require = createRequire(import.meta.url);
const root = dirname(require.resolve(`${PACKAGE}/package.json`));

/**
 * @param {string} path
 * @returns {Promise<{ begin: number, end: number }[]>}
 */
async function rangesOf(path) {
  return (await import(`${PACKAGE}/${path}/ranges.mjs`)).default;
}

/** The general categories that are unions of others. */
const GROUPS = ["Cased_Letter", "Letter", "Mark", "Number", "Other", "Punctuation", "Separator", "Symbol"];

/**
 * An enumerated property, as a function from a code point to its value's long name.
 * @param {string} property
 * @param {string} fallback
 * @returns {Promise<(code: number) => string>}
 */
export async function enumerated(property, fallback) {
  const folders = readdirSync(join(root, property)).filter((name) => !name.includes("."));
  const names = [fallback, ...folders.filter((name) => property !== "General_Category" || !GROUPS.includes(name))];
  const values = new Uint8Array(CODE_POINTS);
  for (let value = 1; value < names.length; value++) {
    for (const { begin, end } of await rangesOf(`${property}/${names[value]}`)) values.fill(value, begin, end);
  }
  return (code) => names[values[code]];
}

/**
 * One value of a property, such as `Script/Han`, as a test of a code point.
 * @param {string} path
 * @returns {Promise<(code: number) => boolean>}
 */
export async function members(path) {
  const values = new Uint8Array(CODE_POINTS);
  for (const { begin, end } of await rangesOf(path)) values.fill(1, begin, end);
  return (code) => values[code] === 1;
}

/**
 * @param {string} path
 * @returns {Promise<Map<number, number>>}
 */
export async function mapping(path) {
  return (await import(`${PACKAGE}/${path}/code-points.mjs`)).default;
}
