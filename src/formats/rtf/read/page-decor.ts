// The borders and the colour of pages, from words that are kept.
import { tomAutoColor } from "../../../constants.js";
import type { Definitions } from "../../../model/definitions.js";
import type { Border } from "../../../model/para-format.js";
import type { SectionFormat } from "../../../model/section.js";
import { roundWithin } from "../../markup/values.js";
import { propertiesOf } from "../common/placement.js";
import { groupsOf, parameterOf } from "../common/tape.js";

// The bits of `\pgbrdropt`.
const WHICH_PAGES = 7;
const FROM_EDGE = 32;
const HAS_STYLE = /\\brdr(?!none|nil)[a-z]+ /;

/** Given a section's kept words. */
export function pageBordersIn(words: string): Pick<SectionFormat, "pageBorders"> {
  const [left, top, right, bottom] = [..."ltrb"].map((side): Border | null => {
    const own = new RegExp(`\\\\pgbrdr${side} (\\\\br\\S+ )+`).exec(words)?.[0];
    if (!own || !HAS_STYLE.test(own)) return null;
    return {
      style: own.includes("\\brdrdb ") ? "double" : "single",
      width: roundWithin(parameterOf(own, "brdrw") ?? 10, 0, 240),
      color: Number(/\\brdrcf=(\d+) /.exec(own)?.[1] ?? tomAutoColor),
      space: roundWithin(parameterOf(own, "brsp") ?? 0, 0),
    };
  });
  if (!(left || top || right || bottom)) return {};
  const options = parameterOf(words, "pgbrdropt") ?? 0;
  const pages = (["all", "first", "others"] as const)[options & WHICH_PAGES] ?? "all";
  return { pageBorders: { sides: [left, top, right, bottom, null], isFromEdge: (options & FROM_EDGE) > 0, pages } };
}

/** Given the document's kept settings. */
export function pageColorIn(settings: string): Pick<Definitions, "pageColor"> {
  const color = Number(propertiesOf(groupsOf(settings, "background").join()).get("fillColor"));
  return settings.includes("\\viewbksp1 ") && color >= 0 && color < 0xffffff ? { pageColor: color } : {};
}
