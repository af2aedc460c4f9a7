// Share bits. They bind this program's other documents, not other programs.

import { tomShareDenyRead, tomShareDenyWrite } from "../constants.js";
import { TomError } from "../error.js";
import { type Weak, weak } from "../weak.js";

/** What one document denies to the others. */
export interface Claim {
  /** The file's real path. */
  readonly path: string;
  /** `tomShareDenyRead` and `tomShareDenyWrite`. */
  readonly denied: number;
}

// Held weakly, by the document alone, so that dropping a document gives up its claim.
const claims = new Set<Weak<Claim>>();

/** Throws if a claim other than `own` denies any of `access`, which is in share bits. */
export function checkSharing(path: string, access: number, own: Claim | undefined): void {
  for (const reference of claims) {
    const claim = reference.deref();
    if (!claim) claims.delete(reference);
    else if (claim !== own && claim.path === path && claim.denied & access) {
      const flag = claim.denied & access & tomShareDenyRead ? "tomShareDenyRead" : "tomShareDenyWrite";
      throw new TomError("STG_E_SHAREVIOLATION", `another document holds "${path}" with ${flag}`);
    }
  }
}

/** The share bits that stand in the way of opening a file. */
export function accessOf(writes: boolean): number {
  return tomShareDenyRead | (writes ? tomShareDenyWrite : 0);
}

/** Gives up the claim `old`, and makes a new one if there is a path and anything to deny. */
export function replaceClaim(old: Claim | undefined, path: string, denied: number): Claim | undefined {
  if (old) for (const reference of claims) if (reference.deref() === old) claims.delete(reference);
  if (!path || !denied) return undefined;
  const claim = { path, denied };
  claims.add(weak(claim));
  return claim;
}
