import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { fromSymbolFont, isMappedSymbolFont } from "../../src/formats/symbol-fonts.js";

const shown = (font, codes) => codes.map((code) => fromSymbolFont(font, code)).join("");

it("maps Symbol, from the first row to the last", () => {
  expect(shown("Symbol", [0x22, 0x61, 0x7e, 0xa0, 0xf0b7, 0xd6, 0xe5, 0xf2, 0xfe])).toBe("∀α∼€•√∑∫⎭");
});

it("maps Wingdings, from the first row to the last", () => {
  expect(shown("WINGDINGS", [0x22, 0x4a, 0x6c, 0x76, 0x81, 0xf0a7, 0xd8, 0xe0, 0xfc, 0xfe])).toBe("✂☺●❖➀▪➢→✓☑");
});

it.each([
  ["Wingdings 2", [0x4f, 0x50, 0xf052, 0x54, 0x6a, 0xa3, 0xf9], "✗✓☑☒①□⁂"],
  ["Wingdings3", [0x70, 0x75, 0x7d, 0xf0], "▲▶▸🢗"],
  ["Webdings", [0x34, 0x61, 0xff], "⏵✔🕊"],
  ["Zapf Dingbats", [0x22, 0x34, 0x48, 0xaa, 0xac, 0xb6, 0xd4, 0xe4, 0xfe], "✂✔★♥①❶➔➤➾"],
])("maps %s", (font, codes, text) => {
  expect(shown(font, codes)).toBe(text);
});

it("leaves what it cannot map in the private use area", () => {
  expect(isMappedSymbolFont("Marlett")).toBe(false);
  expect(shown("Marlett", [0x61, 0x20])).toBe("\uf061 ");
  expect(shown("Symbol", [0x80])).toBe("\uf080");
});

it("has the checked-in fonts and code pages that the generator makes", () => {
  const script = fileURLToPath(new URL("../../scripts/generate-code-pages.mjs", import.meta.url));
  expect(execFileSync(process.execPath, [script, "--check"], { encoding: "utf8" })).toBe("");
});
