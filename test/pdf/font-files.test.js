import { mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as pdfLib from "pdf-lib";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { FontLibrary } from "../../src/pdf/fonts/font-library.js";
import { installedFonts } from "../../src/pdf/fonts/installed-fonts.js";
import { Objects } from "../../src/pdf/objects.js";

const ORIGINAL = "LiberationMono-Bold";
const NAME = "LiberationMono-Copy";

/** An installed font under another PostScript name, which a file has in both ASCII and UTF-16. */
function renamedFont() {
  const wide = (name) => [...name].join("\0");
  const font = readFileSync(installedFonts().get(ORIGINAL).path, "latin1");
  return Buffer.from(font.replaceAll(ORIGINAL, NAME).replaceAll(wide(ORIGINAL), wide(NAME)), "latin1");
}

let home;
let path;

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), "tom-engine-fonts-"));
  path = join(home, ".fonts", "copy.ttf");
  mkdirSync(join(home, ".fonts"));
  writeFileSync(path, renamedFont());
  vi.spyOn(process.getBuiltinModule("node:os"), "homedir").mockReturnValue(home);
});

afterEach(() => {
  vi.restoreAllMocks();
  rmSync(home, { recursive: true });
});

it("still subsets a font whose file has been removed", async () => {
  const program = (await FontLibrary.load()).programOf(NAME);
  const glyphs = [program.shape(0x41, "").id];
  const before = program.subset(glyphs);
  rmSync(path);
  expect(before.length).toBeGreaterThan(500);
  expect(program.subset(glyphs)).toEqual(before);
});

it("takes no glyphs from a file that has been overwritten", async () => {
  const program = (await FontLibrary.load()).programOf(NAME);
  writeFileSync(path, readFileSync(installedFonts().get("LiberationSerif").path));
  utimesSync(path, 1, 1);
  expect(program.subset([36])).toBeNull();
});

it("leaves a font that is cut short to the canvas", async () => {
  const library = await FontLibrary.load();
  writeFileSync(path, renamedFont().subarray(0, 50_000));
  expect(library.programOf(NAME)).toBeNull();
});

it("leaves kerning to the canvas if a font has it only in a `kern` table", async () => {
  const font = readFileSync(installedFonts().get("LiberationSerif").path, "latin1");
  const wide = (name) => [...name].join("\0");
  const copy = font.replaceAll("LiberationSerif", "LiberationOlder").replaceAll(wide("nSerif"), wide("nOlder"));
  writeFileSync(path, Buffer.from(copy.replace("GPOS", "GPOZ"), "latin1"));
  const library = await FontLibrary.load();
  const [older, original] = ["LiberationOlder", "LiberationSerif"].map((name) => library.programOf(name));
  expect(older.kernedWidthOf("AV", "")).toBeNull();
  expect(original.kernedWidthOf("AV", "")).toBeLessThan(original.kernedWidthOf("AH", ""));
});

it("escapes a font's name", () => {
  const name = new Objects(pdfLib, pdfLib.PDFContext.create()).name("ABCDEF+A b/(c)#\xe9");
  expect(`${name}`).toBe("/ABCDEF+A#20b#2f#28c#29#23#e9");
});
