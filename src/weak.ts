// Weak references, and what stands in for them on a host that has none, such as workerd with an older compatibility date.

/** What a `FinalizationRegistry` does. */
export type Finalizer<Held> = Pick<FinalizationRegistry<Held>, "register" | "unregister">;

/** What a `WeakRef` does. */
export interface Weak<Target> {
  deref(): Target | undefined;
}

/** Calls `cleanUp` for registered objects that have been collected; on such a host, never. */
export function finalizer<Held>(cleanUp: (held: Held) => void): Finalizer<Held> {
  if (typeof FinalizationRegistry === "function") return new FinalizationRegistry(cleanUp);
  return { register() {}, unregister: () => false };
}

/** On such a host, it keeps its target alive. */
export function weak<Target extends object>(target: Target): Weak<Target> {
  return typeof WeakRef === "function" ? new WeakRef(target) : { deref: () => target };
}
