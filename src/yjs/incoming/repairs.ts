// The two ways in which what is shown may differ from the Y.Doc.
import { ROLE, type Role } from "../shared/formats.js";
import { Properties } from "../shared/properties.js";
import type { SharedSegment } from "../shared/shared-story.js";

export const withRole = (role: Role): Properties => new Properties(new Map([[ROLE, role]]));

/** Shows a unit that the Y.Doc lacks. */
export function repairBefore(next: SharedSegment, text: string, own = Properties.NONE): SharedSegment {
  const repair = next.story.add(next.previous as SharedSegment, "text", "repair", text);
  repair.own = own;
  repair.inherited = next.inherited;
  repair.isShown = true;
  next.story.mended.add(repair);
  return repair;
}

export function holdBack(segment: SharedSegment): void {
  segment.isShown = false;
  segment.story.mended.add(segment);
}
