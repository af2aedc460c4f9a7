import { expect, it } from "vitest";
import { fromSymbolFont, isMappedSymbolFont } from "../../src/formats/symbol-fonts.js";

const shown = (font, codes) => codes.map((code) => fromSymbolFont(font, code)).join("");

it("maps Symbol, from the first row to the last", () => {
  expect(shown("Symbol", [0x22, 0x61, 0x7e, 0xa0, 0xf0b7, 0xd6, 0xe5, 0xf2, 0xfe])).toBe("∀α∼€•√∑∫⎭");
});

it("maps Wingdings, from the first row to the last", () => {
  expect(shown("WINGDINGS", [0x22, 0x4a, 0x6c, 0x76, 0x81, 0xf0a7, 0xd8, 0xe0, 0xfc, 0xfe])).toBe("✂☺●❖➀▪➢→✓☑");
});

it("leaves what it cannot map in the private use area", () => {
  expect(isMappedSymbolFont("Webdings")).toBe(false);
  expect(shown("Webdings", [0x61, 0x20])).toBe("\uf061 ");
  expect(shown("Symbol", [0x80])).toBe("\uf080");
});
