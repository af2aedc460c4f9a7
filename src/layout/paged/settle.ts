// A page is set again until its text and its floats agree.
import { type Body, BodySetter, type BodySetting, type Position } from "./body.js";
import type { Content, PlacedFloat } from "./content.js";
import { clearancesIn, isObstacle, MOST_OBSTACLES } from "./floats.js";

/** Floats are put off to the next page a paragraph at a time; after this many rounds, all that are stranded at once. */
const PATIENT_ROUNDS = 3;
const MOST_ROUNDS = 5;

/** Whether any of these floats covers a line that was set without regard to it. */
function coversText(floats: readonly PlacedFloat[], contents: readonly Content[]): boolean {
  const isCovered = ({ area, top, height }: Content["slots"][number]) =>
    area.depth === 0 &&
    clearancesIn(floats, { left: area.left + 1, right: area.right - 1, top, bottom: top + height }).length > 0;
  return floats.length > 0 && contents.some(({ slots }) => slots.some(isCovered));
}

/**
 * Text that comes before a float's anchor goes round it at a second try, in which no float moves. That may push the
 * anchor off the page, and the float is then stranded: it has taken room, but is not shown.
 */
function tryBody(
  setting: BodySetting,
  start: Position,
  deferredAnchor: number,
): { body: Body; stranded: PlacedFloat[] } {
  const { story, bounds } = setting;
  const setter = new BodySetter(setting, bounds.obstacles, deferredAnchor);
  const first = setter.set(start);
  const isInBody = ({ cp }: PlacedFloat) => story.paras.at(cp).tableDepth === 0 || story.paras.at(cp).row !== null;
  const own = first.contents.filter(({ source }) => source.story === story);
  const floats = own
    .flatMap((content) => content.floats)
    .filter((float) => isObstacle(float) && isInBody(float))
    .slice(0, MOST_OBSTACLES);
  let { stranded } = setter;
  let body = first;
  if (coversText(floats, own)) {
    const second = new BodySetter(setting, [...bounds.obstacles, ...floats], deferredAnchor).set(start);
    body = { ...second, reach: Math.max(first.reach, second.reach) };
    stranded = stranded.concat(floats);
  }
  return { body, stranded: stranded.filter(({ cp }) => cp >= body.next.cursor.cp && cp < deferredAnchor) };
}

/** Sets a page. It ends before the anchor of a float that would be stranded. */
export function setBody(setting: BodySetting, start: Position): Body {
  for (let round = 1, deferredAnchor = Infinity, reach = 0; ; round++) {
    const { body, stranded } = tryBody(setting, start, deferredAnchor);
    if (stranded.length === 0 || round === MOST_ROUNDS) return body.reach < reach ? { ...body, reach } : body;
    reach = Math.max(reach, body.reach);
    const anchors = stranded.map(({ cp }) => cp).sort((a, b) => a - b);
    const from = round > PATIENT_ROUNDS ? 0 : setting.story.text.paragraphStart(anchors[anchors.length - 1], true);
    deferredAnchor = anchors.find((cp) => cp >= from) as number;
  }
}
