import { finalizer } from "../weak.js";
import { core } from "./core.js";
import { reportPressure } from "./pressure.js";

/** What owns one tree in the core. */
export interface TreeOwner {
  /** The tree's address, which the core's functions take; 0 once it is freed. */
  handle: number;
  isRegistered: boolean;
}

const abandoned = finalizer<number>((tree) => core.destroyTree(tree));

/**
 * The owners that the registry does not know yet. Registering costs more than a small document's whole life, and no
 * finalizer runs before the current job ends, so it waits until then.
 */
const young: TreeOwner[] = [];
const MOST_YOUNG = 64;
let isRegistrationDue = false;

function registerYoung(): void {
  for (let owner = young.pop(); owner; owner = young.pop()) {
    if (owner.handle === 0) continue;
    abandoned.register(owner, owner.handle, owner);
    owner.isRegistered = true;
  }
}

function endJob(): void {
  isRegistrationDue = false;
  registerYoung();
  reportPressure();
}

/** Has a new owner's tree freed once the owner is collected, unless `freeTree` comes first. */
export function watchOwner(owner: TreeOwner): void {
  if (young.push(owner) > MOST_YOUNG) registerYoung();
  if (isRegistrationDue) return;
  isRegistrationDue = true;
  Promise.resolve().then(endJob);
}

/** Frees an owner's tree now. Repeating it is harmless. */
export function freeTree(owner: TreeOwner): void {
  if (owner.handle === 0) return;
  if (owner.isRegistered) abandoned.unregister(owner);
  else if (young[young.length - 1] === owner) young.pop();
  core.destroyTree(owner.handle);
  owner.handle = 0;
}
