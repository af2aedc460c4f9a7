import { tomAutoColor, tomSingle } from "../../../src/constants.js";
import { docxConverter } from "../../../src/formats/docx/index.js";
import { writeWith } from "../../support/converters.js";
import { describeLibreOfficeReading } from "../../support/libreoffice-reading.js";

/** Word shows no link unless its style does, so links are written to look as they are drawn. */
function shown(format) {
  const foreColor = format.foreColor === tomAutoColor ? 0xc16305 : format.foreColor;
  return format.link ? { ...format, underline: tomSingle, foreColor } : format;
}

describeLibreOfficeReading("docx", (fragment) => writeWith(docxConverter, fragment), Array(8).fill(0), {
  shown,
  padsRows: true,
});
