// What `TextFont` and `TextPara` share: attached or duplicate, undefined values, and the modes of `reset`.
import { invalidArgument, toBounded } from "../../arguments.js";
import {
  tomApplyLater,
  tomApplyNow,
  tomCacheParms,
  tomDefault,
  tomToggle,
  tomTrackParms,
  tomUndefined,
  tomUsePoints,
  tomUseTwips,
} from "../../constants.js";
import { TomError } from "../../error.js";
import type { Interner } from "../../model/interner.js";
import { type Properties, TWIPS_PER_POINT, type Value } from "./format-property.js";
import { type FormatSource, remembering, type Write } from "./format-sources.js";

export interface FormatKind<Format extends object> {
  readonly interner: Interner<Format>;
  readonly properties: Properties<Format>;
}

/** Property values held apart from any text: those of `format`, for the names in `defined` (all, if it is null). */
export interface Held<Format> {
  readonly format: Format;
  readonly defined: ReadonlySet<string> | null;
}

/** Many switches at once: `mask` has the bits that are the same throughout, and `value` those that are on. */
export interface Effects {
  value: number;
  mask: number;
}

const isDefined = <Format>(held: Held<Format>, name: string): boolean => held.defined?.has(name) ?? true;

function written<Format>({ format, defined }: Held<Format>, { change, names }: Write<Format>): Held<Format> {
  return { format: change(format), defined: defined && new Set([...defined, ...names]) };
}

function joined<Format>(writes: readonly Write<Format>[]): Write<Format> {
  return {
    change: remembering((format) => writes.reduce((changed, { change }) => change(changed), format)),
    names: writes.flatMap(({ names }) => names),
    ignoresProtection: writes.every((write) => write.ignoresProtection),
    wholesale: writes.some((write) => write.wholesale) ? "copy" : undefined,
  };
}

export class FormatView<Format extends object> {
  /** The twips in one of the caller's units. */
  scale = TWIPS_PER_POINT;
  /** Null for a duplicate. */
  readonly source: FormatSource<Format> | null;
  readonly #kind: FormatKind<Format>;
  /** Stands for the document, without keeping it alive. */
  readonly #origin: symbol;
  /** A duplicate's values, or an attached object's under `tomCacheParms`. */
  #held: Held<Format> | null;
  #deferred: { held: Held<Format>; readonly writes: Write<Format>[] } | null = null;

  constructor(
    kind: FormatKind<Format>,
    origin: symbol,
    source: FormatSource<Format> | null,
    held: Held<Format> | null,
  ) {
    this.#kind = kind;
    this.#origin = origin;
    this.source = source;
    this.#held = held;
  }

  /** A format that has the property's value; null if it is undefined. */
  formatDefining(name: string): Format | null {
    this.source?.story.checkAlive();
    if (this.#deferred && isDefined(this.#deferred.held, name)) return this.#deferred.held.format;
    if (this.#held) return isDefined(this.#held, name) ? this.#held.format : null;
    const { read } = this.#kind.properties[name];
    let first: Format | null = null;
    const isMixed = this.source?.some((format) => {
      first ??= format;
      return format !== first && read(format, this.scale) !== read(first, this.scale);
    });
    return isMixed ? null : first;
  }

  read(name: string): Value {
    const format = this.formatDefining(name);
    return format ? this.#kind.properties[name].read(format, this.scale) : tomUndefined;
  }

  /** The write of one value; null if it changes nothing. */
  writeOf(name: string, value: unknown): Write<Format> | null {
    this.source?.story.checkAlive();
    const { write, toggles, settles } = this.#kind.properties[name];
    if (!write) throw new TomError("E_INVALIDARG", `${name} is read-only`);
    if (value === tomUndefined || (value === "" && name === "name")) return null;
    const resolved =
      toggles && value === tomToggle ? this.read(name === "underline" ? "underlined" : name) !== true : value;
    const names = settles ? [name, ...settles] : [name];
    // Turning one script on turns the other off.
    if (resolved && name.endsWith("script")) names.push("subscript", "superscript");
    return { change: write(resolved, name, this.scale), names, ignoresProtection: name === "protected" && !resolved };
  }

  write(name: string, value: unknown): void {
    const write = this.writeOf(name, value);
    if (write) this.apply(write);
  }

  apply(write: Write<Format>): void {
    this.source?.story.checkAlive();
    if (this.#deferred) {
      this.#deferred.held = written(this.#deferred.held, write);
      this.#deferred.writes.push(write);
      return;
    }
    const held = this.#held && written(this.#held, write);
    this.source?.change(write);
    this.#held = held;
  }

  /** The values as they read now. */
  snapshot(): Held<Format> {
    this.source?.story.checkAlive();
    const held = this.#held ?? this.#readSource();
    return this.#deferred ? written(held, joined(this.#deferred.writes)) : held;
  }

  duplicate(): FormatView<Format> {
    const view = new FormatView(this.#kind, this.#origin, null, this.snapshot());
    view.scale = this.scale;
    return view;
  }

  /** Writes every property that `held` defines. */
  assign(held: Held<Format>, wholesale: "copy" | "reset" = "copy"): void {
    const { interner, properties } = this.#kind;
    const names = Object.keys(properties).filter((name) => isDefined(held, name));
    const changes: Partial<Format> = {};
    for (const name of names) for (const key of properties[name].keys) changes[key] = held.format[key];
    // A reset also drops the formatting that a file gave and that has no property here.
    if (wholesale === "reset") Object.assign(changes, { pinned: [], retained: "" });
    this.apply({ change: remembering((format) => interner.with(format, changes)), names, wholesale });
  }

  isOfSameDocument(other: FormatView<Format>): boolean {
    return other.#origin === this.#origin;
  }

  isEqual(other: FormatView<Format> | null): boolean {
    const own = this.snapshot();
    if (other === null || !this.isOfSameDocument(other)) return false;
    const theirs = other.snapshot();
    return Object.entries(this.#kind.properties).every(
      ([name, { keys, read }]) =>
        keys.length === 0 ||
        !isDefined(own, name) ||
        !isDefined(theirs, name) ||
        read(own.format, 1) === read(theirs.format, 1),
    );
  }

  canChange(): boolean {
    if (!this.source) return true;
    const { story, cursor } = this.source;
    story.checkAlive();
    return (
      !story.document.readOnly &&
      !cursor
        ?.sync()
        .spans()
        .some(({ start, end }) => story.isProtected(start, end))
    );
  }

  /** `bits` names the property behind each bit. */
  getEffects(bits: readonly string[]): Effects {
    const effects = { value: 0, mask: 0 };
    bits.forEach((name, bit) => {
      const value = name === "-" ? tomUndefined : this.read(name.replace("!", ""));
      if (value !== tomUndefined) effects.mask |= 1 << bit;
      if (value === !name.startsWith("!")) effects.value |= 1 << bit;
    });
    return effects;
  }

  /** Sets the masked bits that can be written, together with `extra`. */
  setEffects(bits: readonly string[], value: unknown, mask: unknown, extra: Write<Format> | null = null): void {
    this.source?.story.checkAlive();
    const on = toWord(value, "value");
    const masked = toWord(mask, "mask");
    const writes = extra ? [extra] : [];
    bits.forEach((entry, bit) => {
      const name = entry.replace("!", "");
      if ((masked >> bit) & 1 && this.#kind.properties[name]?.write) {
        writes.push(this.writeOf(name, (((on >> bit) & 1) === 1) === (name === entry)) as Write<Format>);
      }
    });
    if (writes.length > 0) this.apply(joined(writes));
  }

  /** The modes that fonts and paragraphs share. */
  reset(mode: unknown): void {
    const { source } = this;
    source?.story.checkAlive();
    if (mode === tomDefault)
      this.assign({ format: source?.fallback() ?? this.#kind.interner.default, defined: null }, "reset");
    else if (mode === tomUsePoints || mode === tomUseTwips) this.scale = mode === tomUseTwips ? 1 : TWIPS_PER_POINT;
    else if (mode === tomUndefined && !source) this.#held = { format: this.#kind.interner.default, defined: new Set() };
    else if (mode !== tomApplyNow && mode !== tomApplyLater && mode !== tomTrackParms && mode !== tomCacheParms) {
      throw invalidArgument("mode", source ? "a reset mode of an attached object" : "a reset mode", mode);
    } else if (source) this.#switchMode(mode);
  }

  #switchMode(mode: number): void {
    const deferred = this.#deferred;
    if (mode === tomTrackParms) this.#held = null;
    else if (mode === tomCacheParms) this.#held = this.#readSource();
    else if (mode === tomApplyLater) {
      this.#deferred ??= { held: { format: this.#firstFormat(), defined: new Set() }, writes: [] };
    } else if (deferred) {
      this.#deferred = null;
      try {
        if (deferred.writes.length > 0) this.apply(joined(deferred.writes));
      } catch (error) {
        this.#deferred = deferred;
        throw error;
      }
    }
  }

  #firstFormat(): Format {
    let first = this.#kind.interner.default;
    this.source?.some((format) => {
      first = format;
      return true;
    });
    return first;
  }

  #readSource(): Held<Format> {
    const formats = new Set<Format>();
    this.source?.some((format) => !formats.add(format));
    const [format, ...others] = formats;
    if (others.length === 0) return { format, defined: null };
    const defined = new Set<string>();
    for (const [name, { read }] of Object.entries(this.#kind.properties)) {
      const value = read(format, 1);
      if (others.every((other) => read(other, 1) === value)) defined.add(name);
    }
    return { format, defined };
  }
}

/** 32 bits, signed or unsigned. */
export function toWord(value: unknown, name: string): number {
  return toBounded(value, name, -0x80000000, 0xffffffff) | 0;
}

/** Gives a class a getter and a setter for each property. */
export function defineMembers<Owner>(
  prototype: Owner,
  members: object,
  read: (owner: Owner, name: string) => Value,
  write: (owner: Owner, name: string, value: unknown) => void,
): void {
  for (const name of Object.keys(members)) {
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: Owner): Value {
        return read(this, name);
      },
      set(this: Owner, value: unknown): void {
        write(this, name, value);
      },
    });
  }
}
