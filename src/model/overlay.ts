import { tomUndefined } from "../constants.js";
import { Interner } from "./interner.js";

/** Display-only formatting, drawn over a character's own. `tomUndefined` lets the character's value through. */
export interface Overlay {
  readonly foreColor: number;
  readonly backColor: number;
  readonly underline: number;
}

/** Makes overlays. `overlays.default` changes nothing. */
export const overlays: Interner<Overlay> = new Interner<Overlay>(
  () => ({ foreColor: tomUndefined, backColor: tomUndefined, underline: tomUndefined }),
  (_key, value) => `${value}`,
);
