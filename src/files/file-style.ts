// The format and the encoding that a document remembers, and those that a save comes to.
import { CP_UTF8, tomRTF, tomText } from "../constants.js";
import { TomError } from "../error.js";
import { isUtf16 } from "../formats/encoding/code-pages.js";
import type { TextOptions } from "../formats/text/writer.js";
import type { Request } from "./request.js";
import type { SaveOptions } from "./types.js";

/** A `codePage` of 0 leaves the choice to a rich format's writer. */
export interface FileStyle extends TextOptions {
  /** 0 for a document that has never had a file. */
  readonly format: number;
}

export const NO_STYLE: FileStyle = {
  format: 0,
  codePage: 0,
  bom: false,
  lineEnd: "\r\n",
  variantCodes: [],
  endsLinesAtBreaks: false,
};

/** The style to save in. `named` is the format that the target's name asks for, or 0. */
export function styleToSave(old: FileStyle, request: Request, named: number, options: SaveOptions): FileStyle {
  const format = request.format || named || old.format || tomRTF;
  const isAsBefore = request.codePage === 0 && format === old.format;
  const codePage = (isAsBefore ? old.codePage : request.codePage) || (format === tomText ? CP_UTF8 : 0);
  if (format === tomRTF && isUtf16(codePage)) {
    throw new TomError("E_INVALIDARG", `RTF cannot be written in UTF-16 (code page ${codePage}): use 0 or 65001`);
  }
  const keepsUtf8Mark = old.bom && old.codePage === CP_UTF8 && (codePage || CP_UTF8) === CP_UTF8;
  return {
    ...old,
    format,
    codePage,
    bom: format !== tomRTF && (options.bom ?? (isAsBefore ? old.bom : isUtf16(codePage) || keepsUtf8Mark)),
    lineEnd: options.lineEnd ?? old.lineEnd,
    variantCodes: codePage === old.codePage ? old.variantCodes : [],
  };
}
