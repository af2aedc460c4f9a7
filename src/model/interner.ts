import { finalizer, type Weak, weak } from "../weak.js";

/** How many one-property changes are remembered before starting afresh. */
const SHORTCUT_LIMIT = 4096;

/**
 * Keeps one immutable object for each distinct format, so that `===` compares formats, across documents too, and a
 * format can key a cache. It holds them weakly, and does not freeze them, which would make copying one slow.
 */
export class Interner<Format extends object> {
  /** The format that has every property at the engine's default. */
  readonly default: Format;
  /** The names of the properties. */
  readonly keys: readonly (keyof Format)[];
  readonly #makeDefault: () => Format;
  readonly #defaultValues: readonly unknown[];
  readonly #keyOfValue: (key: keyof Format, value: unknown) => string;
  readonly #ownerKey: keyof Format | undefined;
  /** Formats with an owner live as long as it does. A `WeakRef` would hold it until the event loop turns. */
  readonly #owned = new WeakMap<object, Map<string, Format>>();
  readonly #known = new Map<string, Weak<Format>>();
  readonly #collected = finalizer<string>((key) => {
    if (!this.#known.get(key)?.deref()) this.#known.delete(key);
  });
  #shortcuts = new WeakMap<Format, Map<keyof Format, Map<unknown, Format>>>();
  #shortcutCount = 0;

  /**
   * `makeDefault` must return an object literal with no object or list made inside it. Its copies then have one shape,
   * as spread ones would not, which keeps all the code that reads formats quick. `keyOfValue` spells an object or a
   * list. The value of `ownerKey` is compared by identity instead.
   */
  constructor(
    makeDefault: () => Format,
    keyOfValue: (key: keyof Format, value: unknown) => string,
    ownerKey?: keyof Format,
  ) {
    this.#makeDefault = makeDefault;
    this.#ownerKey = ownerKey;
    this.default = makeDefault();
    this.keys = Object.keys(this.default) as (keyof Format)[];
    this.#defaultValues = Object.values(this.default);
    this.#keyOfValue = keyOfValue;
    // V8 takes a field for constant, and of one type, until it is changed, and then drops the optimised code that reads it.
    const sample: Record<keyof Format, unknown> = makeDefault();
    for (const key of this.keys) sample[key] = sample;
  }

  /** `base` with the properties of `changes`, none of which may be `undefined`. A few microseconds. */
  with(base: Format, changes: Partial<Format>): Format {
    const format = this.#makeDefault();
    const defaults = this.#defaultValues;
    // Every format has its properties in one order, and going through them is far quicker than looking each up.
    let i = 0;
    for (const key in base) if (base[key] !== defaults[i++] && i <= defaults.length) format[key] = base[key];
    for (const key in changes) format[key] = changes[key] as Format[typeof key];
    let identity = "";
    i = 0;
    for (const key in format) {
      const value = format[key];
      if (value === defaults[i++] || i > defaults.length || key === this.#ownerKey) continue;
      const code = String.fromCharCode(i);
      if (typeof value === "string") identity += `${code}${value.length}:${value}`;
      else if (typeof value !== "object") identity += `${code}${value},`;
      // An empty list equals the default's without being the same object.
      else if (!Array.isArray(value) || value.length > 0) identity += `${code}${this.#keyOfValue(key, value)},`;
    }
    const owner = this.#ownerOf(format);
    if (owner) return this.#internOwned(owner, identity, format);
    if (identity === "") return this.default;
    const known = this.#known.get(identity)?.deref();
    if (known) return known;
    this.#known.set(identity, weak(format));
    this.#collected.register(format, identity);
    return format;
  }

  /** `base` with one property changed. Repeated changes are remembered, and cost three map lookups. */
  set<Key extends keyof Format>(base: Format, key: Key, value: Format[Key]): Format {
    if (base[key] === value) return base;
    const remembered = this.#shortcuts.get(base)?.get(key)?.get(value);
    if (remembered) return remembered;
    const changes: Partial<Format> = {};
    changes[key] = value;
    const format = this.with(base, changes);
    // Remembering an object would keep a picture alive after its document has gone.
    if (typeof value !== "object") this.#remember(base, key, value, format);
    return format;
  }

  #ownerOf(format: Format): object | null {
    return this.#ownerKey === undefined ? null : (format[this.#ownerKey] as object | null);
  }

  #internOwned(owner: object, identity: string, format: Format): Format {
    const formats = this.#owned.get(owner) ?? new Map<string, Format>();
    const known = formats.get(identity);
    if (!known) this.#owned.set(owner, formats.set(identity, format));
    return known ?? format;
  }

  #remember(base: Format, key: keyof Format, value: unknown, format: Format): void {
    if (++this.#shortcutCount > SHORTCUT_LIMIT) {
      this.#shortcuts = new WeakMap();
      this.#shortcutCount = 0;
    }
    const byKey = this.#shortcuts.get(base) ?? new Map<keyof Format, Map<unknown, Format>>();
    const byValue = byKey.get(key) ?? new Map<unknown, Format>();
    this.#shortcuts.set(base, byKey.set(key, byValue.set(value, format)));
  }
}
