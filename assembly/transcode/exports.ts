export { bytesAddress } from "./areas";
export { codeTableAddress, decodeLegacy, decodeUtf8, decodeUtf16, foldLineEnds, seenCodesAddress } from "./decode";
export { encodeUtf8, encodeUtf16, measureUtf8, nextStructureUnit } from "./encode";
