import { core } from "./core.js";
import { reportPressure } from "./pressure.js";

const abandoned = new FinalizationRegistry<number>((tree) => core.destroyTree(tree));

/** Owns one tree in the core: frees it on `dispose`, or else once the owner is collected. */
export class TreeOwner {
  /** The tree's address, which the core's functions take; 0 once disposed. */
  handle: number;

  protected constructor(handle: number) {
    this.handle = handle;
    abandoned.register(this, handle, this);
    reportPressure();
  }

  /** Frees the tree now. Repeating it is harmless. */
  dispose(): void {
    if (this.handle === 0) return;
    abandoned.unregister(this);
    core.destroyTree(this.handle);
    this.handle = 0;
  }
}
