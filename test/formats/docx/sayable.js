import { tomHair, tomLineSpaceMultiple, tomListBullet, tomListNoNumber } from "../../../src/constants.js";
import { only, PLAIN_PIECES } from "../../support/rich-documents.js";

const halfPoints = (low, high) => (random) => 10 * (low + random.below(high - low + 1));

/** Options for `randomFragment`: all that docs/docx.md says DOCX keeps. */
export const SAYABLE = {
  pieces: [...PLAIN_PIECES, "\f", "\ufeff", "\uf0b7"],
  char: only(
    "char",
    `name italic underline strikeThrough doubleStrike foreColor backColor subscript superscript spacing allCaps smallCaps
    hidden outline shadow emboss engrave languageID scaling`,
    { size: halfPoints(2, 150), position: halfPoints(-20, 20), kerning: halfPoints(1, 50), weight: () => 700 },
  ),
  fixChar: (char) => (char.underline === tomHair ? {} : char),
  para: only(
    "para",
    `keepTogether keepWithNext pageBreakBefore noLineNumber rtl widowControl hyphenation leftIndent firstLineIndent
    hangingIndent rightIndent spaceBefore spaceAfter lineSpacing list rareList listAlignment listTab tabs`,
    { alignment: (random) => random.pick([1, 2, 3, 5]), style: (random) => -2 - random.below(9) },
  ),
  fixPara(para) {
    const kind = para.listType & 0xffff;
    const isUnnamed = [7, 9, 10].includes(kind) || (kind > 32 && para.listType & tomListNoNumber);
    return {
      ...para,
      ...(isUnnamed && { listType: tomListBullet }),
      ...(para.listLevelIndex > 9 && { listLevelIndex: 9 }),
      ...(para.lineSpacingRule >= tomLineSpaceMultiple && { lineSpacingRule: tomLineSpaceMultiple, lineSpacing: 1.15 }),
    };
  },
  row: { keepWithNext: null },
  cell: { colorFore: null, shading: null },
  picture: { ascent: null, align: null },
};
