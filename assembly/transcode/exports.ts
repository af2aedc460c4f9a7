export { bytesAddress } from "./areas";
export { decodeUtf8, decodeUtf16, foldLineEnds } from "./decode";
export { encodeUtf8, encodeUtf16, measureUtf8, nextStructureUnit } from "./encode";
